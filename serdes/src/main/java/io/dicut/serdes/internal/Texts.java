package io.dicut.serdes.internal;

import org.jspecify.annotations.Nullable;

/** Checks and quotes text that other programs wrote. */
final class Texts {
  private static final int QUOTED_CHARS = 160;

  private Texts() {}

  /** Makes foreign text fit for a one-line message: short, and free of control characters. */
  static String printable(@Nullable String text) {
    String whole = String.valueOf(text);
    StringBuilder line = new StringBuilder();
    whole
        .codePoints()
        .limit(QUOTED_CHARS)
        .forEach(
            point -> {
              switch (Character.getType(point)) {
                case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR ->
                    line.append(String.format("\\u%04x", point));
                default -> line.appendCodePoint(point);
              }
            });
    return whole.codePointCount(0, whole.length()) > QUOTED_CHARS ? line + "..." : line.toString();
  }

  /** The length of the byte-order mark that the bytes start with, or 0. */
  static int byteOrderMark(byte[] bytes) {
    return bytes.length >= 3
            && bytes[0] == (byte) 0xEF
            && bytes[1] == (byte) 0xBB
            && bytes[2] == (byte) 0xBF
        ? 3
        : 0;
  }

  /** Whether the range is well-formed UTF-8: shortest forms only, and no surrogates. */
  static boolean isUtf8(byte[] bytes, int from, int to) {
    return Words.isAscii(bytes, from, to) || isMultiByteUtf8(bytes, from, to);
  }

  private static boolean isMultiByteUtf8(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      int lead = bytes[at++] & 0xFF;
      if (lead < 0x80) {
        continue;
      }
      int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
      if (lead < 0xC2 || lead > 0xF4 || following > to - at) {
        return false;
      }
      int point = lead & (0x3F >> following);
      for (int i = 0; i < following; i++) {
        int next = bytes[at++];
        if ((next & 0xC0) != 0x80) {
          return false;
        }
        point = point << 6 | (next & 0x3F);
      }
      boolean overlong = (following == 2 && point < 0x800) || (following == 3 && point < 0x10000);
      if (overlong
          || point > Character.MAX_CODE_POINT
          || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
        return false;
      }
    }
    return true;
  }
}
