package io.dicut.serdes.internal.text;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Utf8;
import java.util.Arrays;
import java.util.HexFormat;

/** Splits one line of delimited text into columns. */
public final class TextReader {
  public static final String NOT_A_LINE =
      "is neither one line of UTF-8 text, nor JSON, nor framed Avro or Protobuf; for another binary format, name a serde class";

  /** By priority: the first that a line has outside quotes is its delimiter. */
  private static final byte[] DELIMITERS = {'\t', ',', ';', '|', ' '};

  private static final int ANY_DELIMITER = (1 << DELIMITERS.length) - 1;
  private static final int QUOTE = 1 << 5;
  private static final int CONTROL = 1 << 6;
  private static final int NON_ASCII = 1 << 7;
  private static final int[] CLASSES = classes();

  private TextReader() {}

  private static int[] classes() {
    int[] classes = new int[256];
    Arrays.fill(classes, 0, ' ', CONTROL);
    Arrays.fill(classes, 0x80, 0x100, NON_ASCII);
    classes[0x7F] = CONTROL;
    classes['"'] = QUOTE;
    for (int i = 0; i < DELIMITERS.length; i++) {
      classes[DELIMITERS[i]] = 1 << i;
    }
    return classes;
  }

  public static boolean isLine(byte[] bytes) {
    int end = end(bytes, 0);
    return isText(classesIn(bytes, 0, end), bytes, 0, end);
  }

  /** Fills the root's columns, or the root itself if it has none. Returns false for a comment. */
  public static boolean read(byte[] bytes, Field root) {
    int start = skipSpaces(bytes, Utf8.skipByteOrderMark(bytes, 0), bytes.length);
    int end = end(bytes, start);
    int seen = classesIn(bytes, start, end);
    if (!isText(seen, bytes, start, end)) {
      throw new BadRecordException(
          "the data (0x"
              + HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 8))
              + (bytes.length > 8 ? "...) " : ") ")
              + NOT_A_LINE);
    }
    if (root.isLeaf()) {
      boolean quoted =
          start < end && bytes[start] == '"' && closingQuote(bytes, start, end) == end - 1;
      setColumn(root, bytes, start, end, quoted);
      return true;
    }
    if (isComment(bytes, start, end)) {
      return false;
    }
    int delimiters =
        (seen & QUOTE) == 0 ? seen & ANY_DELIMITER : delimitersOutsideQuotes(bytes, start, end);
    byte delimiter = DELIMITERS[delimiters == 0 ? 0 : Integer.numberOfTrailingZeros(delimiters)];
    root.setContainer(Content.COLUMNS, split(bytes, start, end, delimiter, root));
    return true;
  }

  private static int end(byte[] bytes, int start) {
    int end = bytes.length;
    while (end > start
        && (bytes[end - 1] == '\n' || bytes[end - 1] == '\r' || bytes[end - 1] == ' ')) {
      end--;
    }
    return end;
  }

  private static int classesIn(byte[] bytes, int start, int end) {
    int seen = 0;
    for (int at = start; at < end; at++) {
      seen |= CLASSES[bytes[at] & 0xFF];
    }
    return seen;
  }

  private static boolean isText(int seen, byte[] bytes, int start, int end) {
    return (seen & CONTROL) == 0 && ((seen & NON_ASCII) == 0 || Utf8.isValid(bytes, start, end));
  }

  /** Only with a space after the mark: {@code #tag} and {@code %C3%85land} are names. */
  private static boolean isComment(byte[] bytes, int start, int end) {
    return start < end
        && (bytes[start] == '#' || bytes[start] == '%')
        && (start + 1 == end || bytes[start + 1] == ' ');
  }

  private static int delimitersOutsideQuotes(byte[] bytes, int start, int end) {
    int seen = 0;
    boolean mayOpen = true;
    int at = start;
    while (at < end) {
      int closing = mayOpen && bytes[at] == '"' ? closingQuote(bytes, at, end) : -1;
      int delimiter = CLASSES[bytes[at] & 0xFF] & ANY_DELIMITER;
      seen |= delimiter;
      mayOpen = delimiter != 0;
      at = Math.max(at, closing) + 1;
    }
    return seen;
  }

  /** Returns the number of columns. */
  private static int split(byte[] bytes, int start, int end, byte delimiter, Field root) {
    int columns = 0;
    int at = start;
    do {
      int from = skipSpaces(bytes, at, end);
      boolean quoted = from < end && bytes[from] == '"';
      int to;
      if (quoted) {
        to = closingQuote(bytes, from, end) + 1;
        at = delimiter == ' ' ? to : skipSpaces(bytes, to, end);
        if (to == 0 || (at < end && bytes[at] != delimiter)) {
          throw new BadRecordException(
              "column " + (columns + 1) + " of the text opens a quote, but does not end with one");
        }
      } else {
        at = ByteWords.indexOf(bytes, from, end, delimiter);
        to = at;
        while (to > from && bytes[to - 1] == ' ') {
          to--;
        }
      }
      Field column = root.childAt(columns++);
      if (column != null) {
        setColumn(column, bytes, from, to, quoted);
      }
    } while (at++ < end);
    return columns;
  }

  private static int skipSpaces(byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && bytes[at] == ' ') {
      at++;
    }
    return at;
  }

  /** The place of the quote that closes the one at {@code opening}, or -1. Two stand for one. */
  private static int closingQuote(byte[] bytes, int opening, int end) {
    int at = opening + 1;
    while (at < end) {
      if (bytes[at] != '"') {
        at++;
      } else if (at + 1 < end && bytes[at + 1] == '"') {
        at += 2;
      } else {
        return at;
      }
    }
    return -1;
  }

  private static void setColumn(Field column, byte[] bytes, int from, int to, boolean quoted) {
    if (!quoted) {
      column.setCheckedName(bytes, from, to - from);
      return;
    }
    byte[] name = column.buffer(Math.min(to - from, Limits.NAME_BYTES + 1));
    int length = 0;
    for (int at = from + 1;
        at < to - 1 && length <= Limits.NAME_BYTES;
        at += bytes[at] == '"' ? 2 : 1) {
      name[length++] = bytes[at];
    }
    column.setName(name, 0, length);
  }
}
