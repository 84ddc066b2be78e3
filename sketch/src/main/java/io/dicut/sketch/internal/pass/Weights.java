package io.dicut.sketch.internal.pass;

import io.dicut.sketch.InvalidInputException;

/** The weights that an edge may have. */
public final class Weights {
  /** Far past any amount of 256 bits, while squares and sums of weights still fit a double. */
  public static final double MOST = 1e100;

  /** The least but 0. */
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
