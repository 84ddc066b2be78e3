package io.dicut.files.internal.engine;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TextFile;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.files.internal.layouts.Head;
import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.layouts.Layouts;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.Chunks;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A graph file whose compression, encoding and layout are known. It can be read many times. */
public final class GraphFile implements AutoCloseable {
  private final TextFile text;
  private final Layout layout;
  private final EdgeKeys keys;
  private final double bytesPerLine;
  private final boolean skipBadLines;
  private final List<String> notes = new ArrayList<>();
  private Scan.@Nullable Totals firstReading;

  private GraphFile(RawFile raw, FileOptions options, boolean skipBadLines) {
    this.skipBadLines = skipBadLines;
    keys = new EdgeKeys(options.multiEdges());
    text = TextFile.of(raw, options.encoding(), notes);
    Head head = new Head(text);
    layout = Layouts.detect(head, options, notes);
    bytesPerLine = head.bytesPerLine(layout.start());
  }

  /**
   * Opens a file, or standard input for {@code -}. A pipe is copied to a temporary file, which
   * {@link #close} removes.
   */
  public static GraphFile open(String pathOrDash, FileOptions options, boolean skipBadLines) {
    RawFile raw = RawFile.open(pathOrDash);
    try {
      return new GraphFile(raw, options, skipBadLines);
    } catch (RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  /** Returns what a user should know of how the file is read. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /**
   * Gives every edge, loops too, in the order of the file and on this thread. If the file proves
   * bad, the edges before the fault may have been given already.
   *
   * @param progress hears the share of the file that is read
   */
  public ReadCounts read(KeyedEdgeSink sink, DoubleConsumer progress) {
    Consumer<Batch> giver =
        batch -> {
          for (int edge = 0; edge < batch.size(); edge++) {
            String source = batch.sourceName(edge);
            String target = batch.targetName(edge);
            sink.edge(keys.key(source, target, batch.firstOrdinal + edge), source, target);
          }
        };
    return scan(1, Chunks.USUAL_BYTES, () -> giver, progress);
  }

  @Override
  public void close() {
    text.raw().close();
  }

  /** Guesses the number of edges from the size of the file and the length of its first lines. */
  double guessEdges() {
    return text.raw().size() / bytesPerLine;
  }

  /** Returns what every reading so far has met. There must have been one. */
  ReadCounts counts() {
    return Objects.requireNonNull(firstReading).counts();
  }

  EdgeKeys keys() {
    return keys;
  }

  ReadCounts scan(
      int threads, int chunkBytes, Supplier<Consumer<Batch>> consumers, DoubleConsumer progress) {
    Scan.Totals totals =
        new Scan(text, layout, skipBadLines, progress).run(threads, chunkBytes, consumers);
    if (firstReading != null && !firstReading.matches(totals)) {
      throw text.raw().changed();
    }
    firstReading = totals;
    return totals.counts();
  }
}
