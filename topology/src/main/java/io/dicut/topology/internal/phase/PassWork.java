package io.dicut.topology.internal.phase;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.sweep.CensusIndex;
import io.dicut.sketch.internal.sweep.SweepPlan;

/** What the tasks of a pass make of their records. */
public sealed interface PassWork {
  /** Keep the edges that a selector picks. */
  public record Filter(Selector selector) implements PassWork {}

  /** Take a sweep's census. */
  public record Count(Options options) implements PassWork {}

  /**
   * Add up the live edges, by a roster that was read at offset {@code indexAt} of the parts topic.
   */
  public record Sum(long indexAt, CensusIndex index, SweepPlan plan) implements PassWork {}
}
