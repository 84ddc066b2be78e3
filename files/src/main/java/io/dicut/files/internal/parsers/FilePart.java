package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.sketch.DicutException;
import java.io.Closeable;
import java.io.IOException;

/** One file whose layout is known. It can be read many times. */
public interface FilePart {
  /** One read through the file. It hands out batches in order, to whichever thread asks. */
  public interface Feed extends Closeable {
    /** Returns a filler for one thread. */
    Filler newFiller();

    /** Returns the share of the file that has been read. */
    double share() throws IOException;
  }

  /** Fills a batch with the next records and numbers it. Returns false at the end of the file. */
  public interface BatchSource {
    boolean fill(Batch batch) throws IOException;
  }

  /** One thread's batch, which it fills again and again. */
  public record Filler(Batch batch, BatchSource source) {
    /** Fills the batch, or returns false at the end of the file. */
    public boolean next() throws IOException {
      return source.fill(batch);
    }
  }

  RawFile raw();

  Feed open() throws IOException;

  /**
   * Returns the file and line number for a message. The argument counts from 0 at the first line
   * that is read.
   */
  String place(long line);

  /** Guesses the number of edges without reading them. */
  double guessEdges();

  DicutException unreadable(IOException cause);
}
