package io.dicut.sketch.internal.run;

import io.dicut.sketch.internal.pass.Sketch;
import java.util.function.Function;

/** What an algorithm does at a pass boundary. */
public sealed interface Step {
  /**
   * Reads the edges again. What {@code then} remembers is never stored: a new coordinator rebuilds
   * it from the earlier sketches, so it must be a function of those and the options.
   */
  record Scan(Plan plan, Function<Sketch, Step> then) implements Step {}

  /** Ends the run. */
  record Done(EstimateBuilder findings) implements Step {}
}
