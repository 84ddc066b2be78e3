package io.dicut.rows.internal.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads and writes eight bytes at a time, in little-endian order. */
public final class ByteWords {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private static final int EIGHT_DIGITS = 100_000_000;

  private ByteWords() {}

  public static long getLong(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  public static int getInt(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at);
  }

  public static boolean isAscii(byte[] bytes, int from, int to) {
    long all = 0;
    if (to >= Long.BYTES && to > from) {
      int at = from;
      for (; to - at > Long.BYTES; at += Long.BYTES) {
        all |= getLong(bytes, at);
      }
      // The last word may start before the range; those bytes are shifted out.
      all |= getLong(bytes, to - Long.BYTES) >>> (Long.SIZE - Byte.SIZE * (to - at));
    } else {
      for (int at = from; at < to; at++) {
        all |= bytes[at];
      }
    }
    return (all & HIGH_BITS) == 0;
  }

  /** Writes a number below 10^8 as eight decimal digits, and returns how many are leading zeros. */
  public static int putEightDigits(byte[] bytes, int at, int number) {
    // Splits the number into groups of four digits, then two, then one. Each step divides all the
    // groups at once, by multiplying with a reciprocal.
    long fours = number / 10_000 | (long) (number % 10_000) << 32;
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000007F0000007FL;
    long twos = hundreds | (fours - 100 * hundreds) << 16;
    long tens = ((twos * 103) >>> 10) & 0x000F000F000F000FL;
    long digits = tens | (twos - 10 * tens) << 8;
    LONGS.set(bytes, at, digits | 0x3030303030303030L);
    return Long.numberOfTrailingZeros(digits) / Byte.SIZE;
  }

  /** Returns where a byte first stands in a range, or else the range's end. */
  public static int indexOf(byte[] bytes, int from, int to, byte wanted) {
    int at = from;
    for (; at < to && bytes.length >= Long.BYTES; at += Long.BYTES) {
      // Near the end of the array the word starts earlier, and those bytes are shifted out.
      int early = Math.max(0, at + Long.BYTES - bytes.length);
      long differences = (getLong(bytes, at - early) >>> (Byte.SIZE * early)) ^ (wanted * LOW_BITS);
      long hits = (differences - LOW_BITS) & ~differences & HIGH_BITS;
      if (hits != 0) {
        return Math.min(to, at + (Long.numberOfTrailingZeros(hits) >>> 3));
      }
    }
    while (at < to && bytes[at] != wanted) {
      at++;
    }
    return Math.min(at, to);
  }

  /**
   * Writes a number's digits so that they end at {@code end}, and returns where they start. It
   * needs 24 bytes.
   */
  public static int putDecimal(byte[] buffer, int end, long number) {
    int at = end;
    int leadingZeros;
    long rest = number;
    do {
      at -= Long.BYTES;
      leadingZeros = putEightDigits(buffer, at, (int) Math.abs(rest % EIGHT_DIGITS));
      rest /= EIGHT_DIGITS;
    } while (rest != 0);
    at += Math.min(leadingZeros, Long.BYTES - 1);
    if (number < 0) {
      buffer[--at] = '-';
    }
    return at;
  }
}
