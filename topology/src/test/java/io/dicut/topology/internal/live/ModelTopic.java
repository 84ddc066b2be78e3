package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.OffsetRange;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.warnings.internal.Warning;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/** An edge topic in memory, as {@code watch} finds it out. */
final class ModelTopic implements TopicMetadata {
  final List<NavigableMap<Long, ConsumerRecord<byte[], byte[]>>> logs = new ArrayList<>();
  final long[] starts;
  final long[] ends;
  final Set<String> cutKeys = new HashSet<>();
  long now = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();
  long committed = -1;
  OptionalLong tombstoneLife = OptionalLong.empty();
  String cutTopicId;
  OffsetRange heldEarlier;
  boolean isAlone = true;

  ModelTopic(int partitions) {
    starts = new long[partitions];
    ends = new long[partitions];
    IntStream.range(0, partitions).forEach(at -> logs.add(new TreeMap<>()));
  }

  ConsumerRecord<byte[], byte[]> append(int partition, String key, String json, long timestamp) {
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>(
            "edges",
            partition,
            ends[partition]++,
            timestamp,
            TimestampType.CREATE_TIME,
            0,
            0,
            bytes(key),
            bytes(json),
            new RecordHeaders(),
            Optional.empty());
    logs.get(partition).put(record.offset(), record);
    return record;
  }

  /** Deletes all that partition 0 holds, as retention does. */
  void trim() {
    logs.get(0).clear();
    starts[0] = ends[0];
  }

  static byte[] bytes(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public String topicId() {
    return null;
  }

  @Override
  public Optional<String> cutTopicId() {
    return Optional.ofNullable(cutTopicId);
  }

  @Override
  public OptionalLong tombstoneLife() {
    return tombstoneLife;
  }

  @Override
  public Offsets offsets() {
    return new Offsets(
        now,
        IntStream.range(0, ends.length)
            .mapToObj(at -> new Extent(starts[at], ends[at], ends[at], false))
            .toList());
  }

  @Override
  public CompletableFuture<Sighting> look(TopicPartition partition, long from, long to) {
    if (!partition.topic().equals("edges")) {
      return CompletableFuture.completedFuture(
          new Sighting(new Extent(0, to, to, false), null, null));
    }
    var log = logs.get(partition.partition());
    return CompletableFuture.completedFuture(
        new Sighting(
            offsets().partitions().get(partition.partition()),
            log.subMap(from, to).values().stream().findFirst().orElse(null),
            log.tailMap(to).values().stream().findFirst().orElse(null)));
  }

  @Override
  public CompletableFuture<Long> committed(TopicPartition partition) {
    return CompletableFuture.completedFuture(committed);
  }

  @Override
  public Optional<OffsetRange> heldByEarlierGeneration(int partition) {
    return Optional.ofNullable(heldEarlier);
  }

  @Override
  public boolean mayWrite(long since) {
    return isAlone;
  }

  @Override
  public List<Warning> warnings() {
    return List.of();
  }

  @Override
  public Optional<String> timeFormat() {
    return Optional.empty();
  }

  @Override
  public CompletableFuture<List<String>> publishedSides(Predicate<String> wanted) {
    return CompletableFuture.completedFuture(
        new ArrayList<>(cutKeys.stream().filter(wanted).toList()));
  }
}
