package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.paper.PaperMethod;
import io.dicut.sketch.internal.probe.ProbeMethod;
import io.dicut.sketch.internal.run.Method;
import io.dicut.sketch.internal.sweep.Sweep;

/** Finds the method that the options name. */
public final class Methods {
  private Methods() {}

  /** Refuses options that cannot work. */
  public static void check(Options options) {
    if (options.algorithm() == Algorithm.SWEEP) {
      Sweep.check(options);
    } else {
      of(options);
    }
  }

  public static Method of(Options options) {
    return switch (options.algorithm()) {
      case PROBE -> {
        PaperMethod.refuseConstants(options);
        yield new ProbeMethod(options);
      }
      case SWEEP -> throw new IllegalArgumentException("a sweep is no sequence of filters");
      case NEIGHBORHOOD, NEIGHBORHOOD_3PASS -> new PaperMethod(options);
    };
  }
}
