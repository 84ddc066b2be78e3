package io.dicut.sketch.internal.probe;

import java.util.function.IntUnaryOperator;

/**
 * Chooses the edges that a copy keeps. Wider copies are less noisy, and leave room for fewer
 * probes. Only the guide is consulted, so the choice affects how wide the interval is, and never
 * whether it holds.
 */
final class CopyWidths {
  private static final double STEP = Math.sqrt(2);
  private static final int STEPS = 10;
  // One hub may have a copy for every probe, and its cell is counted by an int.
  private static final int MOST_QUOTA = 1 << 30;
  // A draw of w edges at balanced ends adds 0.28 / sqrt(w) to the upper bound, and hurts the lower.
  private static final double GAP_PER_NOISE = 0.3;
  // Both bounds' margins together, as measured at the default confidence.
  private static final double GAP_PER_ROOT_OF_PROBES = 1.3;
  private static final double GAP_PER_PROBE = 10;

  private CopyWidths() {}

  /**
   * Returns the width, from {@code least} up, whose interval is forecast to be narrowest.
   *
   * @param probes how many probes a width leaves room for
   */
  static int narrowestInterval(
      int least, BudgetSplit split, Forecast forecast, IntUnaryOperator probes) {
    // Noise matters most where it can tip a vertex from one side to the other.
    double balance = 1 - forecast.squaredBias(least);
    int best = least;
    double bestGap = Double.POSITIVE_INFINITY;
    double unrounded = least;
    for (int step = 0; step <= STEPS; step++, unrounded *= STEP) {
      int width = (int) Math.round(unrounded);
      int count = probes.applyAsInt(width);
      if (step > 0 && (count < split.leastProbes() || (long) count * width > MOST_QUOTA)) {
        break;
      }
      double noise = forecast.drawNoise(width);
      double gap =
          GAP_PER_NOISE * balance * balance * noise
              + GAP_PER_ROOT_OF_PROBES / Math.sqrt(count)
              + GAP_PER_PROBE / count;
      if (gap < bestGap) {
        best = width;
        bestGap = gap;
      }
      if (noise == 0) {
        break;
      }
    }
    return best;
  }
}
