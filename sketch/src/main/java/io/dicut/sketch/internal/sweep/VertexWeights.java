package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;

/**
 * Adds up each vertex's outgoing weight, incoming weight and squared weights, in units. If the
 * graph has a huge edge, one unit can be more than a small vertex's whole weight. So the weights
 * that users see are summed separately, each at its own scale.
 */
final class VertexWeights extends PassSums {
  /** The bits that a weight loses before it is squared, so that the sum fits. */
  static final int COARSE_BITS = 14;

  private static final int WIDTH = 3;

  private final long[] sums;
  private final long[] preciseSums;

  VertexWeights(SweepPlan plan) {
    super(plan);
    sums = new long[WIDTH * plan.vertices()];
    preciseSums = new long[plan.scales().length];
  }

  /**
   * Returns the largest scale at which a sum of so many weights fits, if none has a larger binary
   * exponent than the given one.
   */
  static short scale(int largestExponent, long edges) {
    return (short) (Long.numberOfLeadingZeros(edges) - 3 - largestExponent);
  }

  double outWeight(int vertex) {
    return weight(2 * vertex, out(vertex));
  }

  double inWeight(int vertex) {
    return weight(2 * vertex + 1, in(vertex));
  }

  private double weight(int end, long units) {
    return preciseSums.length == 0
        ? units / plan.unitsPerWeight()
        : Math.scalb((double) preciseSums[end], -plan.scales()[end]);
  }

  long out(int vertex) {
    return sums[WIDTH * vertex];
  }

  long in(int vertex) {
    return sums[WIDTH * vertex + 1];
  }

  /** Returns the root of the sum of the squares. */
  double norm(int vertex) {
    return Math.scalb(Math.sqrt((double) sums[WIDTH * vertex + 2]), COARSE_BITS);
  }

  @Override
  void addBatch(long[] ends, double[] weights, int count) {
    for (int at = 0; at < count; at++) {
      long units = plan.units(weights[at]);
      long square = (units >> COARSE_BITS) * (units >> COARSE_BITS);
      int source = WIDTH * Census.source(ends[at]);
      int target = WIDTH * Census.target(ends[at]);
      sums[source] += units;
      sums[source + 2] += square;
      sums[target + 1] += units;
      sums[target + 2] += square;
    }
    for (int at = 0; preciseSums.length > 0 && at < count; at++) {
      addPrecisely(2 * Census.source(ends[at]), weights[at]);
      addPrecisely(2 * Census.target(ends[at]) + 1, weights[at]);
    }
  }

  private void addPrecisely(int end, double weight) {
    preciseSums[end] += Math.round(Math.scalb(weight, plan.scales()[end]));
  }

  @Override
  void writeSums(NumberOutput out) {
    writeSparse(sums, WIDTH, out);
    if (preciseSums.length > 0) {
      writeSparse(preciseSums, 2, out);
    }
  }

  @Override
  void mergeSums(NumberInput in) {
    mergeSparse(sums, WIDTH, in);
    if (preciseSums.length > 0) {
      mergeSparse(preciseSums, 2, in);
    }
  }
}
