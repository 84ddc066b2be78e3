package io.dicut.app.file;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Small questions about UTF-8 text. A line ends in LF, CR or CR LF. */
final class Bytes {
  private Bytes() {}

  static boolean isLineEnd(byte next) {
    return next == '\n' || next == '\r';
  }

  /** Returns where the line's terminator stands. The text must hold one. */
  static int lineEnd(byte[] text, int from) {
    int at = from;
    while (!isLineEnd(text[at])) {
      at++;
    }
    return at;
  }

  static int nextLine(byte[] text, int lineEnd, int end) {
    boolean pair = text[lineEnd] == '\r' && lineEnd + 1 < end && text[lineEnd + 1] == '\n';
    return lineEnd + (pair ? 2 : 1);
  }

  /** Returns the position after the last terminator before {@code end}, or 0. */
  static int lastLineStart(byte[] text, int end) {
    int at = end;
    while (at > 0 && !isLineEnd(text[at - 1])) {
      at--;
    }
    return at;
  }

  /** Counts the terminators from {@code from} up to {@code to}. */
  static int lines(byte[] text, int from, int to) {
    int lines = 0;
    for (int at = from; at < to; at++) {
      boolean second = text[at] == '\n' && at > from && text[at - 1] == '\r';
      lines += isLineEnd(text[at]) && !second ? 1 : 0;
    }
    return lines;
  }

  /**
   * Skips spaces, tabs, and the byte-order mark that joining two files leaves at a line's start.
   */
  static int skipIndent(byte[] text, int from) {
    int at = skipMark(text, from);
    while (text[at] == ' ' || text[at] == '\t') {
      at++;
    }
    return at;
  }

  static int skipMark(byte[] text, int at) {
    return text[at] == (byte) 0xef && startsWith(text, at, 0xef, 0xbb, 0xbf) ? at + 3 : at;
  }

  static boolean startsWith(byte[] text, int from, int... prefix) {
    for (int at = 0; at < prefix.length; at++) {
      if (from + at >= text.length || text[from + at] != (byte) prefix[at]) {
        return false;
      }
    }
    return true;
  }

  static boolean contains(byte[] text, int from, int to, char wanted) {
    for (int at = from; at < to; at++) {
      if (text[at] == wanted) {
        return true;
      }
    }
    return false;
  }

  /** Returns the length of the well-formed character of two to four bytes at {@code at}, or 0. */
  static int characterLength(byte[] text, int at, int end) {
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

  static String string(byte[] text, int from, int to) {
    return new String(text, from, to - from, UTF_8);
  }
}
