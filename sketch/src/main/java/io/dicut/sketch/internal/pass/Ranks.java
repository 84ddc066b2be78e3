package io.dicut.sketch.internal.pass;

/**
 * Seeded hashes that are used in place of random numbers. A rank is uniform in [0, {@link #ALL}).
 */
public final class Ranks {
  /** The limit that lets every rank through. */
  public static final long ALL = 1L << 62;

  private Ranks() {}

  /** Derives the salt for one purpose, so that different purposes get independent ranks. */
  public static long salt(long seed, String purpose) {
    return mix(mix(seed) + Fingerprints.ofName(purpose));
  }

  /** Returns the salt of the uniform edge sample in cell 0 of every first pass. */
  public static long uniformSalt(long seed) {
    return salt(seed, "uniform edge sample");
  }

  public static long of(long salt, long fingerprint) {
    return mix(salt ^ fingerprint) >>> 2;
  }

  /** Ranks an edge at one of its ends, independently of its rank at the other. */
  public static long of(long salt, long vertex, long id) {
    return of(salt, Fingerprints.ofPair(vertex, id));
  }

  /** Returns the share of all ranks that lie below {@code rank}. */
  public static double fraction(long rank) {
    return rank * 0x1p-62;
  }

  /** Returns the limit that lets through the given share of all ranks. */
  public static long limit(double fraction) {
    return fraction >= 1 ? ALL : (long) (fraction * 0x1p62);
  }

  /**
   * Turns a uniform rank into one for sampling by weight. If the edge were drawn at random times,
   * at a rate equal to its weight, this would be the time of its first draw, or <em>arrival</em>.
   */
  public static long byWeight(long rank, double weight) {
    return ofTime(exponential(rank) / weight);
  }

  /** Returns the time that a rank {@link #byWeight} stands for; {@link #ALL} is never. */
  public static double time(long rank) {
    return rank == ALL ? Double.POSITIVE_INFINITY : Double.longBitsToDouble(rank << 1);
  }

  /** Turns a uniform rank into an exponentially distributed number with mean 1. */
  public static double exponential(long rank) {
    return -StrictMath.log1p(-fraction(rank));
  }

  /**
   * Turns a time into a rank. This keeps their order, since positive doubles sort as their bits do.
   */
  static long ofTime(double time) {
    return Double.doubleToRawLongBits(time) >>> 1;
  }

  /** Scrambles 64 bits one to one, with Stafford's 13th finaliser. */
  public static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }
}
