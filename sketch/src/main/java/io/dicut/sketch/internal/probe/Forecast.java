package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.core.Core;
import io.dicut.sketch.internal.core.EdgeSample;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Forecasts from a uniform sample the degrees at a random edge, and so the edges a probe needs. */
final class Forecast {
  private static final int FEW_EDGES = 8;
  private static final int MANY_EDGES = 4096;
  private static final int LEAST_VERTICES_SEEN_TWICE = 8;
  private static final double DEVIATIONS = 2.5;
  private static final double SURE_SHARE = 0.75;
  private static final double CORE_DEGREE_ALWAYS_WORTH_IT = 12;
  private static final double CORE_DEGREE_WORTH_IT_WITHOUT_HUBS = 4;
  private static final double SKEW_OF_A_GRAPH_WITH_HUBS = 1.5;

  private final EdgeSample sample;
  // Entry k counts the edge ends whose vertex has k other edges in the sample; the last, k or more.
  private final double[] endsByOthers = new double[MANY_EDGES + 1];
  // The sum, over those ends, of the chance that another edge there runs the same way, less the
  // chance that it does not.
  private final double[] agreementByOthers = new double[MANY_EDGES + 1];
  private final double branching;
  private final int[] copies;

  Forecast(EdgeSample sample) {
    this.sample = sample;
    copies = new int[sample.vertices()];
    double others = 0;
    for (int vertex = 0; vertex < sample.vertices(); vertex++) {
      int degree = sample.degree(vertex);
      others += degree * (degree - 1.0);
      int entry = Math.min(MANY_EDGES, degree - 1);
      double excess = sample.excess(vertex);
      endsByOthers[entry] += degree;
      agreementByOthers[entry] += (excess * excess - degree) / Math.max(1, degree - 1);
    }
    branching = others / (2.0 * sample.edges());
  }

  /**
   * Tells whether a core is worth its edges. It is if its vertices would have many neighbours in
   * it, or if they would have a few and the graph has no hubs for the guide to label.
   */
  boolean favoursCore(int coreEdges) {
    // Without enough repeated vertices, the sample is no evidence of a dense graph.
    if (endsByOthers[0] > sample.vertices() / 2.0
        && endsByOthers[1] < 2 * LEAST_VERTICES_SEEN_TWICE) {
      return false;
    }
    double degree = Core.meanDegree(sample, coreEdges);
    // An edge's end has more neighbours than the average vertex as far as degrees are uneven.
    double skew = branching / (2 * sample.edges() / sample.graphVertices());
    return degree >= CORE_DEGREE_ALWAYS_WORTH_IT
        || (degree >= CORE_DEGREE_WORTH_IT_WITHOUT_HUBS && skew < SKEW_OF_A_GRAPH_WITH_HUBS);
  }

  /**
   * Returns about how many probes it takes to keep {@code room} edges that are not among the {@code
   * held}. The sample's own edges stand in for the probes, so the count does not depend on the real
   * ones.
   *
   * @param width the edges that each copy adds at its vertex
   * @param once the edges that a vertex adds, however many copies it has
   */
  int probesToFill(int room, int held, int width, double once) {
    double edges = sample.graphEdges();
    // Cells overlap each other and what is held, which counts when the graph is barely too large.
    double share = Math.min(0.9, room / Math.max(1, edges - held));
    return probesToRead(Math.max(room, -edges * StrictMath.log1p(-share)), width, once);
  }

  /**
   * Returns the number of probes for each width, scaled by those that are sure to fit. Wide copies
   * use up the hubs' edges, after which probes look nearly free and a direct forecast is far too
   * high.
   */
  IntUnaryOperator probesByWidth(int room, int held, int leastWidth, double once) {
    long likely = probesToFill(room, held, leastWidth, once);
    int sure = Math.max(1, probesToRead(SURE_SHARE * room, leastWidth, once));
    return width ->
        (int)
            (width == leastWidth
                ? likely
                : Math.min(likely, likely * probesToRead(SURE_SHARE * room, width, once) / sure));
  }

  private int probesToRead(double wanted, int width, double once) {
    Arrays.fill(copies, 0);
    double cost = 0;
    int probes = 0;
    while (probes < sample.edges() && cost < wanted) {
      for (int vertex : new int[] {sample.source(probes), sample.target(probes)}) {
        double unread = otherEdges(sample.degree(vertex) - 1) - (double) width * copies[vertex];
        cost += Math.max(0, Math.min(width, unread)) + (copies[vertex]++ == 0 ? once : 0);
      }
      probes++;
    }
    return (int) Math.min(Integer.MAX_VALUE, probes * Math.max(1, wanted / Math.max(1, cost)));
  }

  /** Returns the mean noise in the bias of {@code width} edges drawn at a balanced end. */
  double drawNoise(int width) {
    double sum = 0;
    for (int others = 0; others <= MANY_EDGES; others++) {
      sum +=
          endsByOthers[others] * Math.sqrt(Math.max(0, 1.0 / width - 1 / (1 + otherEdges(others))));
    }
    return sum / (2.0 * sample.edges());
  }

  /** Estimates the mean squared bias of the ends that have more than {@code width} edges. */
  double squaredBias(int width) {
    double agreement = 0;
    double ends = 1;
    for (int others = 1; others <= MANY_EDGES; others++) {
      if (otherEdges(others) >= width) {
        agreement += agreementByOthers[others];
        ends += endsByOthers[others];
      }
    }
    return Math.max(0, agreement / ends);
  }

  /** Returns a degree that the vertex falls short of less than once in a million times. */
  double leastDegree(long vertex) {
    double root = Math.max(0, Math.sqrt(sample.degree(sample.vertex(vertex))) - DEVIATIONS);
    return root * root / sample.rate();
  }

  /** Estimates the other edges at an end that has the given number of them in the sample. */
  private double otherEdges(int sampled) {
    double rate = sample.rate();
    if (sampled >= FEW_EDGES) {
      return sampled / rate;
    }
    // Robbins's empirical Bayes rule; the added ones err toward cost where counts are few.
    double next = (sampled + 1) * (endsByOthers[sampled + 1] + 1) / (endsByOthers[sampled] + 1);
    return sampled + next * (1 - rate) / rate;
  }
}
