package io.dicut.topology.internal.coordinator;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.ClientProperties;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.Topics;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.phase.Pages;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** The coordinator's surroundings on a real cluster. Duties are rare, so each connects anew. */
public final class ClusterSurroundings implements Surroundings {
  // A run's start and its result list every partition, and each must fit one message.
  private static final int MOST_PARTITIONS = 10_000;
  private static final int DEAD_LETTER_HEADER_BYTES = 1 << 16;

  private final Settings own;

  public ClusterSurroundings(Settings own) {
    this.own = own;
  }

  @Override
  public Snapshot open(String runId, Settings settings) {
    try (Cluster cluster = Cluster.connect(own)) {
      return open(cluster.topics(), Names.of(own).partsTopic(runId), settings);
    }
  }

  private static Snapshot open(Topics topics, String partsTopic, Settings settings) {
    String topic = settings.get(Catalog.TOPIC);
    // Read first, so that only an open transaction, not a later write, can put it ahead.
    List<OffsetRange> written = topics.ranges(topic, IsolationLevel.READ_UNCOMMITTED);
    if (written.size() > MOST_PARTITIONS) {
      throw new InvalidInputException(
          topic + " has " + written.size() + " partitions; the limit is " + MOST_PARTITIONS);
    }
    List<OffsetRange> stable = topics.committedRanges(topic);
    List<String> warnings = new ArrayList<>();
    long unstable = growth(stable, written, OffsetRange::getEnd);
    if (unstable > 0) {
      warnings.add("a transaction was open, so later offsets were left out: " + unstable);
    }
    topics.ensure(
        partsTopic,
        1,
        Map.of("cleanup.policy", "delete", "retention.ms", "-1", "retention.bytes", "-1"));
    settings
        .find(Catalog.DEAD_LETTER_TOPIC)
        .ifPresent(letters -> ensureDeadLetters(topics, letters, topic));
    return new Snapshot(stable, warnings);
  }

  @Override
  public TopicReview sample(Settings settings, List<OffsetRange> offsets) {
    try (Cluster cluster = Cluster.connect(own);
        RangeReader reader = new RangeReader(cluster, settings.get(Catalog.TOPIC))) {
      return new TopicReview(settings, cluster.registry(), TopicSample.take(offsets, reader::read));
    }
  }

  @Override
  public void readParts(String runId, Predicate<SketchPage> reader) {
    List<TopicPartition> parts = List.of(new TopicPartition(Names.of(own).partsTopic(runId), 0));
    Duration patience = own.get(Catalog.STALL_TIMEOUT);
    try (Consumer<byte[], byte[]> consumer = new ClientProperties(own).newReader("parts")) {
      consumer.assign(parts);
      consumer.seekToBeginning(parts);
      Instant deadline = Instant.now().plus(patience);
      while (Instant.now().isBefore(deadline)) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
          if (reader.test(Pages.CODEC.decode(record.value()))) {
            return;
          }
          deadline = Instant.now().plus(patience);
        }
      }
    }
    throw new DicutException("some sketch parts never arrived on " + parts.get(0).topic());
  }

  @Override
  public List<String> review(RunStarted run, Settings settings) {
    String topic = settings.get(Catalog.TOPIC);
    List<String> warnings = new ArrayList<>();
    try (Cluster cluster = Cluster.connect(own)) {
      Topics topics = cluster.topics();
      List<OffsetRange> now = topics.committedRanges(topic);
      if (growth(run.getOffsets(), now, OffsetRange::getStart) > 0) {
        warnings.add(
            "the oldest records of the snapshot were deleted during the run; any that went before"
                + " the first pass reached them are missing from the answer");
      }
      Map<String, String> config = topics.config(topic);
      long lag = Long.parseLong(config.getOrDefault("min.compaction.lag.ms", "0"));
      long took = Duration.between(run.getStartedAt(), Instant.now()).toMillis();
      boolean written = growth(run.getOffsets(), now, OffsetRange::getEnd) > 0;
      if (written && Topics.isCompacted(config) && lag < took) {
        warnings.add(
            "the topic was written to during the run, so compaction could have removed edges of the"
                + " snapshot; set its min.compaction.lag.ms above the length of a run");
      }
    } catch (KafkaException | DicutException e) {
      warnings.add("the topic could not be checked for changes during the run");
    }
    return warnings;
  }

  private static void ensureDeadLetters(Topics topics, String deadLetters, String edges) {
    String largest = topics.config(edges).getOrDefault("max.message.bytes", "1048588");
    long room = Math.min(Integer.MAX_VALUE, Long.parseLong(largest) + DEAD_LETTER_HEADER_BYTES);
    topics.ensure(
        deadLetters,
        1,
        Map.of("cleanup.policy", "delete", "max.message.bytes", Long.toString(room)));
  }

  /** Adds up, over the partitions of both, how far {@code later} is ahead. */
  private static long growth(
      List<OffsetRange> earlier, List<OffsetRange> later, ToLongFunction<OffsetRange> offset) {
    long growth = 0;
    for (int at = 0; at < Math.min(earlier.size(), later.size()); at++) {
      growth +=
          Math.max(0, offset.applyAsLong(later.get(at)) - offset.applyAsLong(earlier.get(at)));
    }
    return growth;
  }
}
