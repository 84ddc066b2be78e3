package io.dicut.sketch;

import java.util.Locale;

/** The ways to turn passes into an estimate. Later releases may add more. */
public enum Algorithm {
  /** Velusamy's two-pass plan adapted to real sizes, with an interval that holds on every graph. */
  PROBE,
  /** The paper's two-pass algorithm as published (its Algorithms 3 and 4). */
  NEIGHBORHOOD,
  /** The paper's three-pass algorithm as published (its Algorithm 2). */
  NEIGHBORHOOD_3PASS,
  /**
   * The cut itself with certain bounds, from a few more passes and a few numbers for each vertex.
   */
  SWEEP;

  /** Returns the name used in settings and results, such as {@code neighborhood-3pass}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
