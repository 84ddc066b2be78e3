package io.dicut.sketch.internal.generate;

import io.dicut.sketch.internal.pass.Ranks;

/** A seeded shuffle of the numbers below a size, which is computed and never stored. */
final class Permutation {
  private static final int ROUNDS = 4;

  private final long size;
  private final long mask;
  private final int shift;
  private final long[] keys = new long[ROUNDS];

  Permutation(long size, long salt) {
    this.size = size;
    int bits = Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, size - 1));
    mask = -1L >>> (Long.SIZE - bits);
    shift = (bits + 1) / 2;
    for (int round = 0; round < ROUNDS; round++) {
      keys[round] = Ranks.mix(Ranks.mix(salt) + round + 1);
    }
  }

  long at(long index) {
    // Each round is one to one on the enclosing power of two, so the walk comes back into range.
    long value = index;
    do {
      for (long key : keys) {
        value = (value * (key | 1) + (key >>> Integer.SIZE)) & mask;
        value ^= value >>> shift;
      }
    } while (value >= size);
    return value;
  }
}
