package io.dicut.sketch.internal.probe;

/**
 * Numbers a fixed list of vertices. Most others are turned away by one word that stays in cache.
 */
final class VertexIndex {
  private static final int VERTICES_PER_WORD = 2;
  private static final int LEAST_WORDS = 64;
  private static final int MOST_WORDS = 1 << 20;

  private final long[] filter;
  // Each slot is a fingerprint and its number plus one, side by side to share a cache line.
  private final long[] slots;

  VertexIndex(long[] fingerprints) {
    int power = Integer.highestOneBit(fingerprints.length + 2);
    filter = new long[Math.max(LEAST_WORDS, Math.min(MOST_WORDS, power / VERTICES_PER_WORD))];
    slots = new long[4 * Integer.highestOneBit(fingerprints.length * 3 / 2 + 1)];
    for (int number = 0; number < fingerprints.length; number++) {
      long fingerprint = fingerprints[number];
      filter[word(fingerprint)] |= bits(fingerprint);
      int slot = slot(fingerprint);
      slots[slot] = fingerprint;
      slots[slot + 1] = number + 1L;
    }
  }

  /** Returns the place of a vertex in the list, or -1. */
  int find(long fingerprint) {
    long bits = bits(fingerprint);
    return (filter[word(fingerprint)] & bits) != bits ? -1 : (int) slots[slot(fingerprint) + 1] - 1;
  }

  private int word(long fingerprint) {
    return (int) (fingerprint >>> 44) & (filter.length - 1);
  }

  private static long bits(long fingerprint) {
    return (1L << (int) (fingerprint >>> 32)) | (1L << (int) (fingerprint >>> 38));
  }

  private int slot(long fingerprint) {
    int mask = slots.length - 2;
    int slot = (int) fingerprint & mask;
    while (slots[slot + 1] != 0 && slots[slot] != fingerprint) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }
}
