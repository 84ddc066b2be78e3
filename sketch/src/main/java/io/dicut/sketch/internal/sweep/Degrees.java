package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.Leader;
import org.jspecify.annotations.Nullable;

/**
 * The degrees of the vertices, and their weights in <em>units</em>. A sweep scales weights to whole
 * numbers of units so that its sums are exact. Without weights, an edge is one unit.
 */
final class Degrees {
  private static final double FIXED_POINT = 0x1p40;

  private final long[] counts;
  private final @Nullable VertexWeights weights;
  private final long units;
  private final double toFixed;

  Degrees(long[] counts, @Nullable VertexWeights weights) {
    this.counts = counts;
    this.weights = weights;
    long all = 0;
    for (int vertex = 0; vertex < size(); vertex++) {
      all += total(vertex);
    }
    units = all / 2;
    toFixed = FIXED_POINT / Math.max(1, all);
  }

  int size() {
    return counts.length / 2;
  }

  /** Returns the weight of all edges. */
  long units() {
    return units;
  }

  boolean isLive(int vertex) {
    return counts[2 * vertex] + counts[2 * vertex + 1] > 0;
  }

  long out(int vertex) {
    return weights == null ? counts[2 * vertex] : weights.out(vertex);
  }

  long in(int vertex) {
    return weights == null ? counts[2 * vertex + 1] : weights.in(vertex);
  }

  long total(int vertex) {
    return out(vertex) + in(vertex);
  }

  long excess(int vertex) {
    return out(vertex) - in(vertex);
  }

  /**
   * Returns the root of the sum of a vertex's squared edge weights. This is the typical size of its
   * neighbours' pull if their sides are random.
   */
  double norm(int vertex) {
    long edges = Math.max(1, counts[2 * vertex] + counts[2 * vertex + 1]);
    return weights == null
        ? Math.sqrt((double) edges)
        : Math.max(1, Math.max(weights.norm(vertex), total(vertex) / Math.sqrt((double) edges)));
  }

  /**
   * Converts units to fixed point, so that a sum over the vertices does not depend on their order.
   */
  long fixed(double units) {
    return (long) (units * toFixed);
  }

  /** Returns what {@link #fixed} gives for the degrees of all vertices. */
  double fixedTotal() {
    return FIXED_POINT;
  }

  Leader describe(int vertex, String name) {
    return new Leader(
        name, counts[2 * vertex], counts[2 * vertex + 1], outWeight(vertex), inWeight(vertex));
  }

  /** Returns the weight out of a vertex less the weight into it, as the input gave them. */
  double excessWeight(int vertex) {
    return outWeight(vertex) - inWeight(vertex);
  }

  private double outWeight(int vertex) {
    return weights == null ? (double) out(vertex) : weights.outWeight(vertex);
  }

  private double inWeight(int vertex) {
    return weights == null ? (double) in(vertex) : weights.inWeight(vertex);
  }
}
