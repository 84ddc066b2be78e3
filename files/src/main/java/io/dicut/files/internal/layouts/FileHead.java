package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.files.internal.bytes.TextFile;
import io.dicut.files.internal.parsers.ChunkParser;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.files.internal.parsers.TextPart;
import io.dicut.sketch.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first whole lines of a file, from which its layout is worked out. */
public final class FileHead {
  private static final int MEASURED_BYTES = 1 << 14;

  /** The start of a line: its offset in the text, and its number from 1. */
  public record Line(int offset, int number) {}

  final byte[] text;

  /** Just past the last terminator. */
  final int end;

  private final List<TextFile> files;
  private final boolean whole;

  /**
   * Reads the first lines of the first file, and of later files while there is room. A repeated
   * header is dropped.
   */
  FileHead(List<TextFile> files) {
    this.files = files;
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    byte[] top = {};
    for (int at = 0; at < files.size() && lines.size() < TextFile.HEAD_BYTES; at++) {
      byte[] first = files.get(at).first(TextFile.HEAD_BYTES);
      int repeated =
          top.length > 0
                  && Arrays.mismatch(top, first) == top.length
                  && TextBytes.isLineEnd(first[top.length])
              ? top.length
              : 0;
      lines.write(first, repeated, first.length - repeated);
      if (first.length < TextFile.HEAD_BYTES) {
        lines.write('\n');
      }
      top = at == 0 && files.size() > 1 ? firstLine(first) : top;
    }
    whole = lines.size() < TextFile.HEAD_BYTES;
    text = Arrays.copyOf(lines.toByteArray(), lines.size() + Long.BYTES);
    end = TextBytes.lastLineStart(text, text.length);
  }

  private static byte[] firstLine(byte[] bytes) {
    int length = 0;
    while (length < bytes.length && !TextBytes.isLineEnd(bytes[length])) {
      length++;
    }
    return Arrays.copyOf(bytes, length);
  }

  /** Tells whether these are all the lines. */
  boolean isWhole() {
    return whole;
  }

  /** Returns the head of each file separately. Heads are large, so the stream reads them lazily. */
  Stream<FileHead> ofEachFile() {
    return files.size() == 1
        ? Stream.of(this)
        : files.stream().map(file -> new FileHead(List.of(file)));
  }

  List<RawFile> files() {
    return files.stream().map(TextFile::raw).toList();
  }

  /**
   * Returns the files as parts to read.
   *
   * @param start where the edges start, if there is one file
   * @param startIn finds that in the head of one file among several
   * @param fillers gives the readers of each file
   */
  List<FilePart> parts(
      Line start,
      Function<FileHead, Line> startIn,
      IntFunction<Function<InputStream, Supplier<FilePart.Filler>>> fillers) {
    double bytesPerLine = bytesPerLine(start);
    List<Line> starts = files.size() == 1 ? List.of(start) : ofEachFile().map(startIn).toList();
    return IntStream.range(0, files.size())
        .<FilePart>mapToObj(
            at ->
                new TextPart(
                    files.get(at),
                    starts.get(at).offset(),
                    starts.get(at).number(),
                    bytesPerLine,
                    fillers.apply(at)))
        .toList();
  }

  /**
   * Returns the only part, for a format that declares its size and so cannot be split over files.
   */
  List<FilePart> onlyPart(Line start, Function<InputStream, Supplier<FilePart.Filler>> fillers) {
    if (files.size() > 1) {
      throw new InvalidInputException(
          name() + " declares a graph of its own, so it is no part of a folder; name one file");
    }
    return parts(start, head -> start, file -> fillers);
  }

  String name() {
    return files.get(0).raw().name();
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
    return after(line, TextBytes.lineEnd(text, line.offset()));
  }

  Line after(Line line, int recordEnd) {
    int next = TextBytes.nextLine(text, recordEnd, end);
    return new Line(next, line.number() + TextBytes.lines(text, line.offset(), next));
  }

  /**
   * Returns the first line from {@code from} that is not blank and starts with none of the marks.
   */
  Line firstWithout(String marks, Line from) {
    Line line = from;
    while (has(line)) {
      byte first = text[TextBytes.skipIndent(text, line.offset())];
      if (!TextBytes.isLineEnd(first) && marks.indexOf(first) < 0) {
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
    int from = TextBytes.skipIndent(text, line.offset());
    return TextBytes.string(text, from, TextBytes.lineEnd(text, from)).strip();
  }

  private double bytesPerLine(Line from) {
    int to = Math.min(end, from.offset() + MEASURED_BYTES);
    return (to - from.offset() + 1.0) / (TextBytes.lines(text, from.offset(), to) + 1);
  }

  /** Refuses a file whose head holds no edge, unless the head is the whole file. */
  void requireNothingAfter(Line line) {
    if (whole) {
      return;
    }
    throw refusal(
        line,
        TextFile.HEAD_BYTES - end > ChunkParser.LONGEST_LINE
            ? ChunkParser.TOO_LONG
            : "there is no edge in the first " + TextFile.HEAD_BYTES + " bytes");
  }

  InvalidInputException refusal(Line line, String cause) {
    return new InvalidInputException(name() + ", line " + line.number() + ": " + cause);
  }
}
