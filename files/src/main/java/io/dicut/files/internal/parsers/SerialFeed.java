package io.dicut.files.internal.parsers;

import java.io.IOException;

/**
 * Reads a file that only one thread at a time can parse, because each record depends on the one
 * before.
 */
abstract class SerialFeed {
  static final int BATCH_EDGES = 8192;

  private long handedOut;
  private boolean ended;

  /** Adds about {@link #BATCH_EDGES} edges, and tells whether there may be more. */
  abstract boolean fill(Batch batch) throws IOException;

  public final FilePart.Filler newFiller() {
    return new FilePart.Filler(new Batch(0), this::advance);
  }

  private synchronized boolean advance(Batch batch) throws IOException {
    if (ended) {
      return false;
    }
    batch.clear();
    batch.index = handedOut++;
    // Should the read fail, no other thread may go on from the middle of the file.
    ended = true;
    ended = !fill(batch);
    return true;
  }
}
