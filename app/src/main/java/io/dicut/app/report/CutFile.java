package io.dicut.app.report;

import io.dicut.sketch.Cut;
import io.dicut.sketch.DicutException;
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

  public CutFile(Path path, @Nullable String input) {
    this.path = path;
    OutputFiles.check("--cut-out", path, input);
  }

  public void write(Cut cut) {
    try (Writer out = Files.newBufferedWriter(path)) {
      out.write("vertex,side\n");
      for (int from = 0; from < cut.size(); from += ROWS_AT_ONCE) {
        // Looking up a sweep's names is slow, since they lie scattered, so use all cores.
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
}
