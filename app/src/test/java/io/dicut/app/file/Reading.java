package io.dicut.app.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;

/** What the reader makes of some bytes. An edge is written {@code source>target}. */
record Reading(List<String> edges, ReadCounts counts, String notes) {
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
      try (GraphFile file = open(path, flags)) {
        List<String> edges = new ArrayList<>();
        ReadCounts counts =
            file.scan(1, chunkBytes, () -> batch -> collect(batch, edges), share -> {});
        return new Reading(edges, counts, String.join("\n", file.notes()));
      } finally {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static GraphFile open(Path path, String... flags) {
    String[] own = Arrays.stream(flags).filter(flag -> !flag.equals(SKIP)).toArray(String[]::new);
    FileOptions options =
        own.length == 0 ? new FileOptions() : CommandLine.populateCommand(new FileOptions(), own);
    return GraphFile.open(path.toString(), options, own.length < flags.length);
  }

  private static void collect(Batch batch, List<String> edges) {
    for (int edge = 0; edge < batch.size(); edge++) {
      edges.add(batch.sourceName(edge) + ">" + batch.targetName(edge));
    }
  }
}
