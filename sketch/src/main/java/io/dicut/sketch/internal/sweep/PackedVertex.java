package io.dicut.sketch.internal.sweep;

/**
 * What a pass needs to know of a vertex, in one number: from the top, its spin in 16 bits, whether
 * it is a source in the best cut so far, and in 15 bits its share in the relaxation.
 */
final class PackedVertex {
  /**
   * The share of a vertex that is wholly a source, and the part of an edge that one end can be
   * charged.
   */
  static final int WHOLE = 1 << 14;

  /** The spin of a vertex that is surely a source. */
  static final int SURE = Short.MAX_VALUE;

  private static final int IN_BEST = 1 << 15;

  private PackedVertex() {}

  static int of(int spin, boolean sourceInBest, int share) {
    return (spin << Short.SIZE) | (sourceInBest ? IN_BEST : 0) | share;
  }

  static int spin(int packed) {
    return packed >> Short.SIZE;
  }

  static int share(int packed) {
    return packed & (IN_BEST - 1);
  }

  /** Returns 1 for a source in the cut that the spins give, and else 0. */
  static int side(int packed) {
    return -spin(packed) >>> (Integer.SIZE - 1);
  }

  /** The same for the best cut so far. */
  static int bestSide(int packed) {
    return (packed & IN_BEST) >>> 15;
  }
}
