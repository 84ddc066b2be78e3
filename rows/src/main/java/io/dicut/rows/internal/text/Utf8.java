package io.dicut.rows.internal.text;

/** Checks UTF-8 that other programs wrote. */
public final class Utf8 {

  private Utf8() {}

  /**
   * Returns the position after the byte-order mark at {@code at}, or {@code at} if there is none.
   */
  public static int skipByteOrderMark(byte[] bytes, int at) {
    return at + 2 < bytes.length
            && bytes[at] == (byte) 0xEF
            && bytes[at + 1] == (byte) 0xBB
            && bytes[at + 2] == (byte) 0xBF
        ? at + 3
        : at;
  }

  /** Whether the range is well-formed UTF-8: shortest forms only, and no surrogates. */
  public static boolean isValid(byte[] bytes, int from, int to) {
    return ByteWords.isAscii(bytes, from, to) || isValidBeyondAscii(bytes, from, to);
  }

  private static boolean isValidBeyondAscii(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      int length = bytes[at] < 0 ? characterLength(bytes, at, to) : 1;
      if (length == 0) {
        return false;
      }
      at += length;
    }
    return true;
  }

  /** Returns the length of the well-formed character of two to four bytes at {@code at}, or 0. */
  public static int characterLength(byte[] text, int at, int end) {
    int lead = text[at] & 0xff;
    int length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length == 0 || at + length > end) {
      return 0;
    }
    int point = lead & (0x7f >> length);
    for (int next = at + 1; next < at + length; next++) {
      if ((text[next] & 0xc0) != 0x80) {
        return 0;
      }
      point = (point << 6) | (text[next] & 0x3f);
    }
    boolean overlong = point < (length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80);
    boolean surrogate = point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE;
    return overlong || surrogate || point > Character.MAX_CODE_POINT ? 0 : length;
  }

  /** Writes a character at {@code at}, and returns where it ends. */
  public static int put(int point, byte[] into, int at) {
    int following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    into[at] = (byte) (following == 0 ? point : (0xff80 >> following) | (point >> (6 * following)));
    for (int next = 1; next <= following; next++) {
      into[at + next] = (byte) (0x80 | ((point >> (6 * (following - next))) & 0x3f));
    }
    return at + following + 1;
  }
}
