package io.dicut.bench.live;

import io.dicut.sketch.LiveCut;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.live.SideSink.Side;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.sketch.internal.whole.Solver;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Compares the live cut with brute force, and with the solver on sliding windows. */
public final class LiveQuality {
  public static final String HEADING =
      "| Graph | Reciprocated | Least cut, of the solver's | Worst gap | Solver's gap"
          + " | Settled bound, above the solver's | Switches a change |\n"
          + "|---|--:|--:|--:|--:|--:|--:|";

  private static final int EDGES_BETWEEN_REPAIRS = 100;
  private static final int COMPARISONS = 4;
  private static final int TINY_VERTICES = 8;
  private static final int TINY_IDS = 24;
  private static final int TINY_CHANGES = 50_000;
  private static final double ROUNDING = 1e-12;

  private LiveQuality() {}

  /** Checks both bounds against every cut of a tiny graph after each random change. */
  public static String checkEveryChange() {
    Random random = new Random(1);
    LiveCut cut = LiveCut.create();
    int[] sources = new int[TINY_IDS];
    int[] targets = new int[TINY_IDS];
    double[] weights = new double[TINY_IDS];
    for (int change = 0; change < TINY_CHANGES; change++) {
      int id = random.nextInt(TINY_IDS);
      sources[id] = random.nextInt(TINY_VERTICES);
      targets[id] = (sources[id] + 1 + random.nextInt(TINY_VERTICES - 1)) % TINY_VERTICES;
      weights[id] = random.nextInt(100) == 0 ? 0x1p249 : random.nextInt(4) * random.nextDouble();
      cut.put("e" + id, "v" + sources[id], "v" + targets[id], weights[id]);
      if (random.nextBoolean()) {
        cut.repair();
      }
      int live = 0;
      for (int vertex = 0; vertex < TINY_VERTICES; vertex++) {
        live |= cut.isSource("v" + vertex) ? 1 << vertex : 0;
      }
      for (int sides = 0; sides < 1 << TINY_VERTICES && cut.edges() > 0; sides++) {
        double share = 0;
        for (int edge = 0; edge < TINY_IDS; edge++) {
          int isCut = (sides >> sources[edge]) & ~(sides >> targets[edge]) & 1;
          share += isCut * weights[edge] / cut.totalWeight();
        }
        check(share <= cut.upper() + ROUNDING, "a cut is above the bound");
        check(sides != live || Math.abs(share - cut.lower()) <= ROUNDING, "the value is wrong");
      }
    }
    return String.format(
        Locale.ROOT, "Both bounds matched brute force after each of %,d changes.", TINY_CHANGES);
  }

  /** Slides a window of a third of the edges over a graph, and returns a row of the table. */
  public static String slide(String name, Graph all, boolean shuffled) {
    int[] order = IntStream.range(0, all.edges()).toArray();
    if (shuffled) {
      IntArrays.shuffle(order, new Random(1));
    }
    int window = order.length / 3;
    SlidingGraph sliding = new SlidingGraph(window);
    double leastRatio = Double.POSITIVE_INFINITY;
    double worstGap = 0;
    int next = 0;
    for (int comparison = 1; ; comparison++) {
      int end = window + 2 * window / COMPARISONS * comparison;
      while (next < end) {
        sliding.add(all.source(order[next]), all.target(order[next]), all.weight(order[next]));
        if (++next >= window && (next % EDGES_BETWEEN_REPAIRS == 0 || next == end)) {
          sliding.repair();
          worstGap = Math.max(worstGap, sliding.gap());
        }
      }
      Graph part = part(all, order, end - window, window);
      Solution solved = Solver.solve(part, Options.DEFAULT_SEED, Solver.THOROUGH);
      verify(sliding, part, solved);
      leastRatio = Math.min(leastRatio, sliding.graph.estimate() / solved.value());
      if (comparison == COMPARISONS) {
        double switches = sliding.graph.takeSwitches() / (2.0 * (end - window));
        sliding.graph.settle();
        verify(sliding, part, solved);
        return String.format(
            Locale.ROOT,
            "| %s%s | %.0f%% | %.4f | %.4f | %.4f | %.4f | %.3f |",
            name,
            shuffled ? ", shuffled" : "",
            100 * reciprocated(part),
            leastRatio,
            worstGap,
            solved.upper() - solved.value(),
            sliding.graph.upper() - solved.upper(),
            switches);
      }
    }
  }

  private static Graph part(Graph all, int[] order, int from, int edges) {
    return Graph.of(
            edges,
            at -> SlidingGraph.fingerprint(all.source(order[from + at])),
            at -> SlidingGraph.fingerprint(all.target(order[from + at])))
        .withWeights(
            IntStream.range(from, from + edges).mapToDouble(at -> all.weight(order[at])).toArray());
  }

  private static void verify(SlidingGraph sliding, Graph part, Solution solved) {
    IntPredicate isSource = vertex -> sliding.graph.side(part.fingerprint(vertex)) == Side.SOURCE;
    double cut =
        IntStream.range(0, part.edges())
            .filter(edge -> isSource.test(part.source(edge)) && !isSource.test(part.target(edge)))
            .mapToDouble(part::weight)
            .sum();
    check(sliding.graph.totalWeight() == part.totalWeight(), "the total weight is wrong");
    check(
        Math.abs(cut / part.totalWeight() - sliding.graph.estimate()) <= ROUNDING,
        "the estimate is not the cut's value");
    check(sliding.graph.upper() >= solved.value(), "the solver's cut is above the bound");
  }

  private static double reciprocated(Graph graph) {
    LongSet pairs = new LongOpenHashSet();
    for (int edge = 0; edge < graph.edges(); edge++) {
      pairs.add(Fingerprints.ofPair(graph.source(edge), graph.target(edge)));
    }
    return (double)
            IntStream.range(0, graph.edges())
                .filter(
                    at -> pairs.contains(Fingerprints.ofPair(graph.target(at), graph.source(at))))
                .count()
        / graph.edges();
  }

  private static void check(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalStateException(fault);
    }
  }
}
