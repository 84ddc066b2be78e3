package io.dicut.files.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Utf8;

/** Finds lines and characters in UTF-8 text. A line ends in LF, CR or CR LF. */
public final class TextBytes {
  private TextBytes() {}

  public static boolean isLineEnd(byte next) {
    return next == '\n' || next == '\r';
  }

  /** Returns where the line's terminator stands. The text must hold one. */
  public static int lineEnd(byte[] text, int from) {
    int at = from;
    while (!isLineEnd(text[at])) {
      at++;
    }
    return at;
  }

  public static int nextLine(byte[] text, int lineEnd, int end) {
    boolean pair = text[lineEnd] == '\r' && lineEnd + 1 < end && text[lineEnd + 1] == '\n';
    return lineEnd + (pair ? 2 : 1);
  }

  /** Returns the position after the last terminator before {@code end}, or 0. */
  public static int lastLineStart(byte[] text, int end) {
    int at = end;
    while (at > 0 && !isLineEnd(text[at - 1])) {
      at--;
    }
    return at;
  }

  /** Counts the terminators from {@code from} up to {@code to}. */
  public static int lines(byte[] text, int from, int to) {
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
  public static int skipIndent(byte[] text, int from) {
    int at = Utf8.skipByteOrderMark(text, from);
    while (text[at] == ' ' || text[at] == '\t') {
      at++;
    }
    return at;
  }

  public static boolean contains(byte[] text, int from, int to, char wanted) {
    return ByteWords.indexOf(text, from, to, (byte) wanted) < to;
  }

  public static String string(byte[] text, int from, int to) {
    return new String(text, from, to - from, UTF_8);
  }
}
