package io.dicut.files.internal.engine;

import io.dicut.files.internal.bytes.Folder;
import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.layouts.Layouts;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.Chunks;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.doubts.Doubt;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A graph file or folder whose compression, encoding and layout are known. It can be read many
 * times.
 */
public final class GraphFile implements AutoCloseable {
  private final List<RawFile> files;
  private final Layout layout;
  private final FileOptions options;
  private final boolean skipBadLines;
  private final String seeInspect;
  private final List<Doubt> doubts = new ArrayList<>();
  private Scan.@Nullable Totals firstReading;

  private GraphFile(
      String name, List<RawFile> files, FileOptions options, boolean skipBadLines, int chunkBytes) {
    this.files = files;
    this.options = options;
    this.skipBadLines = skipBadLines;
    seeInspect = "; 'dicut inspect " + Text.printable(name) + "' shows how it is read";
    layout = new Layouts(options, chunkBytes, doubts).detect(files);
  }

  /**
   * Opens a file, a folder of parts, or standard input for {@code -}. A pipe is copied to a
   * temporary file, which {@link #close} removes.
   */
  public static GraphFile open(String pathOrDash, FileOptions options, boolean skipBadLines) {
    return open(pathOrDash, options, skipBadLines, Chunks.USUAL_BYTES);
  }

  static GraphFile open(
      String pathOrDash, FileOptions options, boolean skipBadLines, int chunkBytes) {
    List<RawFile> files = Folder.partsOf(pathOrDash);
    try {
      GraphFile file = new GraphFile(pathOrDash, files, options, skipBadLines, chunkBytes);
      for (Doubt doubt : file.doubts) {
        if (doubt.level() == Doubt.Level.REFUSAL) {
          throw new InvalidInputException(
              files.get(0).name() + ": " + doubt.text() + file.seeInspect);
        }
      }
      return file;
    } catch (RuntimeException e) {
      files.forEach(RawFile::close);
      throw e;
    }
  }

  /**
   * Opens files that {@link #open} would refuse for what their rows hold, in order to show those.
   */
  static GraphFile openAsItIs(String name, List<RawFile> files, FileOptions options) {
    return new GraphFile(name, files, options, true, Chunks.USUAL_BYTES);
  }

  /** Returns what a user should know of how the file is read, though it leaves no doubt. */
  public List<String> notes() {
    return doubts().filter(doubt -> doubt.level() == Doubt.Level.NOTE).map(Doubt::text).toList();
  }

  /**
   * Returns the doubts that belong in a result with this estimate. Some arise only from a reading.
   */
  public List<String> warnings(double estimate) {
    return doubts().filter(doubt -> doubt.warns(estimate)).map(Doubt::text).toList();
  }

  Stream<Doubt> doubts() {
    return Stream.concat(
            doubts.stream(), firstReading == null ? Stream.of() : counts().doubts().stream())
        .distinct();
  }

  /**
   * Gives every edge and delete, loops too, in the order of the file and on this thread. If the
   * file proves bad, those before the fault may have been given already.
   *
   * @param progress hears the share of the file that is read
   */
  public ReadCounts read(KeyedEdgeSink sink, DoubleConsumer progress) {
    EdgeKeys keys = keys();
    Consumer<Batch> giver =
        batch -> {
          for (int edge = 0; edge < batch.size(); edge++) {
            String source = batch.sourceName(edge);
            String target = batch.targetName(edge);
            byte[] key = keys.key(source, target, batch.firstOrdinal + edge);
            if (batch.isDelete(edge)) {
              sink.deletes().accept(key);
            } else {
              sink.edges().edge(key, source, target, batch.weight(edge));
            }
          }
        };
    return scan(1, () -> giver, progress);
  }

  @Override
  public void close() {
    files.forEach(RawFile::close);
  }

  /** Guesses the number of edges from the sizes of the files and the length of the first lines. */
  double guessEdges() {
    return layout.parts().stream().mapToDouble(FilePart::guessEdges).sum();
  }

  /** Returns what every reading so far has met. There must have been one. */
  public ReadCounts counts() {
    return Objects.requireNonNull(firstReading).counts();
  }

  public boolean isWeighted() {
    return options.weightColumn() != null;
  }

  EdgeKeys keys() {
    return new EdgeKeys(options.multiEdges());
  }

  Layout layout() {
    return layout;
  }

  /** Tells whether a line may undo an earlier one, so that their order matters. */
  boolean isChangelog() {
    return !options.deletes().isEmpty();
  }

  ReadCounts scan(int threads, Supplier<Consumer<Batch>> consumers, DoubleConsumer progress) {
    Scan.Totals totals =
        new Scan(layout.parts(), new Ledger(layout, skipBadLines, seeInspect), progress)
            .run(threads, consumers);
    if (firstReading != null && !firstReading.matches(totals)) {
      throw files.get(0).changed();
    }
    firstReading = totals;
    return totals.counts();
  }
}
