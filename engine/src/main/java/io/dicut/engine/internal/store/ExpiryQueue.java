package io.dicut.engine.internal.store;

import io.dicut.sketch.internal.live.HeapBudget;
import java.util.Arrays;

/**
 * The ids of rows by the time at which they enter or leave the window. It is a binary heap in small
 * arrays, so that growing never needs a large one.
 */
public final class ExpiryQueue {
  private static final int CHUNK_BITS = 12;
  private static final int CHUNK = 1 << CHUNK_BITS;
  private static final long[] NONE = {};

  private final HeapBudget.Account account;

  // Each place is two words: a time and an id.
  private long[][] chunks = {NONE};
  private int size;

  public ExpiryQueue(HeapBudget.Account account) {
    this.account = account;
  }

  public int size() {
    return size;
  }

  /** Returns the earliest time, or {@link Long#MAX_VALUE} if there is none. */
  public long next() {
    return size == 0 ? Long.MAX_VALUE : time(0);
  }

  public void add(long time, long id) {
    int at = size++;
    int chunk = at >> CHUNK_BITS;
    if (chunk == chunks.length) {
      chunks = Arrays.copyOf(chunks, 2 * chunk);
      Arrays.fill(chunks, chunk, chunks.length, NONE);
    }
    if (word(at) == chunks[chunk].length) {
      resize(chunk, chunk == 0 ? Math.max(8, 2 * word(at)) : 2 * CHUNK);
    }
    for (; at > 0 && time((at - 1) / 2) > time; at = (at - 1) / 2) {
      set(at, time((at - 1) / 2), id((at - 1) / 2));
    }
    set(at, time, id);
  }

  /** Removes the earliest, and returns its id. */
  public long remove() {
    long first = id(0);
    long time = time(--size);
    long id = id(size);
    int at = 0;
    for (int child = 1; child < size; at = child, child = 2 * at + 1) {
      child += child + 1 < size && time(child + 1) < time(child) ? 1 : 0;
      if (time(child) >= time) {
        break;
      }
      set(at, time(child), id(child));
    }
    set(at, time, id);
    // One spare chunk stays, so that a size near a chunk's edge allocates nothing.
    if (word(size) == 0 && (size >> CHUNK_BITS) + 1 < chunks.length) {
      resize((size >> CHUNK_BITS) + 1, 0);
    }
    return first;
  }

  public void clear() {
    size = 0;
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      resize(chunk, 0);
    }
  }

  private void resize(int chunk, int words) {
    account.add((long) Long.BYTES * (words - chunks[chunk].length));
    chunks[chunk] = Arrays.copyOf(chunks[chunk], words);
  }

  private static int word(int at) {
    return 2 * (at & (CHUNK - 1));
  }

  private long time(int at) {
    return chunks[at >> CHUNK_BITS][word(at)];
  }

  private long id(int at) {
    return chunks[at >> CHUNK_BITS][word(at) + 1];
  }

  private void set(int at, long time, long id) {
    chunks[at >> CHUNK_BITS][word(at)] = time;
    chunks[at >> CHUNK_BITS][word(at) + 1] = id;
  }
}
