package io.dicut.topology.internal.phase;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.sweep.Roster;
import io.dicut.sketch.internal.sweep.SweepPlan;

/** What the tasks of a pass make of their records. */
public sealed interface Work {
  /** Keep the edges that a selector picks. */
  public record Filter(Selector selector) implements Work {}

  /** Take a sweep's census. */
  public record Count(Options options) implements Work {}

  /**
   * Add up the live edges, by a roster that was read at offset {@code rosterAt} of the parts topic.
   */
  public record Sum(long rosterAt, Roster roster, SweepPlan plan) implements Work {}
}
