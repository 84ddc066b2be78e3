package io.dicut.topology.internal.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.OffsetRange;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.live.TopicProbe;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.warnings.internal.Warning;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Looks at the edge topic for a live topology, on threads of its own. */
final class ClusterProbe implements TopicProbe, AutoCloseable {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final Duration BETWEEN_SAMPLES = Duration.ofSeconds(5);
  private static final long FULL_SAMPLE = 10_000;

  private final Cluster cluster;
  private final SourceTopic topic;
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
  private volatile List<OffsetRange> ranges;
  private volatile List<Warning> warnings = List.of();
  private volatile Optional<String> timeFormat = Optional.empty();
  private volatile @Nullable DicutException failure;
  private @Nullable CompletableFuture<List<End>> comingEnds;
  private List<String> notes = List.of();
  private long sampledOffsets;
  private Instant sampledAt = Instant.MIN;

  /** Checks a first sample, and throws if that shows that the topic would be misread. */
  ClusterProbe(Cluster cluster) {
    this.cluster = cluster;
    topic = cluster.topics().require(cluster.settings().get(Catalog.TOPIC));
    ranges = cluster.topics().ranges(topic, IsolationLevel.READ_COMMITTED);
    sample();
    var unused =
        threads.scheduleWithFixedDelay(
            this::refresh, PERIOD.toMillis(), PERIOD.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Returns the notes about the first sample. */
  List<String> notes() {
    return notes;
  }

  /** Returns why the stored graph no longer belongs to the topic, if it does not. */
  Optional<DicutException> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public String topicId() {
    return topic.id();
  }

  /** The tasks that start together share one answer. */
  @Override
  public synchronized CompletableFuture<List<End>> ends() {
    if (comingEnds == null) {
      comingEnds =
          untilAnswered(
              () -> {
                synchronized (this) {
                  comingEnds = null;
                }
                return findEnds();
              });
    }
    return Objects.requireNonNull(comingEnds);
  }

  @Override
  public List<OffsetRange> ranges() {
    return ranges;
  }

  @Override
  public List<Warning> warnings() {
    return warnings;
  }

  @Override
  public Optional<String> timeFormat() {
    return timeFormat;
  }

  @Override
  public CompletableFuture<List<String>> publishedSides(Predicate<String> wanted) {
    return untilAnswered(
        () -> {
          Set<String> keys = new HashSet<>();
          try (RangeReader reader =
              new RangeReader(cluster, cluster.settings().get(Catalog.CUT_TOPIC))) {
            reader.readFrom(
                partition -> 0,
                record -> {
                  String key = record.key() == null ? null : new String(record.key(), UTF_8);
                  if (key != null && record.value() == null) {
                    keys.remove(key);
                  } else if (key != null && wanted.test(key)) {
                    keys.add(key);
                  }
                });
          }
          return new ArrayList<>(keys);
        });
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private <T> CompletableFuture<T> untilAnswered(Supplier<T> question) {
    return CompletableFuture.supplyAsync(question, threads)
        .exceptionallyComposeAsync(
            fault ->
                Faults.isTransient(fault)
                    ? untilAnswered(question)
                    : CompletableFuture.failedFuture(fault),
            CompletableFuture.delayedExecutor(PERIOD.toMillis(), TimeUnit.MILLISECONDS, threads));
  }

  private List<End> findEnds() {
    List<OffsetRange> now = cluster.topics().ranges(topic, IsolationLevel.READ_COMMITTED);
    long[] last = new long[now.size()];
    Arrays.fill(last, -1);
    try (RangeReader reader = new RangeReader(cluster, topic.name())) {
      // Markers, aborted records and compaction may leave many offsets at the end with no record.
      List<OffsetRange> open = now;
      for (long reach = 4; !open.isEmpty(); reach *= 16) {
        long back = reach;
        List<OffsetRange> tails =
            open.stream()
                .map(
                    range ->
                        new OffsetRange(
                            range.getPartition(),
                            Math.max(
                                Math.max(range.getStart(), last[range.getPartition()] + 1),
                                range.getEnd() - back),
                            range.getEnd()))
                .filter(range -> range.getStart() < range.getEnd())
                .toList();
        Set<Integer> found = new HashSet<>();
        reader
            .read(tails)
            .forEach(
                record -> {
                  last[record.partition()] = record.offset();
                  found.add(record.partition());
                });
        // A reading may have been cut short, so a record is the last only once nothing follows it.
        open =
            open.stream()
                .filter(
                    range ->
                        found.contains(range.getPartition())
                            || (last[range.getPartition()] < 0
                                && range.getEnd() - back > range.getStart()))
                .toList();
      }
    }
    return now.stream().map(range -> new End(last[range.getPartition()], range.getEnd())).toList();
  }

  private void refresh() {
    try {
      SourceTopic now = cluster.topics().require(topic.name());
      if (!now.equals(topic)) {
        throw new InvalidInputException(
            topic.name()
                + (now.id().equals(topic.id())
                    ? " has gained partitions"
                    : " was deleted and made again")
                + ", so the stored edges no longer belong to it; "
                + LiveSettings.startAfresh(cluster.settings()));
      }
      ranges = cluster.topics().ranges(topic, IsolationLevel.READ_COMMITTED);
      long offsets = ranges.stream().mapToLong(OffsetRange::getEnd).sum();
      // Sample again while the topic is small, and then each time that it has doubled.
      if (offsets > (sampledOffsets < FULL_SAMPLE ? 1 : 2) * sampledOffsets
          && cluster.now().isAfter(sampledAt.plus(BETWEEN_SAMPLES))) {
        sample();
      }
    } catch (InvalidInputException e) {
      failure = e;
    } catch (KafkaException | DicutException e) {
      // Streams meets the same outage, and the next turn asks again.
    }
  }

  private void sample() {
    sampledOffsets = ranges.stream().mapToLong(OffsetRange::getEnd).sum();
    boolean first = sampledAt.equals(Instant.MIN);
    sampledAt = cluster.now();
    List<Warning> found = new ArrayList<>();
    TopicReview review = TopicInspector.review(cluster, LiveSettings::decoding, found);
    // Unlike a run, a live graph keeps the rows that retention takes after they were read.
    found.removeIf(warning -> !(first || warnings.contains(warning)));
    found.addAll(review.warningsOrRefusal());
    warnings = List.copyOf(found);
    timeFormat = timeFormat.or(review::timeFormat);
    notes = first ? review.notes() : notes;
  }
}
