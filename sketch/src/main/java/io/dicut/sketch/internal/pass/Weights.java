package io.dicut.sketch.internal.pass;

import io.dicut.sketch.InvalidInputException;

/** The weights that an edge may have. */
public final class Weights {
  /** The largest weight. It exceeds any 256-bit amount, yet sums of squares still fit a double. */
  public static final double MOST = 1e100;

  /** The smallest weight other than 0. */
  public static final double LEAST = 1e-100;

  private Weights() {}

  /** Returns a weight that is in range, and refuses any other. */
  public static double checked(double weight) {
    if (weight != 0 && !(weight >= LEAST && weight <= MOST)) {
      throw new InvalidInputException("a weight must be 0, or from 1e-100 to 1e100, not " + weight);
    }
    return weight + 0.0;
  }
}
