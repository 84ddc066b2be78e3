package io.dicut.sketch.internal.sequence;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What every task does in one pass. It is immutable, and all tasks of an instance share it. */
public interface PassWork {
  /**
   * What an accumulator needs to know about its partition.
   *
   * @param share the partition's expected share of the live edges
   * @param idsMaySpread whether records with the same id may also be in other partitions
   */
  record Partition(int number, double share, boolean idsMaySpread) {}

  /** Starts on a partition, or resumes from an {@link Accumulator#checkpoint}. */
  Accumulator start(Partition partition, @Nullable ByteBuffer checkpoint);

  /** Returns how many accumulators one thread has memory for, on a topic of so many records. */
  default int tasksAtOnce(long records) {
    return Integer.MAX_VALUE;
  }
}
