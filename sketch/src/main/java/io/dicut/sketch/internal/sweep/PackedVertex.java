package io.dicut.sketch.internal.sweep;

/**
 * Packs what a pass needs to know about a vertex into one int. From the highest bits down: its
 * <em>spin</em> in 16 bits, which is positive if it leans to the source side; one bit that says
 * whether it is a source in the best cut so far; and its <em>share</em> in 15 bits, which is how
 * far it is a source in the relaxation behind the upper bound.
 */
final class PackedVertex {
  /**
   * The fixed-point value of 1, both for a vertex's share and for the part of an edge that is
   * charged to one end.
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
