package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.Bytes;
import io.dicut.files.internal.bytes.TextFile;
import io.dicut.files.internal.parsers.Parser;
import io.dicut.sketch.InvalidInputException;
import java.util.Arrays;

/** The first whole lines of a file, from which its layout is worked out. */
public final class Head {
  private static final int MEASURED_BYTES = 1 << 14;

  /** The start of a line: its offset in the text, and its number from 1. */
  public record Line(int offset, int number) {}

  final byte[] text;

  /** Just past the last terminator. */
  final int end;

  private final String name;
  private final boolean whole;

  public Head(TextFile file) {
    name = file.raw().name();
    byte[] first = file.first(TextFile.HEAD_BYTES);
    whole = first.length < TextFile.HEAD_BYTES;
    text = Arrays.copyOf(first, first.length + Long.BYTES);
    if (whole) {
      text[first.length] = '\n';
    }
    end = Bytes.lastLineStart(text, text.length);
  }

  String name() {
    return name;
  }

  Line skip(int lines) {
    Line line = new Line(0, 1);
    while (line.number() <= lines && has(line)) {
      line = after(line);
    }
    return line;
  }

  boolean has(Line line) {
    return line.offset() < end;
  }

  Line after(Line line) {
    return after(line, Bytes.lineEnd(text, line.offset()));
  }

  Line after(Line line, int recordEnd) {
    int next = Bytes.nextLine(text, recordEnd, end);
    return new Line(next, line.number() + Bytes.lines(text, line.offset(), next));
  }

  /**
   * Returns the first line from {@code from} that is not blank and starts with none of the marks.
   */
  Line firstWithout(String marks, Line from) {
    Line line = from;
    while (has(line)) {
      byte first = text[Bytes.skipIndent(text, line.offset())];
      if (!Bytes.isLineEnd(first) && marks.indexOf(first) < 0) {
        break;
      }
      line = after(line);
    }
    return line;
  }

  /** Returns a line without its padding, or nothing if it is past the end. */
  String string(Line line) {
    if (!has(line)) {
      return "";
    }
    int from = Bytes.skipIndent(text, line.offset());
    return Bytes.string(text, from, Bytes.lineEnd(text, from)).strip();
  }

  public double bytesPerLine(Line from) {
    int to = Math.min(end, from.offset() + MEASURED_BYTES);
    return (to - from.offset() + 1.0) / (Bytes.lines(text, from.offset(), to) + 1);
  }

  /** Refuses a file that goes on past {@code line}, where the search for an edge ended. */
  void requireNothingAfter(Line line) {
    if (whole) {
      return;
    }
    throw refusal(
        line,
        TextFile.HEAD_BYTES - end > Parser.LONGEST_LINE
            ? Parser.TOO_LONG
            : "there is no edge in the first " + TextFile.HEAD_BYTES + " bytes");
  }

  InvalidInputException refusal(Line line, String cause) {
    return new InvalidInputException(name + ", line " + line.number() + ": " + cause);
  }
}
