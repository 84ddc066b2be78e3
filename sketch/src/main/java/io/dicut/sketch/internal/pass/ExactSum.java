package io.dicut.sketch.internal.pass;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;

/**
 * A sum of weights with no rounding, so that the order of its terms does not matter. Terms may be
 * negative, but the sum must not be when it is read or written.
 */
public final class ExactSum {
  private static final int LIMB_BITS = 32;
  private static final long LIMB = (1L << LIMB_BITS) - 1;
  private static final int FRACTION_BITS = 52;
  private static final int EXPONENT_BIAS = 1075;
  private static final int TERMS_BETWEEN_CARRIES = 1 << 29;

  private final int lowestPower;

  /** Limb k counts units of 2^(32 k + lowestPower), and holds carries above its 32 bits. */
  private final long[] limbs;

  private int terms;

  /** Makes a sum with the whole range of a double. Stored sums have this layout. */
  public ExactSum() {
    this(-EXPONENT_BIAS, 68);
  }

  /** Makes a smaller sum, for terms that are not zero and whose bits all lie within its limbs. */
  public ExactSum(int lowestPower, int limbCount) {
    this.lowestPower = lowestPower;
    limbs = new long[limbCount];
  }

  /** Adds a finite number. */
  public void add(double term) {
    long bits = Double.doubleToRawLongBits(term);
    long sign = bits >> 63 | 1;
    int exponent = (int) (bits >>> FRACTION_BITS) & 0x7ff;
    long digits = (bits & ((1L << FRACTION_BITS) - 1)) | (exponent == 0 ? 0 : 1L << FRACTION_BITS);
    int place = Math.max(1, exponent) - EXPONENT_BIAS - lowestPower;
    int shift = place % LIMB_BITS;
    int limb = place / LIMB_BITS;
    limbs[limb] += sign * ((digits << shift) & LIMB);
    limbs[limb + 1] += sign * ((digits >>> (LIMB_BITS - shift)) & LIMB);
    limbs[limb + 2] += sign * (digits >>> LIMB_BITS >>> (LIMB_BITS - shift));
    if (++terms == TERMS_BETWEEN_CARRIES) {
      carry();
    }
  }

  /** Returns the nearest double. */
  public double value() {
    carry();
    int top = limbs.length - 1;
    while (top > 2 && limbs[top] == 0) {
      top--;
    }
    // Take the leading 62 bits. The last is set if any bit was dropped, so a near tie rounds right.
    int length = Long.SIZE - Long.numberOfLeadingZeros(limbs[top]);
    long next = limbs[top - 1] << LIMB_BITS | limbs[top - 2];
    long digits = limbs[top] << (62 - length) | next >>> (length + 2);
    long dropped = next << (62 - length);
    for (int limb = 0; limb < top - 2; limb++) {
      dropped |= limbs[limb];
    }
    double rounded = (double) (dropped == 0 ? digits : digits | 1);
    return Math.scalb(rounded, top * LIMB_BITS + lowestPower + length - 62);
  }

  public void write(NumberOutput out) {
    carry();
    for (long limb : limbs) {
      out.varLong(limb);
    }
  }

  /** Adds a sum that was written. */
  public void merge(NumberInput in) {
    for (int limb = 0; limb < limbs.length; limb++) {
      limbs[limb] += in.varLong();
    }
    carry();
  }

  private void carry() {
    for (int limb = 0; limb < limbs.length - 1; limb++) {
      limbs[limb + 1] += limbs[limb] >> LIMB_BITS;
      limbs[limb] &= LIMB;
    }
    terms = 0;
  }
}
