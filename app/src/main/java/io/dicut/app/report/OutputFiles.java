package io.dicut.app.report;

import io.dicut.sketch.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Checks the place of an output file before the work starts, so that a long run is not wasted. */
public final class OutputFiles {
  private OutputFiles() {}

  /**
   * Refuses a path that cannot be written, or that is the input itself.
   *
   * @param flag the flag that named the path
   * @param input the graph file, {@code -} for standard input, or null if a topic is read
   */
  public static void check(String flag, Path path, @Nullable String input) {
    Path folder = path.toAbsolutePath().getParent();
    boolean writable =
        Files.exists(path)
            ? Files.isWritable(path) && !Files.isDirectory(path)
            : folder != null && Files.isDirectory(folder) && Files.isWritable(folder);
    if (!writable) {
      throw new InvalidInputException(flag + ": cannot write to " + path);
    }
    if (input != null && overwrites(path, Path.of(input.equals("-") ? "/dev/stdin" : input))) {
      throw new InvalidInputException(flag + " would overwrite the graph file " + path);
    }
  }

  private static boolean overwrites(Path output, Path input) {
    try {
      // One terminal can be both the input and the output.
      return Files.isRegularFile(output) && Files.isSameFile(output, input);
    } catch (IOException e) {
      // The input does not exist, which its reader will report.
      return false;
    }
  }
}
