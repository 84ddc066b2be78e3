package io.dicut.sketch.internal.live;

/**
 * A sum with no rounding, from which terms can be taken out again. It stays in one double for as
 * long as that is exact. Terms are weights, or sums and shares of them, and the sum is never
 * negative when it is read.
 */
final class RunningSum {
  private static final int LIMB_BITS = 32;
  private static final long LIMB = (1L << LIMB_BITS) - 1;
  private static final int FRACTION_BITS = 52;
  private static final int BIAS = 1075;
  // Limb k counts units of 2^(32 k - 544). That spans the last bit of a share of the least weight,
  // and the sum of 2^40 of the greatest.
  private static final int LOWEST_POWER = -544;
  private static final int LIMBS = 31;
  private static final int TERMS_BETWEEN_CARRIES = 1 << 29;
  private static final long[] NONE = {};

  private double front;
  private long[] limbs = NONE;
  private int terms;

  /** Returns what rounding dropped from {@code sum}, which is {@code first + second}. */
  static double roundingError(double first, double second, double sum) {
    double secondPart = sum - first;
    return (first - (sum - secondPart)) + (second - secondPart);
  }

  void add(double term) {
    double sum = front + term;
    double error = roundingError(front, term, sum);
    front = sum;
    if (error != 0) {
      addToLimbs(error);
    }
  }

  /** Returns the nearest double. */
  double value() {
    if (limbs.length == 0) {
      return front;
    }
    if (front != 0) {
      addToLimbs(front);
      front = 0;
    }
    carry();
    int top = LIMBS - 1;
    while (top > 2 && limbs[top] == 0) {
      top--;
    }
    // The leading 62 bits, and a last one for whatever follows, so that a near tie rounds rightly.
    int length = Long.SIZE - Long.numberOfLeadingZeros(limbs[top]);
    long next = limbs[top - 1] << LIMB_BITS | limbs[top - 2];
    long digits = limbs[top] << (62 - length) | next >>> (length + 2);
    long dropped = next << (62 - length);
    for (int limb = 0; limb < top - 2; limb++) {
      dropped |= limbs[limb];
    }
    double rounded = (double) (dropped == 0 ? digits : digits | 1);
    return Math.scalb(rounded, top * LIMB_BITS + LOWEST_POWER + length - 62);
  }

  private void addToLimbs(double term) {
    if (limbs.length == 0) {
      limbs = new long[LIMBS];
    }
    long bits = Double.doubleToRawLongBits(term);
    long sign = bits >> 63 | 1;
    long digits = (bits & ((1L << FRACTION_BITS) - 1)) | 1L << FRACTION_BITS;
    int place = ((int) (bits >>> FRACTION_BITS) & 0x7ff) - BIAS - LOWEST_POWER;
    int limb = place / LIMB_BITS;
    int shift = place % LIMB_BITS;
    limbs[limb] += sign * ((digits << shift) & LIMB);
    limbs[limb + 1] += sign * ((digits >>> (LIMB_BITS - shift)) & LIMB);
    limbs[limb + 2] += sign * (digits >>> LIMB_BITS >>> (LIMB_BITS - shift));
    if (++terms == TERMS_BETWEEN_CARRIES) {
      carry();
    }
  }

  private void carry() {
    for (int limb = 0; limb < LIMBS - 1; limb++) {
      limbs[limb + 1] += limbs[limb] >> LIMB_BITS;
      limbs[limb] &= LIMB;
    }
    terms = 0;
  }
}
