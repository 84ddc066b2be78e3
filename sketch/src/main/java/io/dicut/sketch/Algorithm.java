package io.dicut.sketch;

import java.util.Locale;

/** The algorithms that a run can use. Later releases may add more. */
public enum Algorithm {
  /** Velusamy's two-pass plan adapted to real sizes, with an interval that holds on every graph. */
  PROBE,
  /** The paper's two-pass algorithm as published (its Algorithms 3 and 4). */
  NEIGHBORHOOD,
  /** The paper's three-pass algorithm as published (its Algorithm 2). */
  NEIGHBORHOOD_3PASS,
  /**
   * Finds the cut itself, with bounds that are certain. It takes a few more passes, and its memory
   * grows with the number of vertices.
   */
  SWEEP;

  /** Returns the name used in settings and results, such as {@code neighborhood-3pass}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
