package io.dicut.topology.internal.live.task;

import io.dicut.avro.OffsetRange;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What a processor cannot learn from its records. {@code watch} finds it out on threads of its own.
 * No method blocks.
 */
public interface TopicMetadata {
  /**
   * The offsets of one partition.
   *
   * @param end where the committed records end for a reader
   * @param written where the log ends, which is later while a transaction is open
   * @param isHeldUp whether one transaction has kept {@code end} in its place for long
   */
  record Extent(long start, long end, long written, boolean isHeldUp) {}

  /** The partitions, topic by topic, as of {@code askedAt} or a little later. */
  record Offsets(long askedAt, List<Extent> partitions) {}

  /**
   * What a second consumer found in a partition.
   *
   * @param before the first committed record of the range that was asked about, if it has one
   * @param next the first committed record after that range, if there is one before the end
   */
  record Sighting(
      Extent extent,
      @Nullable ConsumerRecord<byte[], byte[]> before,
      @Nullable ConsumerRecord<byte[], byte[]> next) {}

  /** Returns the time by which {@link Offsets#askedAt} is told. */
  long now();

  /**
   * Returns the view of one topic among several. Only there are {@link #tombstoneLife}, {@link
   * #timeFormat} and {@link #heldByEarlierGeneration} of that topic, and {@link #offsets} of it
   * alone.
   */
  default TopicMetadata ofTopic(int place) {
    return this;
  }

  /** Returns the input's number for the partition at an index of the {@link #offsets}. */
  default int inputAt(int index) {
    return index;
  }

  /** Returns Kafka's ids of the edge topics. */
  String topicId();

  /** Returns Kafka's id of the cut topic, if there is such a topic. */
  Optional<String> cutTopicId();

  /** Returns for how many milliseconds a tombstone is kept, if the edge topic is compacted. */
  OptionalLong tombstoneLife();

  Offsets offsets();

  /** Looks at a partition from {@code from} up to {@code to}, and for the record after that. */
  CompletableFuture<Sighting> look(TopicPartition partition, long from, long to);

  /** Returns the group's committed offset, or -1. */
  CompletableFuture<Long> committed(TopicPartition partition);

  /** Returns the offsets that the last result of an earlier generation covers. */
  Optional<OffsetRange> heldByEarlierGeneration(int partition);

  /**
   * Tells whether it was found lately, and after {@code since}, that no other generation writes.
   */
  boolean mayWrite(long since);

  /** Returns today's doubts about the cluster and the topic. */
  List<Warning> warnings();

  /** Returns the {@code --time-format} that the topic's sample has settled. */
  Optional<String> timeFormat();

  /** Returns the keys that the cut topic holds, of those that {@code wanted} accepts. */
  CompletableFuture<List<String>> publishedSides(Predicate<String> wanted);
}
