package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.util.Optional;

/**
 * The state of one pass over one partition. It must be given each record exactly once, in offset
 * order, because a sweep adds edges up and would count a repeat twice.
 */
public interface Accumulator extends AutoCloseable {
  /** Sends a partition's part to the coordinator, in one of two ways. */
  interface Output {
    /** Sends a checkpoint as the part, and also stores it. */
    void sendCheckpoint(byte[] checkpoint);

    /** Starts a part that may be too large for the heap. Closing the stream completes it. */
    NumberOutput openStream();
  }

  /**
   * Adds or replaces the edge with this id.
   *
   * @param unique whether it is known that no other record has this id
   */
  void upsert(long id, NamedEdge edge, long offset, boolean unique);

  /** Removes the edge with this id, if there is one. */
  void remove(long id);

  /** Returns the state to resume from, or nothing if a restart must read the partition again. */
  Optional<byte[]> checkpoint();

  /**
   * Sends the part, after the last record. Returns false if it has paused to let the thread poll,
   * and must be called again.
   */
  boolean finish(Output output);

  @Override
  default void close() {}
}
