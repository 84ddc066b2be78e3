package io.dicut.sketch.internal.pass;

/** A seeded stream of random numbers that is the same on every JVM (SplitMix64). */
public final class SeededRandom {
  private static final long STEP = 0x9e3779b97f4a7c15L;

  private long state;

  public SeededRandom(long salt) {
    state = Ranks.mix(salt);
  }

  /** Returns a number that is uniform in [0, 1). */
  public double unit() {
    return (next() >>> 11) * 0x1p-53;
  }

  /** Returns a number that is uniform from 0 to {@code bound} - 1. */
  public long below(long bound) {
    return Math.multiplyHigh(next() >>> 1, 2 * bound);
  }

  private long next() {
    state += STEP;
    return Ranks.mix(state);
  }
}
