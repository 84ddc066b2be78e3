package io.dicut.sketch.internal.run;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.paper.PaperMethod;

/** Finds the method that the options name. */
public final class Methods {
  private Methods() {}

  public static Method of(Options options) {
    return switch (options.algorithm()) {
      case PROBE -> throw new InvalidInputException("probe is not available");
      case NEIGHBORHOOD, NEIGHBORHOOD_3PASS -> new PaperMethod(options);
    };
  }
}
