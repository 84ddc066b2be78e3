package io.dicut.files.internal.engine;

import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.dicut.files.internal.bytes.Folder;
import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TableFolders;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.layouts.LayoutDetector;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.Chunks;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
  private final EdgeKeys keys;
  private final boolean skipBadLines;
  private final String seeInspect;
  private final List<Warning> doubts = new ArrayList<>();
  private ParallelScan.@Nullable Totals firstReading;

  private GraphFile(
      String name, List<RawFile> files, FileOptions options, boolean skipBadLines, int chunkBytes) {
    this.files = files;
    this.options = options;
    keys = new EdgeKeys(options.multiEdges());
    this.skipBadLines = skipBadLines;
    seeInspect = "; 'dicut inspect " + Text.printable(name) + "' shows how it is read";
    layout = new LayoutDetector(options, chunkBytes, doubts).detect(files);
    if (!files.get(0).isSpooled() && layout.format().equals("Parquet")) {
      // A folder inside a table has been refused already. One file is the user's own choice.
      TableFolders.enclosing(files.get(0).path())
          .ifPresent(cause -> doubts.add(WarningCode.TABLE_PART.warning(cause)));
    }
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
      for (Warning doubt : file.doubts) {
        if (doubt.level() == Warning.Level.REFUSAL) {
          throw new InvalidInputException(
              files.get(0).name() + ": " + doubt.print() + file.seeInspect);
        }
      }
      return file;
    } catch (RuntimeException e) {
      files.forEach(RawFile::close);
      throw e;
    }
  }

  /** Opens files even if {@link #open} would refuse their rows, so that those rows can be shown. */
  static GraphFile openAsItIs(String name, List<RawFile> files, FileOptions options) {
    return new GraphFile(name, files, options, true, Chunks.USUAL_BYTES);
  }

  /** Returns notes on how the file is read. Unlike warnings, they cast no doubt on the result. */
  public List<String> notes() {
    return doubts()
        .filter(doubt -> doubt.level() == Warning.Level.NOTE)
        .map(Warning::print)
        .toList();
  }

  /**
   * Returns the warnings for a result with this estimate. Some are known only after the file has
   * been read.
   */
  public List<Warning> warnings(double estimate) {
    return doubts().filter(doubt -> doubt.warns(estimate)).toList();
  }

  Stream<Warning> doubts() {
    return Stream.concat(
            doubts.stream(), firstReading == null ? Stream.of() : counts().doubts().stream())
        .filter(doubt -> !options.rules().ignores(doubt))
        .distinct();
  }

  /**
   * Sends every edge, loop and delete to {@code sink}, in file order and on this thread. If the
   * file turns out to be bad, those before the error may have been sent already.
   *
   * @param progress is told the share of the file that has been read
   */
  public ReadCounts read(KeyedEdgeSink sink, DoubleConsumer progress) {

    Consumer<Batch> sender =
        batch -> {
          for (int edge = 0; edge < batch.size(); edge++) {
            byte[] key = keys.key(batch, edge);
            if (batch.isDelete(edge)) {
              sink.deletes().accept(key);
            } else {
              if (batch.details.time(edge) != Change.NO_TIME) {
                sink.times().accept(batch.details.time(edge));
              }
              sink.edges()
                  .edge(key, batch.sourceName(edge), batch.targetName(edge), batch.weight(edge));
            }
          }
        };
    return scan(1, () -> sender, progress);
  }

  @Override
  public void close() {
    files.forEach(RawFile::close);
  }

  /** Guesses the number of edges from the sizes of the files and the length of the first lines. */
  double guessEdges() {
    return layout.parts().stream().mapToDouble(FilePart::guessEdges).sum();
  }

  /**
   * Returns the counts, which are the same for every reading. The file must have been read once.
   */
  public ReadCounts counts() {
    return Objects.requireNonNull(firstReading).counts();
  }

  public boolean isWeighted() {
    return options.rules().weight() != null;
  }

  public RowRules rules() {
    return options.rules();
  }

  /**
   * Returns a short hash of this file's bytes and rules, if its keys contain line numbers and so
   * could collide with another file's. Other keys mean the same in every file, and need none.
   */
  public Optional<String> digest() {
    if (!options.multiEdges()) {
      return Optional.empty();
    }
    HashStream64 hash = Hashing.komihash5_0().hashStream().putString(options.rules().toString());
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    for (RawFile file : files) {
      hash.putString(file.folders().toString());
      try (FileChannel channel = file.read()) {
        while (channel.read(buffer.clear()) >= 0) {
          hash.putBytes(buffer.array(), 0, buffer.position());
        }
      } catch (IOException e) {
        throw layout.parts().get(0).unreadable(e);
      }
    }
    return Optional.of(Long.toUnsignedString(hash.getAsLong(), Character.MAX_RADIX));
  }

  /** Returns the record key of an entry of a batch. */
  public byte[] key(Batch batch, int edge) {
    return keys.key(batch, edge);
  }

  /** Returns the id of an entry of a batch. */
  public long id(Batch batch, int edge) {
    return keys.id(batch, edge);
  }

  EdgeKeys keys() {
    return keys;
  }

  Layout layout() {
    return layout;
  }

  /** Tells whether a line may undo an earlier one, so that their order matters. */
  public boolean isChangelog() {
    return options.rules().isChangelog() || (layout.changeEvents() && !options.multiEdges());
  }

  /**
   * Reads the whole file, and gives each thread a consumer of its own. With one thread, batches
   * come in order.
   */
  public ReadCounts scan(
      int threads, Supplier<Consumer<Batch>> consumers, DoubleConsumer progress) {
    ParallelScan.Totals totals =
        new ParallelScan(
                layout.parts(),
                options.rules().excluded(),
                new ChunkTally(
                    layout, options.multiEdges() && isWeighted(), skipBadLines, seeInspect),
                progress)
            .run(threads, consumers);
    if (firstReading != null && !firstReading.matches(totals)) {
      throw files.get(0).changed();
    }
    firstReading = totals;
    return totals.counts();
  }
}
