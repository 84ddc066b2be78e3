package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.Ranks;

/**
 * The random choices of the reduction and of the local rule, as hashes. Under one seed Algorithms
 * 1, 2 and 3 therefore build the same bounded-degree graph wherever they use the same degrees.
 */
final class PaperRandomness {
  private static final long ODD = 0x9e3779b97f4a7c15L;

  private final long copySalt;
  private final long colorSalt;

  PaperRandomness(long seed) {
    copySalt = Ranks.salt(seed, "copy of a vertex");
    colorSalt = Ranks.salt(seed, "colour");
  }

  /** Returns the source of the draws, one for each round, that one end of an edge makes. */
  long end(long id, long vertex) {
    return Ranks.of(copySalt, vertex, id);
  }

  /** Returns i ~ Unif([degree]): the copy of its vertex that an end takes in the given round. */
  static long copy(long end, int round, long degree) {
    return Math.multiplyHigh(Ranks.mix(end + ODD * round) >>> 1, 2 * degree);
  }

  /**
   * Returns the colour of every copy of a vertex. No edge joins two of them, so the ends of an edge
   * are still coloured independently, and the colour of a copy is known without sampling it.
   */
  int color(long vertex, int colors) {
    return (int) (Ranks.of(colorSalt, vertex) % colors);
  }
}
