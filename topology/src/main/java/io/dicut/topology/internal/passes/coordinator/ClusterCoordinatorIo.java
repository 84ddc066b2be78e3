package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.BulkWriter;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.cluster.Topics;
import io.dicut.topology.internal.cluster.WindowOffsets;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.passes.phase.PartsReader;
import io.dicut.topology.internal.result.Results;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The coordinator's access to a real cluster. */
public final class ClusterCoordinatorIo implements CoordinatorIo {
  // A run's start and its result list every partition, and each must fit one message.
  private static final int MOST_PARTITIONS = 10_000;
  private static final Duration SHORT_RETENTION = Duration.ofDays(7);

  private final Settings own;
  private final @Nullable Cluster shared;

  /** If {@code shared} is null, each call opens a connection of its own. */
  public ClusterCoordinatorIo(Settings own, @Nullable Cluster shared) {
    this.own = own;
    this.shared = shared;
  }

  @Override
  public InstantSource clock() {
    return shared == null ? InstantSource.system() : shared.clock();
  }

  @Override
  public void open(RunStarted run, Settings settings) {
    run.setPartsFrom(
        connected(
            cluster -> {
              EdgeTopics topics = cluster.topics().requireEdges(settings);
              int partitions = IntStream.of(topics.partitions()).sum();
              if (partitions > MOST_PARTITIONS) {
                throw new InvalidInputException(
                    settings.get(Catalog.TOPIC)
                        + " has "
                        + partitions
                        + " partitions; the limit is "
                        + MOST_PARTITIONS);
              }
              // These offsets are read before the committed ones. So they can be ahead only because
              // of an open transaction, not because of a later write.
              List<OffsetRange> written =
                  cluster.topics().ranges(topics, IsolationLevel.READ_UNCOMMITTED);
              run.setOffsets(cluster.topics().ranges(topics, IsolationLevel.READ_COMMITTED));
              run.setTopicId(topics.id());
              List<Warning> warnings =
                  ofEachTopic(run, settings, part -> settle(part, written, cluster.topics()));
              Results.warn(run, warnings, settings);
              settings
                  .find(Catalog.DEAD_LETTER_TOPIC)
                  .map(TopicSpec::deadLetters)
                  .ifPresent(cluster.maker()::ensureOwn);
              settings
                  .find(Catalog.CUT_TOPIC)
                  .ifPresent(cut -> cluster.maker().ensureCut(cut, topics.partitions()[0]));
              cluster.maker().ensureOwn(TopicSpec.parts(cluster.names()));
              return cluster.topics().ownRanges(cluster.names().partsTopic()).get(0).getEnd();
            }));
  }

  /** Narrows one topic's ranges to the window, and returns what they leave out. */
  private static List<Warning> settle(RunStarted run, List<OffsetRange> written, Topics topics) {
    String name = run.getOffsets().get(0).getTopic();
    long unstable =
        growth(
            run.getOffsets(),
            written.stream().filter(range -> Objects.equals(name, range.getTopic())).toList(),
            OffsetRange::getEnd);
    List<Warning> warnings = WindowOffsets.narrow(run, SourceTopic.of(run), topics);
    if (unstable > 0) {
      warnings.add(
          WarningCode.OPEN_TRANSACTION.warning(
              "a transaction was open, so later offsets were left out: " + unstable));
    }
    return warnings;
  }

  private static List<Warning> ofEachTopic(
      RunStarted run, Settings settings, Function<RunStarted, List<Warning>> check) {
    return EdgeTopics.byTopic(run).stream()
        .flatMap(
            part ->
                check.apply(part).stream()
                    .map(
                        warning ->
                            EdgeTopics.about(settings, SourceTopic.of(part).name(), warning)))
        .toList();
  }

  @Override
  public TopicReview sample(RunStarted run, Settings settings) {
    return connected(
        cluster -> {
          String topic = settings.get(Catalog.TOPIC);
          try (RangeReader reader = new RangeReader(cluster, topic)) {
            return new TopicReview(
                settings,
                cluster.registry(),
                TopicSample.take(run, () -> cluster.topics().committedRanges(topic), reader::read));
          }
        });
  }

  @Override
  public long readParts(
      RunStarted run, long from, Predicate<SketchPage> reader, BooleanSupplier scanning) {
    return new PartsReader(own, clock()).readParts(run, from, reader, scanning);
  }

  @Override
  public long write(Consumer<Consumer<ProducerRecord<byte[], byte[]>>> records) {
    return connected(cluster -> BulkWriter.write(cluster, records));
  }

  @Override
  public @Nullable SchemaRegistry registry() {
    return shared == null ? WireFormats.registry(own) : shared.registry();
  }

  @Override
  public int partitions(String topic) {
    return connected(cluster -> cluster.topics().ownRanges(topic).size());
  }

  @Override
  public void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    read(topic, IsolationLevel.READ_COMMITTED, partition -> 0, reader);
  }

  private void read(
      String topic,
      IsolationLevel isolation,
      IntToLongFunction from,
      Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    connected(
        cluster -> {
          try (RangeReader ranges = new RangeReader(cluster, topic, isolation)) {
            ranges.readFrom(from, reader);
            return topic;
          }
        });
  }

  @Override
  public void readUncommitted(
      String topic, IntToLongFunction from, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    read(topic, IsolationLevel.READ_UNCOMMITTED, from, reader);
  }

  @Override
  public void writeFenced(RunStarted run, Consumer<FencedWriter.Output> work) {
    connected(
        cluster -> {
          new FencedWriter(cluster, run).write(work);
          return run;
        });
  }

  @Override
  public Optional<String> replacement(RunStarted run) {
    return connected(cluster -> cluster.topics().replacement(run));
  }

  @Override
  public List<Warning> review(RunStarted run, Settings settings) {
    try {
      return connected(
          cluster ->
              Stream.concat(
                      ofEachTopic(run, settings, part -> changes(cluster.topics(), part)).stream(),
                      lostResults(cluster).stream())
                  .toList());
    } catch (KafkaException | DicutException e) {
      return List.of(
          WarningCode.TOPIC_UNCHECKED.warning(
              "the topic could not be checked for changes during the run"));
    }
  }

  private List<Warning> changes(Topics topics, RunStarted run) {
    String topic = SourceTopic.of(run).name();
    List<Warning> warnings = new ArrayList<>();
    List<OffsetRange> now = topics.committedRanges(topic);
    if (growth(run.getOffsets(), now, OffsetRange::getStart) > 0) {
      warnings.add(
          WarningCode.DELETED_DURING_RUN.warning(
              "the oldest records of the snapshot were deleted during the run; any that went before the first pass reached them are missing from the answer"));
    }
    Map<String, String> config = topics.config(topic);
    long lag = Long.parseLong(config.getOrDefault("min.compaction.lag.ms", "0"));
    long took = Duration.between(run.getStartedAt(), clock().instant()).toMillis();
    if (growth(run.getOffsets(), now, OffsetRange::getEnd) > 0
        && Topics.isCompacted(config)
        && lag < took) {
      warnings.add(
          WarningCode.COMPACTED_DURING_RUN.warning(
              "the topic was written to during the run, so compaction could have removed edges of the snapshot; set its min.compaction.lag.ms above the length of a run"));
    }
    return warnings;
  }

  /**
   * Warns if the results topic will lose results. A retention of a week or more is taken to be
   * deliberate.
   */
  private static Optional<Warning> lostResults(Cluster cluster) {
    String topic = cluster.names().resultsTopic();
    Map<String, String> config = cluster.topics().config(topic);
    long retention = Long.parseLong(config.getOrDefault("retention.ms", "-1"));
    String cause =
        Topics.isCompacted(config)
            ? "is compacted"
            : (retention >= 0 && retention < SHORT_RETENTION.toMillis())
                    || !config.getOrDefault("retention.bytes", "-1").equals("-1")
                ? "has a short retention"
                : null;
    return Optional.ofNullable(cause)
        .map(
            why ->
                "the results topic "
                    + topic
                    + " "
                    + why
                    + ", so older results will be lost; set its cleanup.policy to delete, and its retention.ms and retention.bytes to -1")
        .map(WarningCode.RESULTS_RETENTION::warning);
  }

  private <T> T connected(Function<Cluster, T> work) {
    Instant deadline = clock().instant().plus(own.get(Catalog.STALL_TIMEOUT));
    while (shared != null) {
      try {
        return work.apply(shared);
      } catch (TimeoutException e) {
        // Retry: while no broker answers, the run's failure could not be written either.
        if (clock().instant().isAfter(deadline)) {
          throw e;
        }
      }
    }
    try (Cluster cluster = Cluster.connect(own)) {
      return work.apply(cluster);
    }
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
