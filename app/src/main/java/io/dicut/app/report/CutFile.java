package io.dicut.app.report;

import io.dicut.sketch.Cut;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.result.Results;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The file that {@code --cut-out} names: CSV with the columns vertex and side. */
public final class CutFile {
  private static final int ROWS_AT_ONCE = 1 << 12;

  private final Path path;

  /** Refuses a place that cannot be written now, not after a long run. */
  public CutFile(Path path, @Nullable String input) {
    this.path = path;
    Path folder = path.toAbsolutePath().getParent();
    boolean writable =
        Files.exists(path)
            ? Files.isWritable(path) && !Files.isDirectory(path)
            : folder != null && Files.isDirectory(folder) && Files.isWritable(folder);
    if (!writable) {
      throw new InvalidInputException("--cut-out: cannot write to " + path);
    }
    if (input != null && isSame(path, Path.of(input))) {
      throw new InvalidInputException("--cut-out would overwrite the graph file " + path);
    }
  }

  public void write(Cut cut) {
    try (Writer out = Files.newBufferedWriter(path)) {
      out.write("vertex,side\n");
      for (int from = 0; from < cut.size(); from += ROWS_AT_ONCE) {
        // A sweep's names lie scattered, and several cores find them sooner.
        out.write(
            IntStream.range(from, Math.min(cut.size(), from + ROWS_AT_ONCE))
                .parallel()
                .mapToObj(
                    vertex ->
                        Csv.text(cut.name(vertex))
                            + ','
                            + Results.side(cut.isSource(vertex))
                            + '\n')
                .collect(Collectors.joining()));
      }
    } catch (IOException e) {
      throw new DicutException("cannot write the cut to " + path + ": " + e.getMessage(), e);
    }
  }

  private static boolean isSame(Path first, Path second) {
    try {
      return Files.isSameFile(first, second);
    } catch (IOException e) {
      // One of them does not exist.
      return false;
    }
  }
}
