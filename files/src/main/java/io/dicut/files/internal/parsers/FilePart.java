package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.sketch.DicutException;
import java.io.Closeable;
import java.io.IOException;

/** One file whose layout is known. It can be read many times. */
public interface FilePart {
  /** One reading, which hands out batches in order to whichever thread asks. */
  public interface Feed extends Closeable {
    /** Returns one thread's way into this reading. */
    Filler newFiller();

    /** Returns the share of the file that has been read. */
    double share() throws IOException;
  }

  /** Fills one thread's batch again and again. */
  public interface Filler {
    Batch batch();

    /** Fills and numbers the batch, or tells that there is no more. */
    boolean next() throws IOException;
  }

  RawFile raw();

  Feed open() throws IOException;

  /** Names the place of a line or row, counted from 0 at the first that is read. */
  String place(long line);

  /** Guesses the number of edges without reading them. */
  double guessEdges();

  DicutException unreadable(IOException cause);
}
