package io.dicut.topology.internal.phase;

import io.dicut.sketch.internal.pass.Pass;

/**
 * A bit filter of the edges that a pass holds. Any record may replace one, and the filter fits the
 * cache, so it spares most records the table's lookup.
 */
final class HeldIds {
  private static final int LEAST_WORDS = 64;
  private static final int IDS_PER_WORD_WHEN_NEW = 6;
  private static final int IDS_PER_WORD_WHEN_STALE = 12;

  private final long[] words;
  private int marked;

  HeldIds(Pass pass) {
    words = new long[Math.max(LEAST_WORDS, pass.size() / IDS_PER_WORD_WHEN_NEW)];
    pass.forEachId(this::add);
  }

  void add(long id) {
    words[word(id)] |= bits(id);
    marked++;
  }

  boolean mayContain(long id) {
    long bits = bits(id);
    return (words[word(id)] & bits) == bits;
  }

  /** Tells whether so many bits are set that a new filter would pay. */
  boolean isStale() {
    return marked > (long) IDS_PER_WORD_WHEN_STALE * words.length;
  }

  private int word(long id) {
    return (int) (((id >>> 32) * words.length) >>> 32);
  }

  private static long bits(long id) {
    return (1L << id) | (1L << (id >>> 6)) | (1L << (id >>> 12));
  }
}
