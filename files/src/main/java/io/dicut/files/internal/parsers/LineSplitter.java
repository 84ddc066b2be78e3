package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.text.Utf8;
import java.util.Arrays;

/** Splits one record at a time into trimmed fields, without copying. */
public final class LineSplitter implements TableRow {
  private final Dialect dialect;
  private final long delimiters;
  private byte[] text = {};
  private int[] spans = new int[32];
  private int count;
  private boolean broken;
  private boolean open;
  private boolean quotes;

  public LineSplitter(Dialect dialect) {
    this.dialect = dialect;
    delimiters = PlainLineScanner.eightOf(dialect.delimiter());
  }

  /**
   * Splits the record at {@code from}, and returns the position of its terminator. A record with a
   * broken quote ends with its first line, so that it takes no good line with it.
   *
   * @param end a position just past some terminator
   */
  public int split(byte[] text, int from, int end) {
    this.text = text;
    count = 0;
    broken = false;
    open = false;
    quotes = false;
    int limit = Math.min(end, from + ChunkParser.LONGEST_LINE);
    int at = Utf8.skipByteOrderMark(text, from);
    while (true) {
      at = skipPadding(at);
      if (dialect.isBlanks() && (TextBytes.isLineEnd(text[at]) || startsRemark(at))) {
        return TextBytes.lineEnd(text, at);
      }
      at = text[at] == '"' && dialect.quotes() ? quoted(at, limit) : bare(at);
      if (broken) {
        return TextBytes.lineEnd(text, from);
      }
      if (TextBytes.isLineEnd(text[at])) {
        return at;
      }
      at++;
    }
  }

  /** Tells whether a quote is not closed, or is followed by more of its field. */
  public boolean isBroken() {
    return broken;
  }

  boolean hasQuotes() {
    return quotes;
  }

  /** Tells whether more text might have closed the broken quote. */
  boolean isOpen() {
    return open;
  }

  public int count() {
    return count;
  }

  @Override
  public void fill(int column, Field field) {
    if (column < count) {
      unescape(column);
      // The batch validates names later, and its error says more about a wrong encoding.
      field.setCheckedName(text, from(column), to(column) - from(column));
    } else {
      field.setCheckedName(text, 0, 0);
    }
  }

  /** Returns a field, which is empty if the row is too short. */
  String cell(int column) {
    return column < count ? string(column) : "";
  }

  /** Returns the number of fields up to the last one that is not empty. */
  public int width() {
    int width = count;
    while (width > 0 && from(width - 1) == to(width - 1)) {
      width--;
    }
    return width;
  }

  int filled() {
    int filled = 0;
    for (int field = 0; field < count; field++) {
      filled += from(field) < to(field) ? 1 : 0;
    }
    return filled;
  }

  int from(int field) {
    return spans[3 * field];
  }

  int to(int field) {
    return spans[3 * field + 1];
  }

  public String string(int field) {
    String raw = TextBytes.string(text, from(field), to(field));
    return hasDoubledQuotes(field) ? raw.replace("\"\"", "\"") : raw;
  }

  /** Rewrites a field in place, so that a doubled quote becomes one. */
  void unescape(int field) {
    if (hasDoubledQuotes(field)) {
      int to = from(field);
      int at = to;
      while (at < to(field)) {
        byte next = text[at];
        text[to++] = next;
        at += next == '"' ? 2 : 1;
      }
      spans[3 * field + 1] = to;
      spans[3 * field + 2] = 0;
    }
  }

  private boolean hasDoubledQuotes(int field) {
    return spans[3 * field + 2] != 0;
  }

  private int bare(int from) {
    int at = PlainLineScanner.plainEnd(text, from, delimiters);
    while (!endsField(at)) {
      at = PlainLineScanner.plainEnd(text, at + 1, delimiters);
    }
    int to = at;
    while (to > from) {
      if (text[to - 1] == ' ' || text[to - 1] == '\t') {
        to--;
      } else if (to - 2 >= from && isNoBreakSpace(to - 2)) {
        to -= 2;
      } else {
        break;
      }
    }
    add(from, to, false);
    return at;
  }

  private int quoted(int quote, int limit) {
    quotes = true;
    boolean doubled = false;
    int at = quote + 1;
    while (at < limit && (dialect.spansLines() || !TextBytes.isLineEnd(text[at]))) {
      if (text[at] != '"') {
        at++;
      } else if (text[at + 1] == '"') {
        doubled = true;
        at += 2;
      } else {
        add(quote + 1, at, doubled);
        int after = dialect.isBlanks() ? at + 1 : skipPadding(at + 1);
        broken = !endsField(after);
        return after;
      }
    }
    broken = true;
    open = at >= limit;
    return at;
  }

  private boolean endsField(int at) {
    byte next = text[at];
    return next == dialect.delimiter()
        || TextBytes.isLineEnd(next)
        || (next == '\t' && dialect.isBlanks());
  }

  private int skipPadding(int from) {
    int at = from;
    while (true) {
      if (text[at] == ' ' || (text[at] == '\t' && dialect.delimiter() != '\t')) {
        at++;
      } else if (isNoBreakSpace(at)) {
        at += 2;
      } else {
        return at;
      }
    }
  }

  private boolean isNoBreakSpace(int at) {
    return text[at] == (byte) 0xc2 && text[at + 1] == (byte) 0xa0;
  }

  /**
   * Tells whether a trailing comment starts here: a # and a space, with no tab later in the line.
   */
  private boolean startsRemark(int at) {
    return text[at] == '#'
        && text[at + 1] == ' '
        && !TextBytes.contains(text, at, TextBytes.lineEnd(text, at), '\t');
  }

  private void add(int from, int to, boolean doubled) {
    if (3 * count + 3 > spans.length) {
      spans = Arrays.copyOf(spans, 2 * spans.length);
    }
    spans[3 * count] = from;
    spans[3 * count + 1] = to;
    spans[3 * count + 2] = doubled ? 1 : 0;
    count++;
  }
}
