package io.dicut.sketch.internal.pass;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.dicut.sketch.InvalidInputException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Locale;

/**
 * The 64-bit identities of vertices and edges. They are part of the stored formats, and do not
 * depend on the seed. Two names that collide count as one vertex.
 */
public final class Fingerprints {
  private static final Hasher64 HASHER = Hashing.komihash5_0();
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long ODD = 0x9e3779b97f4a7c15L;

  private Fingerprints() {}

  public static long ofName(byte[] utf8, int offset, int length) {
    return HASHER.hashBytesToLong(utf8, offset, length);
  }

  /** Identifies a name that is known to be {@linkplain #isWellFormed well formed}. */
  public static long ofName(String name) {
    return HASHER.hashBytesToLong(name.getBytes(UTF_8));
  }

  /**
   * Encodes a name or an id that a caller gave.
   *
   * @throws InvalidInputException if it has a lone surrogate. Java would encode that as '?', and so
   *     merge names that differ.
   */
  public static byte[] utf8(String text) {
    int at = loneSurrogate(text);
    if (at >= 0) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "a name or an id is not valid Unicode: it has the lone surrogate U+%04X at index %d",
              (int) text.charAt(at),
              at));
    }
    return text.getBytes(UTF_8);
  }

  /** Tells whether {@link #utf8} accepts the text. No graph holds any other. */
  public static boolean isWellFormed(String text) {
    return loneSurrogate(text) < 0;
  }

  private static int loneSurrogate(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (Character.isSurrogate(text.charAt(at))
          && (Character.isLowSurrogate(text.charAt(at))
              ? at == 0 || !Character.isHighSurrogate(text.charAt(at - 1))
              : at + 1 == text.length() || !Character.isLowSurrogate(text.charAt(at + 1)))) {
        return at;
      }
    }
    return -1;
  }

  public static long ofPair(long source, long target) {
    return Ranks.mix(source * ODD + target);
  }

  /**
   * Identifies an edge by a record's key. The key {@code source TAB target} gets the identity of
   * that pair, so a file and the topic loaded from it are sampled alike.
   */
  public static long ofKey(byte[] key) {
    int tab = firstTab(key);
    return tab < 0
        ? ofName(key, 0, key.length)
        : ofPair(ofName(key, 0, tab), ofName(key, tab + 1, key.length - tab - 1));
  }

  /** Tells whether {@link #ofKey} reads this key as a pair of vertices. */
  public static boolean namesPair(byte[] key) {
    return firstTab(key) >= 0;
  }

  /** Identifies an edge by the place of its record. */
  public static long ofRecord(int partition, long offset) {
    return ofPair(Ranks.mix(partition + 1L), offset);
  }

  private static int firstTab(byte[] key) {
    int at = 0;
    for (; at <= key.length - Long.BYTES; at += Long.BYTES) {
      long word = (long) WORDS.get(key, at) ^ ('\t' * ONES);
      // A borrow can flag later bytes wrongly, but never one before the first tab.
      long tabs = (word - ONES) & ~word & (ONES << 7);
      if (tabs != 0) {
        return at + (Long.numberOfTrailingZeros(tabs) >>> 3);
      }
    }
    for (; at < key.length; at++) {
      if (key[at] == '\t') {
        return at;
      }
    }
    return -1;
  }
}
