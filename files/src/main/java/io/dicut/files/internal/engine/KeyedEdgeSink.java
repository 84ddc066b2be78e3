package io.dicut.files.internal.engine;

import java.util.function.Consumer;

/** Receives the lines of a file, each with the record key that identifies its edge on a topic. */
public record KeyedEdgeSink(Edges edges, Consumer<byte[]> deletes) {
  /** Takes every line and does nothing, for a reading that only checks the file. */
  public static final KeyedEdgeSink NOWHERE =
      new KeyedEdgeSink((key, source, target, weight) -> {}, key -> {});

  /** Receives the lines that are edges. */
  @FunctionalInterface
  public interface Edges {
    void edge(byte[] key, String source, String target, double weight);
  }
}
