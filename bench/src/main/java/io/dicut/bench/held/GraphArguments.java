package io.dicut.bench.held;

import io.dicut.app.cli.FileFlags;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The part of a benchmark's command line that names its graphs. */
public final class GraphArguments {
  @Parameters(
      paramLabel = "PATH",
      description = "Graph files, or folders of them. Default: generated graphs.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--undirected",
      description = "Give each edge of a file both ways, as for the Gset graphs of maximum cut.")
  boolean undirected;

  @Option(names = "--source-column", description = "The column of the sources. Default: detected.")
  @Nullable String sourceColumn;

  @Option(names = "--target-column", description = "The column of the targets. Default: detected.")
  @Nullable String targetColumn;

  @Mixin FileFlags fileFlags = new FileFlags();

  /** Returns the named graphs, or else the generated ones, each read only when it is asked for. */
  public List<Supplier<HeldGraph>> orElse(List<Supplier<HeldGraph>> generated) {
    if (paths.isEmpty()) {
      return generated;
    }
    return paths.stream()
        .flatMap(path -> filesOf(path).stream())
        .<Supplier<HeldGraph>>map(
            file -> () -> HeldGraph.read(file, fileFlags.options(columns()), undirected))
        .toList();
  }

  private Settings columns() {
    Settings settings = Settings.DEFAULTS;
    if (sourceColumn != null) {
      settings = settings.with(Catalog.SOURCE_FIELD, sourceColumn);
    }
    return targetColumn == null ? settings : settings.with(Catalog.TARGET_FIELD, targetColumn);
  }

  private static List<Path> filesOf(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries
          .filter(entry -> Files.isRegularFile(entry) && !entry.toString().endsWith(".md"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
