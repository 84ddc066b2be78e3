package io.dicut.app.report;

import io.dicut.sketch.Cut;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The file that {@code --cut-out} names: CSV with the columns vertex and side. */
public final class CutFile {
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
      for (int vertex = 0; vertex < cut.size(); vertex++) {
        out.write(Csv.text(cut.name(vertex)) + (cut.isSource(vertex) ? ",source\n" : ",sink\n"));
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
