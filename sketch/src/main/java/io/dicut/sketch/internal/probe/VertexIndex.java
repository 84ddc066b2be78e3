package io.dicut.sketch.internal.probe;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/** Numbers a fixed list of vertices. Most others are turned away by one bit that stays in cache. */
final class VertexIndex {
  private static final int BITS_PER_VERTEX = 32;
  private static final int MOST_BITS = 1 << 26;

  private final long[] filter;
  private final int shift;
  private final Long2IntOpenHashMap numbers;

  VertexIndex(long[] fingerprints) {
    long bits =
        Math.min(MOST_BITS, Long.highestOneBit(BITS_PER_VERTEX * (fingerprints.length + 2L)));
    filter = new long[(int) (bits / Long.SIZE)];
    shift = Long.SIZE - Long.numberOfTrailingZeros(bits);
    numbers = new Long2IntOpenHashMap(fingerprints.length, Long2IntOpenHashMap.FAST_LOAD_FACTOR);
    numbers.defaultReturnValue(-1);
    for (int number = 0; number < fingerprints.length; number++) {
      int bit = bit(fingerprints[number]);
      filter[bit >>> 6] |= 1L << bit;
      numbers.put(fingerprints[number], number);
    }
  }

  /** Returns the place of a vertex in the list, or -1. */
  int find(long fingerprint) {
    int bit = bit(fingerprint);
    return (filter[bit >>> 6] & (1L << bit)) == 0 ? -1 : numbers.get(fingerprint);
  }

  private int bit(long fingerprint) {
    return (int) (fingerprint >>> shift);
  }
}
