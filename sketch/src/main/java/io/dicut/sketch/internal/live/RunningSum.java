package io.dicut.sketch.internal.live;

import io.dicut.sketch.internal.pass.ExactSum;
import org.jspecify.annotations.Nullable;

/**
 * A sum with no rounding, from which terms can be taken out again. It stays in one double for as
 * long as that is exact. Terms are weights, or sums and shares of them, and the sum is never
 * negative when it is read.
 */
final class RunningSum {
  /** The range spans the last bit of a share of the least weight, and 2^40 of the greatest. */
  private static final int LOWEST_POWER = -544;

  private static final int LIMBS = 31;

  private final int lowestPower;
  private final int limbs;
  private double front;

  /** What did not fit in {@link #front}. It is made at the first rounding. */
  private @Nullable ExactSum rest;

  RunningSum() {
    this(LOWEST_POWER, LIMBS);
  }

  private RunningSum(int lowestPower, int limbs) {
    this.lowestPower = lowestPower;
    this.limbs = limbs;
  }

  /** Returns a sum whose terms are the squares of weights. */
  static RunningSum ofSquares() {
    return new RunningSum(2 * LOWEST_POWER + 256, 2 * LIMBS - 10);
  }

  /** Returns what rounding dropped from {@code sum}, which is {@code first + second}. */
  static double roundingError(double first, double second, double sum) {
    double secondPart = sum - first;
    return (first - (sum - secondPart)) + (second - secondPart);
  }

  void add(double term) {
    double sum = front + term;
    double error = roundingError(front, term, sum);
    front = sum;
    if (error != 0) {
      if (rest == null) {
        rest = new ExactSum(lowestPower, limbs);
      }
      rest.add(error);
    }
  }

  /** Returns about what {@link #value} leaves out. */
  double lowPart() {
    double nearest = value();
    // The sum is not read while it is negative, so one step below the nearest is taken out.
    double below = Math.nextDown(nearest);
    add(-below);
    double above = value();
    add(below);
    return above - (nearest - below);
  }

  /** Returns the nearest double. */
  double value() {
    if (rest == null) {
      return front;
    }
    if (front != 0) {
      rest.add(front);
      front = 0;
    }
    return rest.value();
  }
}
