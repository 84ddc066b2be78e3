package io.dicut.bench.fuzz;

import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.KeyedEdgeSink;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.process.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Any bytes in a file give edges or a refusal. The first byte picks the options. */
public final class FileFuzzer {
  private static final List<Map<String, ?>> OPTIONS =
      List.of(
          Map.of(),
          Map.of("multi-edges", true, "header", true),
          Map.of("source-column", "3", "target-column", "a"),
          Map.of("delete-when", "3=d", "fold-names", "all"),
          Map.of("weight-column", "3"),
          Map.of("weight-column", "value", "decimal-mark", "comma"),
          Map.of("source-column", "{1}/{3}", "target-column", "2", "fold-names", "hosts"),
          Map.of("each", "2", "weight-column", "3", "reverse-weight-column", "3"),
          Map.of("each", "dst"),
          Map.of("time-column", "3", "time-zone", "Europe/Dublin"),
          Map.of("file-format", "adjlist"),
          Map.of("file-format", "metis"),
          Map.of("file-format", "jsonl"),
          Map.of("file-format", "mtx"),
          Map.of("file-format", "dimacs"));
  private static final Path FILE = Folders.temporary("dicut-fuzz-").resolve("graph");

  private FileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    int choice = input[0] & 0xff;
    Files.write(FILE, Arrays.copyOfRange(input, 1, input.length));
    FileOptions options =
        FileOptions.of(OPTIONS.get(choice < 128 ? 0 : choice / 2 % OPTIONS.size()));
    try (GraphFile file = GraphFile.open(FILE.toString(), options, choice % 2 == 0)) {
      file.read(
          new KeyedEdgeSink(
              (key, source, target, weight) -> {
                if (source.isEmpty() || target.isEmpty()) {
                  throw new IllegalStateException("an edge has an empty name");
                }
                if (weight < 0 || !Double.isFinite(weight)) {
                  throw new IllegalStateException("an edge has the weight " + weight);
                }
              },
              key -> {}),
          share -> {});
    } catch (InvalidInputException refusal) {
      if (String.valueOf(refusal.getMessage()).chars().anyMatch(Character::isISOControl)) {
        throw new IllegalStateException("a message holds a control character", refusal);
      }
    }
  }

  public static void fuzzerTearDown() {
    Folders.delete(Objects.requireNonNull(FILE.getParent()));
  }
}
