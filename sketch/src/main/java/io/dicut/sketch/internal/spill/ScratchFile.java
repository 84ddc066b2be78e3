package io.dicut.sketch.internal.spill;

import io.dicut.sketch.DicutException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * An append-only temporary file. It is unlinked as soon as it is open, so not even a crash leaves
 * it behind.
 */
public final class ScratchFile implements AutoCloseable {
  private @Nullable FileChannel file;
  private long size;

  public long size() {
    return size;
  }

  /** Writes what remains of a buffer, and returns where that starts. */
  public long append(ByteBuffer bytes) {
    long start = size;
    try {
      while (bytes.hasRemaining()) {
        size += file().write(bytes, size);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return start;
  }

  /** Fills what remains of a buffer. */
  public void read(long position, ByteBuffer into) {
    try {
      for (long at = position; into.hasRemaining(); ) {
        int count = file().read(into, at);
        if (count < 0) {
          throw new EOFException();
        }
        at += count;
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Maps a range, which stays readable after {@link #close}. */
  ByteBuffer map(long position, long length) {
    try {
      return file().map(FileChannel.MapMode.READ_ONLY, position, length);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("dicut-sweep", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }

  private static DicutException failure(IOException cause) {
    return Thread.currentThread().isInterrupted()
        ? new DicutException("interrupted", cause)
        : new DicutException(
            "a sweep cannot use the temporary folder "
                + System.getProperty("java.io.tmpdir")
                + " ("
                + cause
                + "); name one with more room, as in DICUT_OPTS=-Djava.io.tmpdir=/data",
            cause);
  }
}
