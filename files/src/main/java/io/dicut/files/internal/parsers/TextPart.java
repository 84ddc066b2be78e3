package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TextFile;
import io.dicut.sketch.DicutException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A text file, from the place where its edges start.
 *
 * @param fillers shares a stream of the text among threads
 */
public record TextPart(
    TextFile text,
    int offset,
    int firstLine,
    double bytesPerLine,
    Function<InputStream, Supplier<Filler>> fillers)
    implements FilePart {
  @Override
  public RawFile raw() {
    return text.raw();
  }

  @Override
  public Feed open() throws IOException {
    FileChannel channel = text.raw().read();
    try {
      InputStream in = text.decode(channel);
      in.readNBytes(offset);
      Supplier<Filler> shared = fillers.apply(in);
      return new Feed() {
        @Override
        public Filler newFiller() {
          return shared.get();
        }

        @Override
        public double share() throws IOException {
          return Math.min(1, (double) channel.position() / Math.max(1, raw().size()));
        }

        @Override
        public void close() throws IOException {
          try (channel) {
            in.close();
          }
        }
      };
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public String place(long line) {
    return raw().name() + ", line " + (firstLine + line);
  }

  @Override
  public double guessEdges() {
    return raw().size() / bytesPerLine;
  }

  @Override
  public DicutException unreadable(IOException cause) {
    return text.unreadable(cause);
  }
}
