package io.dicut.topology.internal.phase;

import org.jspecify.annotations.Nullable;

/**
 * What a phase's tasks are to do now. It is asked from every stream thread, many times a second.
 */
@FunctionalInterface
public interface PassAssignment {
  /**
   * Returns the pass that is due on a partition, the same object each time, or null to do nothing.
   */
  @Nullable PassSpec dueOn(int partition);
}
