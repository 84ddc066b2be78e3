package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;

/** For each vertex, in units of weight: what leaves it, what enters it, and the squares of both. */
final class VertexWeights extends Gathering {
  /** The bits that a weight loses before it is squared, so that the sum fits. */
  static final int COARSE_BITS = 14;

  private static final int WIDTH = 3;

  private final long[] sums;

  VertexWeights(SweepPlan plan) {
    super(plan);
    sums = new long[WIDTH * plan.vertices()];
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
  void gather(long[] ends, double[] weights, int count) {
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
  }

  @Override
  void writeOwn(NumberOutput out) {
    writeSparse(sums, WIDTH, out);
  }

  @Override
  void mergeOwn(NumberInput in) {
    mergeSparse(sums, WIDTH, in);
  }
}
