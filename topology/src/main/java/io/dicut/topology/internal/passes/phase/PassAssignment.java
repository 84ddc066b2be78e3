package io.dicut.topology.internal.passes.phase;

import org.jspecify.annotations.Nullable;

/**
 * Tells a phase's tasks which pass to work on. Every stream thread calls it many times a second.
 */
@FunctionalInterface
public interface PassAssignment {
  /**
   * Returns the pass that is due on a partition, the same object each time, or null to do nothing.
   */
  @Nullable PassSpec dueOn(int partition);
}
