package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.spill.NameLog;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds structure that {@link SpinDynamics} misses because each spin reacts only to its neighbours:
 * the sides along a long cycle of heavy edges, or a split of the whole graph that the degrees do
 * not hint at. Two passes collect a few pairs for each vertex beside their usual sums, and the
 * in-memory solver does the rest.
 *
 * <p>It affects the cut that is found, never whether the bounds hold.
 */
final class PairSearch {
  static final int PASSES = 2;

  private static final int HEAVY_PAIRS_PER_VERTEX = 2;
  private static final int SAMPLED_EDGES_PER_VERTEX = 4;
  // The heavy pairs and the sample are each limited to half the budget, or to this if it is more.
  private static final int LEAST_PAIR_LIMIT = 1 << 18;

  private final Degrees degrees;
  private final NameLog names;
  private final long seed;
  private final long heavyUnits;
  private final double sampleRate;
  private @Nullable PairSearchPlan plan;

  /**
   * Plans the first pass.
   *
   * @param sampled whether to draw a sample, which is worth it only while the cut is below a half
   */
  PairSearch(Options options, Census census, Degrees degrees, int vertices, boolean sampled) {
    this.degrees = degrees;
    names = census.names;
    seed = options.seed();
    long most = Math.max(LEAST_PAIR_LIMIT, Sweep.budget(options) / 2);
    int mostHeavyPairs = (int) Math.min(most, (long) HEAVY_PAIRS_PER_VERTEX * vertices);
    heavyUnits = degrees.units() / mostHeavyPairs;
    long sampleSize = Math.min(most, (long) SAMPLED_EDGES_PER_VERTEX * vertices);
    sampleRate = Math.min(1, (double) sampleSize / census.edges);
    // A sample with fewer than two edges for each vertex is too disconnected to say anything about
    // the whole graph.
    int[] marks = new int[sampled && sampleSize >= 2L * vertices ? degrees.size() : 0];
    long salt = Ranks.salt(seed, "survey");
    if (marks.length > 0) {
      names.forEach(
          (vertex, fingerprint, place) ->
              marks[vertex] = (int) Ranks.of(salt, fingerprint) & Integer.MAX_VALUE);
    }
    plan = new PairSearchPlan(mostHeavyPairs, Ranks.limit(sampleRate), marks, new long[0]);
  }

  /** Returns what the next pass is to collect, or null once the search is over. */
  @Nullable PairSearchPlan plan() {
    return plan;
  }

  /** Takes the first pass's sums, solves its sample, and plans the second pass. */
  void nominate(PairSearchSums sums) {
    int[] trial = new int[sums.sample.isEmpty() ? 0 : degrees.size()];
    if (trial.length > 0) {
      PairGraph sample =
          new PairGraph(PairSearchSums.pairsOf(sums.sample, units -> true), sums.sample, names);
      Arrays.setAll(trial, vertex -> degrees.excess(vertex) > 0 ? 1 : 0);
      BitSet sources = sample.solve(at -> sampleRate * degrees.excess(sample.members[at]), seed);
      for (int vertex : sample.members) {
        trial[vertex] = sources.get(vertex) ? 1 : 0;
      }
    }
    long[] nominees =
        PairSearchSums.pairsOf(sums.pairs, units -> units + sums.undercount > heavyUnits);
    plan = new PairSearchPlan(0, 0, trial, nominees);
  }

  /**
   * Takes the second pass's sums. Returns the heavy pairs among those vertices that have most of
   * their weight on heavy pairs; the others follow their many neighbours well enough.
   */
  PairGraph finish(PairSearchSums sums) {
    plan = null;
    long[] heavy = PairSearchSums.pairsOf(sums.pairs, units -> units > heavyUnits);
    Int2LongOpenHashMap onHeavy = new Int2LongOpenHashMap();
    for (long pair : heavy) {
      onHeavy.addTo(Census.source(pair), sums.pairs.get(pair));
      onHeavy.addTo(Census.target(pair), sums.pairs.get(pair));
    }
    IntPredicate isHeavy = vertex -> 2 * onHeavy.get(vertex) > degrees.total(vertex);
    return new PairGraph(
        Arrays.stream(heavy)
            .filter(pair -> isHeavy.test(Census.source(pair)) && isHeavy.test(Census.target(pair)))
            .toArray(),
        sums.pairs,
        names);
  }
}
