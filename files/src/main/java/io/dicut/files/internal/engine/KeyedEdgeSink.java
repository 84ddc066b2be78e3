package io.dicut.files.internal.engine;

import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Receives the lines of a file, each with the record key that identifies its edge on a topic.
 *
 * @param times receives the value of the time field, if there is one, just before each edge
 */
public record KeyedEdgeSink(Edges edges, Consumer<byte[]> deletes, LongConsumer times) {
  /** Takes every line and does nothing, for a reading that only checks the file. */
  public static final KeyedEdgeSink NOWHERE =
      new KeyedEdgeSink((key, source, target, weight) -> {}, key -> {});

  public KeyedEdgeSink(Edges edges, Consumer<byte[]> deletes) {
    this(edges, deletes, time -> {});
  }

  /** Receives the lines that are edges. */
  @FunctionalInterface
  public interface Edges {
    void edge(byte[] key, String source, String target, double weight);
  }
}
