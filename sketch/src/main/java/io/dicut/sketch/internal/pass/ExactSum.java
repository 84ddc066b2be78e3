package io.dicut.sketch.internal.pass;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.math.BigInteger;

/** A sum of weights with no rounding, so that the order of its terms leaves no trace. */
public final class ExactSum {
  private static final int LIMB_BITS = 32;
  private static final long LIMB = (1L << LIMB_BITS) - 1;
  private static final int FRACTION_BITS = 52;
  private static final int LOWEST_POWER = 1075;
  private static final int TERMS_BETWEEN_CARRIES = 1 << 29;

  // Limb k counts units of 2^(32 k - 1075), with room above its 32 bits for the carries.
  private final long[] limbs = new long[68];
  private int terms;

  /** Adds a finite number that is not negative. */
  public void add(double weight) {
    long bits = Double.doubleToRawLongBits(weight);
    int exponent = (int) (bits >>> FRACTION_BITS) & 0x7ff;
    long digits = (bits & ((1L << FRACTION_BITS) - 1)) | (exponent == 0 ? 0 : 1L << FRACTION_BITS);
    int place = Math.max(1, exponent);
    int shift = place % LIMB_BITS;
    int limb = place / LIMB_BITS;
    limbs[limb] += (digits << shift) & LIMB;
    limbs[limb + 1] += (digits >>> (LIMB_BITS - shift)) & LIMB;
    limbs[limb + 2] += digits >>> LIMB_BITS >>> (LIMB_BITS - shift);
    if (++terms == TERMS_BETWEEN_CARRIES) {
      carry();
    }
  }

  /** Returns the nearest double. */
  public double value() {
    BigInteger units = BigInteger.ZERO;
    for (int limb = limbs.length - 1; limb >= 0; limb--) {
      units = units.shiftLeft(LIMB_BITS).add(BigInteger.valueOf(limbs[limb]));
    }
    int dropped = Math.max(0, units.bitLength() - Long.SIZE);
    // A last bit stands for whatever was dropped, so that a near tie is rounded the right way.
    BigInteger top =
        dropped > 0 && units.getLowestSetBit() < dropped
            ? units.shiftRight(dropped).setBit(0)
            : units.shiftRight(dropped);
    return Math.scalb(top.doubleValue(), dropped - LOWEST_POWER);
  }

  public void write(NumberOutput out) {
    carry();
    for (long limb : limbs) {
      out.count(limb);
    }
  }

  /** Adds a sum that was written. */
  public void merge(NumberInput in) {
    for (int limb = 0; limb < limbs.length; limb++) {
      limbs[limb] += in.count();
    }
    carry();
  }

  private void carry() {
    for (int limb = 0; limb < limbs.length - 1; limb++) {
      limbs[limb + 1] += limbs[limb] >>> LIMB_BITS;
      limbs[limb] &= LIMB;
    }
    terms = 0;
  }
}
