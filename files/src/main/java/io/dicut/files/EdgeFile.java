package io.dicut.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.KeyedEdgeSink;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.sketch.EdgeSource;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A graph file, or a folder of parts, as an {@link EdgeSource}. It is read as {@code dicut
 * estimate} reads it, so the answer is the same. Not thread-safe.
 *
 * <pre>{@code
 * try (EdgeFile file = EdgeFile.open(path, Map.of("source-column", "payer"))) {
 *   Estimate found = Estimator.estimate(file, Options.builder().build());
 * }
 * }</pre>
 */
public final class EdgeFile implements EdgeSource, AutoCloseable {
  private final GraphFile file;

  private EdgeFile(GraphFile file) {
    this.file = file;
  }

  /** Opens a file, and detects all of its layout. */
  public static EdgeFile open(Path path) {
    return open(path, Map.of());
  }

  /**
   * Opens a file. The options are the flags for files without their dashes, such as {@code
   * source-column} or {@code header}; a flag that takes no value has {@code true} or {@code false}.
   * With {@code weight-column}, also set {@code Options.Builder.weighted}.
   *
   * @throws io.dicut.sketch.InvalidInputException if an option is unknown, or the file cannot be
   *     read as a graph
   */
  public static EdgeFile open(Path path, Map<String, ?> options) {
    if (options.containsKey(RowRules.GROUP)) {
      throw new InvalidInputException(
          "an EdgeFile is one graph; choose a group with the option where");
    }
    // The path of a file that is named "-" must not stand for standard input.
    String name = path.toString().equals("-") ? path.toAbsolutePath().toString() : path.toString();
    return new EdgeFile(GraphFile.open(name, FileOptions.of(options), false));
  }

  /** Reads the whole file. A bad line, or a change since the last replay, is an exception. */
  @Override
  public void replay(Sink sink) {
    file.read(
        new KeyedEdgeSink(
            (key, source, target, weight) -> {
              if (file.isWeighted()) {
                sink.upsert(new String(key, UTF_8), source, target, weight);
              } else {
                sink.upsert(new String(key, UTF_8), source, target);
              }
            },
            key -> sink.delete(new String(key, UTF_8))),
        share -> {});
  }

  /** Returns the doubts about how the file is read. Some arise only from the first replay. */
  @Override
  public List<String> warnings() {
    return file.warnings(1).stream().map(Warning::print).toList();
  }

  /** Removes the copy that was made of a pipe. */
  @Override
  public void close() {
    file.close();
  }
}
