package io.dicut.topology.internal.live;

import io.dicut.avro.OffsetRange;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/**
 * What a processor cannot learn from its records alone about the edge topic. {@code watch} finds it
 * out on a thread of its own. A topology that is a part of a user's has no probe. No method blocks.
 */
public interface TopicProbe {
  /**
   * One partition at some moment.
   *
   * @param lastRecord the offset of its last committed record, or -1. The end offset may lie past
   *     transaction markers, which a processor never sees.
   */
  record End(long lastRecord, long offset) {}

  /** Returns Kafka's id of the topic. */
  String topicId();

  /** Returns the ends of all partitions as of now or later. */
  CompletableFuture<List<End>> ends();

  /** Returns the offsets that the partitions held a moment ago. */
  List<OffsetRange> ranges();

  /** Returns the doubts that a sample of the topic has raised. */
  List<Warning> warnings();

  /** Returns the {@code --time-format} that the sample has settled. */
  Optional<String> timeFormat();

  /** Returns the keys that the cut topic holds, of those that {@code wanted} accepts. */
  CompletableFuture<List<String>> publishedSides(Predicate<String> wanted);
}
