package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.whole.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The first pass of Algorithms 2 and 3: m, count and est-deg, read off one uniform edge sample.
 *
 * <p>The paper flips four coins for an edge, z₁ and z₂ for V′ and y₁ and y₂ for est-deg, and
 * ignores the edge if all are 0. Here the edge's rank says whether any is 1, and further hashes say
 * which, so that the four are independent and the edges that matter are those of least rank. The
 * rates can then be chosen after the pass, when the size of the graph is known.
 */
final class FirstPass {
  private final Sketch sketch;
  private final Graph sample;
  private final long copySalt;
  private final long degreeSalt;
  private final long overlapSalt;

  FirstPass(Sketch sketch, long seed) {
    this.sketch = sketch;
    sample = Graph.of(sketch, 0);
    copySalt = Ranks.salt(seed, "ends with a sampled copy");
    degreeSalt = Ranks.salt(seed, "ends that count toward a degree");
    overlapSalt = Ranks.salt(seed, "edges in both samples");
  }

  Sketch sketch() {
    return sketch;
  }

  Graph sample() {
    return sample;
  }

  /** Returns m, which is an estimate unless the sample holds every edge. */
  double edges() {
    return sketch.population(0);
  }

  /** Returns the share of all edges that the sample holds. */
  double heldShare() {
    return Ranks.fraction(sketch.limit(0));
  }

  /** Returns the share of all edges for which one of the four coins is 1. */
  static double neededShare(double sampleRate, double degreeRate) {
    double forCopies = Constants.eitherEnd(sampleRate);
    return forCopies + (1 - forCopies) * Constants.eitherEnd(degreeRate);
  }

  /** Returns V′, with est-deg as the degree of each parent. */
  Parents sampleCopies(double sampleRate, double degreeRate) {
    int[] counts = new int[sample.vertices()];
    int[] degreeHits = new int[sample.vertices()];
    double forCopies = Constants.eitherEnd(sampleRate);
    double needed = neededShare(sampleRate, degreeRate);
    for (int edge = 0; edge < sample.edges(); edge++) {
      double rank = Ranks.fraction(sketch.rank(0, edge));
      boolean countsDegree = rank < needed;
      if (rank < forCopies) {
        addEnds(edge, coin(copySalt, edge), sampleRate, counts);
        countsDegree = coin(overlapSalt, edge) < Constants.eitherEnd(degreeRate);
      }
      if (countsDegree) {
        addEnds(edge, coin(degreeSalt, edge), degreeRate, degreeHits);
      }
    }
    int[] sampled = IntStream.range(0, counts.length).filter(at -> counts[at] > 0).toArray();
    return Parents.of(
            Arrays.stream(sampled).mapToLong(sample::fingerprint).toArray(),
            Arrays.stream(sampled).map(vertex -> counts[vertex]).toArray())
        .withDegrees(
            parent -> degreeRate == 0 ? 0 : Math.round(degreeHits[sampled[parent]] / degreeRate));
  }

  private double coin(long salt, int edge) {
    return Ranks.fraction(Ranks.of(salt, sketch.id(0, edge)));
  }

  /** Flips a coin for each end at {@code rate}, given that at least one of the two is 1. */
  private void addEnds(int edge, double coin, double rate, int[] tally) {
    // Of the length 2 - rate, the source has [0, 1) and the target [1 - rate, 2 - rate).
    double point = coin * (2 - rate);
    tally[sample.source(edge)] += point < 1 ? 1 : 0;
    tally[sample.target(edge)] += point >= 1 - rate ? 1 : 0;
  }
}
