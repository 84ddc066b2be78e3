package io.dicut.topology.internal.live.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.OffsetRange;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.live.task.TopicMetadata.Extent;
import io.dicut.topology.internal.live.task.TopicMetadata.Sighting;
import io.dicut.topology.internal.process.Faults;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Keeps looking at the cluster for a live topology, on threads of its own. */
public final class ClusterObserver implements TopicMetadata, AutoCloseable {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final Duration BETWEEN_REVIEWS = Duration.ofSeconds(5);
  private static final long HELD_UP_AFTER = 25_000;
  private static final long DEFAULT_TOMBSTONE_LIFE = Duration.ofDays(1).toMillis();

  private final Cluster cluster;
  private final EdgeTopics topics;
  private final int[] inputs;
  private final List<TopicView> views;
  private final TopicSampler sampler;

  private final PartitionViewer viewer;
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(4);
  private final ExecutorService viewing = Executors.newSingleThreadExecutor();
  private final long[] heldSince;
  private final OwnTopics own;
  private final Generations generations;
  private volatile Offsets offsets = new Offsets(0, List.of());
  private volatile @Nullable DicutException failure;

  /**
   * Checks a first sample, makes the topics, and starts to look.
   *
   * @throws InvalidInputException if the topic would be misread, or another generation has it
   */
  public ClusterObserver(Cluster cluster) {
    this.cluster = cluster;
    topics = cluster.topics().requireEdges(cluster.settings());
    inputs = topics.inputs();
    heldSince = new long[inputs.length];
    refreshOffsets();
    sampler = new TopicSampler(cluster, topics, offsets);
    views =
        IntStream.range(0, topics.all().size())
            .mapToObj(place -> TopicView.of(this, cluster, topics, place))
            .toList();
    generations = new Generations(cluster);
    own = new OwnTopics(cluster, topics);
    viewer = new PartitionViewer(cluster);
    repeat(PERIOD, this::refreshOffsets);
    repeat(PERIOD, generations::check);
    repeat(BETWEEN_REVIEWS, this::review);
  }

  static long tombstoneLife(Map<String, String> config) {
    return Optional.ofNullable(config.get("delete.retention.ms"))
        .map(Long::valueOf)
        .orElse(DEFAULT_TOMBSTONE_LIFE);
  }

  public OwnTopics ownTopics() {
    return own;
  }

  /** Returns what a user should know, though it leaves no doubt. */
  public List<String> notes() {
    return Stream.concat(sampler.notes().stream(), generations.notes().stream()).toList();
  }

  /** Returns why this instance must stop, if it must. */
  public Optional<DicutException> failure() {
    return Optional.ofNullable(failure);
  }

  /** Returns what an earlier generation has yet to do before this one may write. */
  public Optional<String> awaitedGeneration() {
    return generations.awaited();
  }

  @Override
  public long now() {
    return cluster.clock().millis();
  }

  @Override
  public String topicId() {
    return topics.id();
  }

  @Override
  public TopicMetadata ofTopic(int place) {
    return views.get(place);
  }

  @Override
  public int inputAt(int index) {
    return inputs[index];
  }

  @Override
  public Optional<String> cutTopicId() {
    return cluster.settings().find(Catalog.CUT_TOPIC).map(own::idOf);
  }

  @Override
  public OptionalLong tombstoneLife() {
    return views.get(0).tombstoneLife();
  }

  @Override
  public Offsets offsets() {
    return offsets;
  }

  @Override
  public CompletableFuture<Sighting> look(TopicPartition partition, long from, long to) {
    return untilAnswered(() -> viewer.look(partition, from, to), viewing);
  }

  @Override
  public CompletableFuture<Long> committed(TopicPartition partition) {
    String group = cluster.names().liveId();
    return untilAnswered(
        () ->
            Optional.ofNullable(
                    cluster
                        .ask(
                            admin ->
                                admin
                                    .listConsumerGroupOffsets(group)
                                    .partitionsToOffsetAndMetadata())
                        .get(partition))
                .map(OffsetAndMetadata::offset)
                .orElse(-1L),
        threads);
  }

  @Override
  public Optional<OffsetRange> heldByEarlierGeneration(int partition) {
    return views.get(0).heldByEarlierGeneration(partition);
  }

  List<OffsetRange> heldEarlier() {
    return generations.heldEarlier();
  }

  @Override
  public boolean mayWrite(long since) {
    return failure == null && generations.mayWrite(since);
  }

  @Override
  public List<Warning> warnings() {
    return Stream.of(sampler.warnings(), own.warnings(), heldUp().stream().toList())
        .flatMap(List::stream)
        .toList();
  }

  /** Returns the warning about a partition that an open transaction holds up, if one does. */
  public Optional<Warning> heldUp() {
    List<Extent> extents = offsets.partitions();
    return IntStream.range(0, extents.size())
        .filter(at -> extents.get(at).isHeldUp())
        .mapToObj(
            at ->
                WarningCode.OPEN_TRANSACTION.warning(
                    "a producer's open transaction holds up partition %d of %s at offset %d, so later records do not count yet; end it, or abort it with kafka-transactions.sh"
                        .formatted(
                            partitionAt(at).partition(),
                            partitionAt(at).topic(),
                            extents.get(at).end())))
        .findFirst();
  }

  @Override
  public Optional<String> timeFormat() {
    return timeFormat(0);
  }

  Optional<String> timeFormat(int place) {
    return sampler.timeFormat(place);
  }

  @Override
  public CompletableFuture<List<String>> publishedSides(Predicate<String> wanted) {
    return untilAnswered(
        () -> {
          Set<String> keys = new HashSet<>();
          try (RangeReader reader =
              new RangeReader(cluster, cluster.settings().get(Catalog.CUT_TOPIC))) {
            reader.readAllWritten(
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
        },
        // It may take long, and must not keep the regular questions waiting.
        work -> new Thread(work, "dicut-cut-topic").start());
  }

  @Override
  public void close() {
    threads.shutdownNow();
    viewing.shutdownNow();
    viewer.close();
  }

  private void repeat(Duration period, Runnable question) {
    var unused =
        threads.scheduleWithFixedDelay(
            () -> {
              try {
                question.run();
              } catch (InvalidInputException | OwnTopics.Replaced e) {
                failure = e;
              } catch (KafkaException | DicutException | RegistryException e) {
                // The next turn asks again, and an answer that grows old shows in the health.
              }
            },
            period.toMillis(),
            period.toMillis(),
            TimeUnit.MILLISECONDS);
  }

  private <T> CompletableFuture<T> untilAnswered(Supplier<T> question, Executor executor) {
    return CompletableFuture.supplyAsync(question, executor)
        .exceptionallyComposeAsync(
            fault ->
                Faults.isTransient(fault) && !threads.isShutdown()
                    ? untilAnswered(question, executor)
                    : CompletableFuture.failedFuture(fault),
            CompletableFuture.delayedExecutor(PERIOD.toMillis(), TimeUnit.MILLISECONDS));
  }

  private void refreshOffsets() {
    long askedAt = now();
    List<Extent> before = offsets.partitions();
    List<Extent> extents = new ArrayList<>();
    for (Extent extent :
        topics.all().stream().flatMap(topic -> extentsOf(topic).stream()).toList()) {
      int at = extents.size();
      boolean stays =
          !before.isEmpty()
              && before.get(at).end() == extent.end()
              && before.get(at).written() > extent.end();
      heldSince[at] = stays ? heldSince[at] : askedAt;
      extents.add(
          new Extent(
              extent.start(),
              extent.end(),
              extent.written(),
              askedAt - heldSince[at] >= HELD_UP_AFTER));
    }
    offsets = new Offsets(askedAt, List.copyOf(extents));
  }

  /** Throws if the topic is no longer the one that was read. */
  private List<Extent> extentsOf(SourceTopic topic) {
    SourceTopic found = cluster.topics().require(topic.name());
    if (!found.equals(topic)) {
      throw new InvalidInputException(
          topic.name()
              + (found.id().equals(topic.id())
                  ? " has gained partitions, so its keys have moved; "
                  : " was deleted and made again, so the stored edges no longer belong to it; ")
              + LiveSettings.startAfresh(cluster.settings()));
    }
    return PartitionViewer.extents(cluster, topic.name(), IntStream.range(0, topic.partitions()));
  }

  private TopicPartition partitionAt(int index) {
    return EdgeTopics.partitionOf(EdgeTopics.names(cluster.settings()), inputs[index]);
  }

  private void review() {
    own.check();
    sampler.refresh(offsets);
  }
}
