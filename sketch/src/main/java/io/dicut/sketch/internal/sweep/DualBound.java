package io.dicut.sketch.internal.sweep;

/**
 * A sweep's upper bound, from the dual of the linear relaxation. Split each edge's weight in any
 * way into two <em>charges</em>, one for each end. Then no cut weighs more than the sum, over the
 * vertices, of the larger of a vertex's charges as a source and as a target. Each pass tries a new
 * split. A weighted average, or <em>blend</em>, of two splits is a split too, so this keeps the
 * best blend of all passes so far.
 */
final class DualBound {
  private static final int BISECTIONS = 6;
  private static final double FIRST_SOFTNESS = 0.35;
  private static final double STRIDE = 1.8;
  private static final double MOMENTUM = 0.5;

  private final Degrees degrees;
  private final float[] blend;
  private final short[] steps;
  private double chargedToTargets;

  /** Starts from the even split, for which the degrees are enough. */
  DualBound(Degrees degrees) {
    this.degrees = degrees;
    blend = new float[degrees.size()];
    steps = new short[degrees.size()];
    long units = 0;
    for (int vertex = 0; vertex < blend.length; vertex++) {
      blend[vertex] = roundUp(degrees.excess(vertex) * (PackedVertex.WHOLE / 2.0));
      units += degrees.in(vertex);
    }
    chargedToTargets = units * (PackedVertex.WHOLE / 2.0);
  }

  /**
   * Returns how strongly the split follows the vertices' shares in a step, counted from 1. It rises
   * as the shares converge.
   */
  static int steepness(int step) {
    return (int) (SweepPlan.LEVEL / (2 * softness(step)));
  }

  int firstShare(int vertex) {
    return (int)
        (PackedVertex.WHOLE * (degrees.out(vertex) / (double) Math.max(1, degrees.total(vertex))));
  }

  /** Blends in a step's split, and returns the units of weight that no cut exceeds. */
  double blendIn(StepSums sums) {
    // The bound is convex in the weight given to the new split, so bisection on the sign of its
    // slope finds the minimum.
    double part = slope(sums, 1) <= 0 ? 1 : 0.5;
    for (int halvings = 2; part < 1 && halvings <= BISECTIONS; halvings++) {
      part += Math.scalb(slope(sums, part) > 0 ? -1.0 : 1.0, -halvings);
    }
    chargedToTargets += part * (sums.chargedToTargets - chargedToTargets);
    long charged = 0;
    for (int vertex = 0; vertex < blend.length; vertex++) {
      blend[vertex] =
          roundUp(blend[vertex] + part * (sums.charge(vertex) - (double) blend[vertex]));
      charged += (long) Math.ceil(Math.max(0, blend[vertex]));
    }
    // The last factor is far more than rounding can have taken off the doubles above.
    return (charged + chargedToTargets) / PackedVertex.WHOLE * (1 + 1e-12);
  }

  /** Moves a vertex's share toward the side on which it is charged more. */
  int nextShare(int vertex, int share, StepSums sums, int step) {
    double move =
        MOMENTUM * steps[vertex]
            + STRIDE * softness(step) * sums.charge(vertex) / Math.max(1, degrees.total(vertex));
    steps[vertex] = (short) move;
    return Math.max(0, Math.min(PackedVertex.WHOLE, share + steps[vertex]));
  }

  private long slope(StepSums sums, double part) {
    long slope = degrees.fixed((sums.chargedToTargets - chargedToTargets) / PackedVertex.WHOLE);
    for (int vertex = 0; vertex < blend.length; vertex++) {
      double change = sums.charge(vertex) - (double) blend[vertex];
      slope +=
          degrees.fixed(change / PackedVertex.WHOLE)
              & (Double.doubleToRawLongBits(-(blend[vertex] + part * change)) >> (Long.SIZE - 1));
    }
    return slope;
  }

  private static double softness(int step) {
    return FIRST_SOFTNESS / Math.sqrt(step);
  }

  /** Rounds up, because a charge that is too high only loosens the bound. */
  private static float roundUp(double charge) {
    float near = (float) charge;
    return near < charge ? Math.nextUp(near) : near;
  }
}
