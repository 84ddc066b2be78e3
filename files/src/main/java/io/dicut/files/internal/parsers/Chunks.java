package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import java.util.function.Supplier;

/** Cuts text into chunks of whole records, and hands them out in order to whichever thread asks. */
public final class Chunks {
  /** Small enough for a core's cache, and large enough that threads seldom wait for their turn. */
  public static final int USUAL_BYTES = 1 << 18;

  // The most text that is carried to the next chunk: a record with an open
  // quote, and then an unfinished line.
  private static final int MOST_CARRIED = 2 * (ChunkParser.LONGEST_LINE + 1);

  private final InputStream in;
  private final int chunkBytes;
  private final byte[] carried;
  private int carriedLength;
  private long handedOut;
  private boolean ended;

  /** Returns a function that shares a stream among threads, each with its own parser. */
  public static Function<InputStream, Supplier<FilePart.Filler>> parsedBy(
      Supplier<ChunkParser> parsers, int chunkBytes) {
    return in -> {
      Chunks chunks = new Chunks(in, chunkBytes);
      return () -> chunks.newFiller(parsers.get());
    };
  }

  private FilePart.Filler newFiller(ChunkParser parser) {
    return new FilePart.Filler(
        new Batch(capacity()),
        batch -> {
          boolean filled = next(batch, parser);
          if (filled) {
            parser.parse(batch);
          }
          return filled;
        });
  }

  private Chunks(InputStream in, int chunkBytes) {
    this.in = in;
    this.chunkBytes = chunkBytes;
    carried = new byte[capacity()];
  }

  private int capacity() {
    return MOST_CARRIED + chunkBytes;
  }

  /** Reads the next chunk into {@code batch}, or returns false at the end of the file. */
  private synchronized boolean next(Batch batch, ChunkParser parser) throws IOException {
    if (ended) {
      return false;
    }
    batch.clear();
    batch.index = handedOut++;
    byte[] text = batch.text;
    System.arraycopy(carried, 0, text, 0, carriedLength);
    int length = carriedLength;
    int cut = 0;
    while (cut == 0) {
      // Should the read fail, no other thread may go on from the middle of the text.
      ended = true;
      int read = length > MOST_CARRIED ? 0 : in.readNBytes(text, length, chunkBytes);
      length += read;
      if (read < chunkBytes) {
        // A line that is too long also ends here, and the parser refuses it.
        text[length] = '\n';
        batch.end = length + 1;
        return true;
      }
      ended = false;
      // A last CR may be the first half of CR LF.
      cut =
          parser.cut(
              text, TextBytes.lastLineStart(text, text[length - 1] == '\r' ? length - 1 : length));
    }
    carriedLength = length - cut;
    System.arraycopy(text, cut, carried, 0, carriedLength);
    batch.end = cut;
    return true;
  }
}
