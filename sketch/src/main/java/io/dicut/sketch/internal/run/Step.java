package io.dicut.sketch.internal.run;

import io.dicut.sketch.internal.pass.Sketch;
import java.util.function.Function;

/** What an algorithm does next, once a pass is complete. */
public sealed interface Step {
  /**
   * Reads the edges again, and gives the sketch to {@code then}. The state that {@code then}
   * captures is never stored. A new coordinator rebuilds it from the earlier sketches, so it must
   * depend only on those and on the options.
   */
  record Scan(Plan plan, Function<Sketch, Step> then) implements Step {}

  /** Ends the run. */
  record Done(EstimateBuilder findings) implements Step {}
}
