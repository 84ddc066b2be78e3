package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.paper.PaperMethod;
import io.dicut.sketch.internal.probe.ProbeMethod;
import io.dicut.sketch.internal.run.Method;

/** Finds the method that the options name. */
public final class Methods {
  private Methods() {}

  public static Method of(Options options) {
    return switch (options.algorithm()) {
      case PROBE -> new ProbeMethod(options);
      case NEIGHBORHOOD, NEIGHBORHOOD_3PASS -> new PaperMethod(options);
    };
  }
}
