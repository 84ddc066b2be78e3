package io.dicut.sketch.internal.paper;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Predicts from the first pass's sample how many edges the later passes will store. */
final class SpaceForecast {
  private static final double DEVIATIONS = 3;

  private final double heldShare;
  private final double edges;
  private final int[] verticesBySampleDegree;
  private final int[] sampleDegrees;

  SpaceForecast(FirstPass first) {
    heldShare = first.heldShare();
    edges = first.edges();
    int[] degrees = first.sample().degrees();
    verticesBySampleDegree = new int[1 + Arrays.stream(degrees).max().orElse(0)];
    Arrays.stream(degrees).forEach(degree -> verticesBySampleDegree[degree]++);
    sampleDegrees =
        IntStream.range(0, verticesBySampleDegree.length)
            .filter(degree -> verticesBySampleDegree[degree] > 0)
            .toArray();
  }

  /** Returns a number of stored edges that is seldom exceeded. It is a forecast, not a bound. */
  double storedEdges(Constants constants) {
    double lowDegree = constants.lowDegree();
    // A vertex of the threshold degree may show only one edge. Those with more stand in for it.
    double unseen = 1 / -StrictMath.expm1(-lowDegree * heldShare);
    double mean = 0;
    double variance = 0;
    for (int sampleDegree : sampleDegrees) {
      // Seen from one of its sampled edges, the others estimate the rest of a vertex's degree.
      double degree = 1 + (sampleDegree - 1) / heldShare;
      double vertices =
          (double) verticesBySampleDegree[sampleDegree] * sampleDegree / heldShare / degree;
      double isParent = atLeastOnce(constants.sampleRate(), degree);
      double held = Math.min(degree, lowDegree * unseen);
      double touching =
          degree < lowDegree
              ? 0
              : unseen * degree * atLeastOnce(constants.sampleRate(), constants.copies());
      // Algorithm 2 holds a parent's edges and those of its copies in different passes.
      double stored =
          constants.degreeRate() > 0
              ? isParent * held + touching * (1 - held / degree)
              : Math.max(isParent * held, touching);
      mean += vertices * stored;
      variance +=
          vertices
              * (isParent * (1 - isParent) * held * held
                  + touching * Math.min(degree, constants.copies() + held));
    }
    return Math.min(edges, mean + DEVIATIONS * Math.sqrt(variance));
  }

  private static double atLeastOnce(double chance, double tries) {
    return -StrictMath.expm1(tries * StrictMath.log1p(-chance));
  }
}
