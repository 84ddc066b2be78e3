package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;

/** Turns the records of a chunk into edges. One for each thread. */
public abstract class ChunkParser {
  /** The most bytes in a line, or in a record whose quotes span lines. */
  public static final int LONGEST_LINE = 1 << 18;

  public static final String TOO_LONG = "the line is longer than " + LONGEST_LINE + " bytes";

  private static final byte DOS_END_OF_FILE = 0x1a;

  public final void parse(Batch batch) {
    byte[] text = batch.text;
    int at = plainLines(batch, 0);
    while (at < batch.end) {
      int end = recordEnd(text, at, batch.end);
      if (end - at > LONGEST_LINE) {
        batch.refuse(TOO_LONG);
        return;
      }
      int next = TextBytes.nextLine(text, end, batch.end);
      int lines = maySpanLines() ? TextBytes.lines(text, at, next) : 1;
      int first = TextBytes.skipIndent(text, at);
      if (first < end && !(text[first] == DOS_END_OF_FILE && first + 1 == end)) {
        try {
          read(batch, at, end);
        } catch (BadRecordException bad) {
          batch.reject(
              bad.reworded(
                  bad.getMessage() + ": " + Text.quote(TextBytes.string(text, first, end))));
        }
      }
      batch.lines += lines;
      at = plainLines(batch, next);
    }
  }

  /** Returns where to cut text that ends in a terminator, so that no record is split. */
  int cut(byte[] text, int end) {
    return end;
  }

  /** Reads as many lines as the fast path can, and returns where the next line starts. */
  int plainLines(Batch batch, int at) {
    return at;
  }

  /** Returns the position of the terminator of the record that starts at {@code at}. */
  int recordEnd(byte[] text, int at, int end) {
    return TextBytes.lineEnd(text, at);
  }

  /** Tells whether the record that {@link #recordEnd} was last asked about may hold line breaks. */
  boolean maySpanLines() {
    return false;
  }

  /** Reads the record that {@link #recordEnd} was last asked about. It is not blank. */
  abstract void read(Batch batch, int from, int to);
}
