package io.dicut.files.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.Chunks;
import io.dicut.warnings.internal.Warning;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** What the reader makes of some bytes. An edge is written {@code source>target}. */
record Reading(List<String> edges, ReadCounts counts, String notes, List<String> warnings) {
  /** Stands for {@code --on-error skip} among the flags. */
  static final String SKIP = "skip";

  static Reading of(String text, String... flags) {
    return of(text.getBytes(UTF_8), flags);
  }

  static Reading of(byte[] bytes, String... flags) {
    return inChunksOf(Chunks.USUAL_BYTES, bytes, flags);
  }

  static Reading inChunksOf(int chunkBytes, byte[] bytes, String... flags) {
    try {
      Path path = Files.write(Files.createTempFile("graph", ".txt"), bytes);
      try (GraphFile file = open(chunkBytes, path, flags)) {
        List<String> edges = new ArrayList<>();
        ReadCounts counts = file.scan(1, () -> batch -> collect(batch, edges), share -> {});
        return new Reading(
            edges,
            counts,
            String.join("\n", file.notes()),
            file.warnings(1).stream().map(Warning::print).toList());
      } finally {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static GraphFile open(Path path, String... flags) {
    return open(Chunks.USUAL_BYTES, path, flags);
  }

  static List<String> edgesOf(Path path, String... flags) {
    List<String> edges = new ArrayList<>();
    try (GraphFile file = open(path, flags)) {
      file.scan(1, () -> batch -> collect(batch, edges), share -> {});
    }
    return edges;
  }

  static GraphFile open(int chunkBytes, Path path, String... flags) {
    Map<String, Object> given = new HashMap<>();
    for (Iterator<String> words = List.of(flags).iterator(); words.hasNext(); ) {
      String flag = words.next();
      switch (flag) {
        case SKIP -> {}
        case "--no-header" -> given.put("header", false);
        case "--header", "--multi-edges", "--no-quotes" -> given.put(flag.substring(2), true);
        default -> given.put(flag.substring(2), words.next());
      }
    }
    return GraphFile.open(
        path.toString(), FileOptions.of(given), List.of(flags).contains(SKIP), chunkBytes);
  }

  private static void collect(Batch batch, List<String> edges) {
    for (int edge = 0; edge < batch.size(); edge++) {
      edges.add(
          (batch.isDelete(edge) ? "-" : "")
              + batch.sourceName(edge)
              + ">"
              + batch.targetName(edge));
    }
  }
}
