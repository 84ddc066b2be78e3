package io.dicut.topology.internal.phase;

import io.dicut.sketch.internal.pass.Pass;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;

/**
 * The edges that a pass holds, or is about to be offered. Any record may replace one, so this is
 * asked for every record; a bit filter that fits the cache spares most of them the table's lookup.
 */
final class HeldIds {
  private static final int LEAST_WORDS = 64;
  private static final int IDS_PER_WORD_WHEN_NEW = 8;
  private static final int IDS_PER_WORD_WHEN_STALE = 12;

  private final Pass pass;
  private final LongSet waiting = new LongOpenHashSet();
  private long[] words = {};
  private int marked;

  HeldIds(Pass pass) {
    this.pass = pass;
    rebuild();
  }

  void expect(long id) {
    waiting.add(id);
    mark(id);
  }

  boolean contains(long id) {
    long bits = bits(id);
    return (words[word(id)] & bits) == bits && (pass.holds(id) || waiting.contains(id));
  }

  /** Notes that the pass has had every expected edge, and perhaps {@code unexpected} ones. */
  void settle(boolean unexpected) {
    waiting.clear();
    if (unexpected || marked > IDS_PER_WORD_WHEN_STALE * words.length) {
      rebuild();
    }
  }

  private void rebuild() {
    words = new long[Math.max(LEAST_WORDS, pass.size() / IDS_PER_WORD_WHEN_NEW)];
    marked = 0;
    pass.forEachId(this::mark);
  }

  private void mark(long id) {
    words[word(id)] |= bits(id);
    marked++;
  }

  private int word(long id) {
    return (int) (((id >>> 32) * words.length) >>> 32);
  }

  private static long bits(long id) {
    return (1L << id) | (1L << (id >>> 6)) | (1L << (id >>> 12));
  }
}
