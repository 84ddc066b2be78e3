package io.dicut.sketch.internal.run;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;

/** Finds the method that the options name. */
public final class Methods {
  private Methods() {}

  public static Method of(Options options) {
    switch (options.algorithm()) {
      case PROBE ->
          // Samples edges, then their neighbourhoods.
          throw new InvalidInputException("probe is not available");

      // The paper's algorithms differ only in how they learn degrees.
      case NEIGHBORHOOD, NEIGHBORHOOD_3PASS ->
          throw new InvalidInputException("neighborhood is not available");
    }
    throw new AssertionError(options.algorithm());
  }
}
