package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.SourceTopic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Reads topics' metadata and offsets. A broker may not yet have heard of a new topic, so {@link
 * #find} reports one as missing only after it has been missing for a while.
 */
public final class Topics {
  private static final Duration SECOND_LOOK = Duration.ofMillis(200);
  private static final Duration METADATA_LAG = Duration.ofSeconds(3);

  private final Cluster cluster;

  Topics(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Returns what one broker says of a topic. It never creates one. */
  public Optional<TopicDescription> describe(String topic) {
    try {
      return cluster
          .ask(admin -> admin.describeTopics(List.of(topic)).allTopicNames())
          .values()
          .stream()
          .findFirst();
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.empty();
    }
  }

  /** Returns the number of partitions, or 0 if the broker that was asked knows no such topic. */
  public int partitions(String topic) {
    return describe(topic).map(description -> description.partitions().size()).orElse(0);
  }

  /** Looks a topic up, and waits a little for it if a broker's metadata may be stale. */
  public Optional<SourceTopic> find(String topic) {
    return find(topic, METADATA_LAG);
  }

  public SourceTopic require(String topic) {
    return find(topic)
        .orElseThrow(() -> new InvalidInputException("there is no topic " + Text.quote(topic)));
  }

  public EdgeTopics requireEdges(Settings settings) {
    return new EdgeTopics(EdgeTopics.names(settings).stream().map(this::require).toList());
  }

  private Optional<SourceTopic> find(String topic, Duration patience) {

    Optional<TopicDescription> found = describe(topic);
    // A single broker can lag only behind its controller, which matters only for a new topic.
    boolean mayLag =
        found.isEmpty()
            && (patience.compareTo(METADATA_LAG) > 0
                || cluster.ask(admin -> admin.describeCluster().nodes()).size() > 1);
    if (mayLag) {
      found = cluster.waitFor(patience, () -> describe(topic));
    }
    return found.map(
        known ->
            new SourceTopic(
                topic,
                known.topicId() == null || Uuid.ZERO_UUID.equals(known.topicId())
                    ? ""
                    : known.topicId().toString(),
                known.partitions().size()));
  }

  /** Says whether the topic with this id was deleted, or deleted and created again. */
  public Optional<String> replacement(String topic, String id) {
    Optional<SourceTopic> now = find(topic);
    if (now.filter(found -> !id.isEmpty() && !found.id().equals(id)).isPresent()) {
      // The other id may have come from a broker with stale metadata.
      LockSupport.parkNanos(SECOND_LOOK.toNanos());
      now = find(topic);
    }
    return now.isEmpty()
        ? Optional.of("was deleted")
        : now.filter(found -> !id.isEmpty() && !found.id().equals(id))
            .map(found -> "was deleted and made again");
  }

  /** Returns the error for a run whose edge topic has been deleted or replaced. */
  public Optional<String> replacement(RunStarted run) {
    return EdgeTopics.of(run).all().stream()
        .flatMap(
            source ->
                replacement(source.name(), source.id())
                    .map(
                        fate ->
                            "the edge topic %s %s during the run, so its snapshot is gone"
                                .formatted(source.name(), fate))
                    .stream())
        .findFirst();
  }

  /** Keeps a mistyped --control-topic from putting control messages among someone's edges. */
  public void refuseForeignControlTopic() {
    if (cluster.settings().isGiven(Catalog.CONTROL_TOPIC)) {
      String control = cluster.names().controlTopic();
      TopicOwnership records = TopicOwnership.sample(cluster, control);
      if (records.ours() == 0 && records.foreign() > 0) {
        throw new InvalidInputException(control + " holds other records than control messages");
      }
    }
  }

  /** Fails if the control or results topic is missing, for commands that do not create them. */
  public void requireApplicationTopic(String topic) {
    if (find(topic).isEmpty()) {
      throw new InvalidInputException(
          "there is no topic "
              + Text.quote(topic)
              + ": nothing has run here under --application-id "
              + cluster.names().applicationId());
    }
  }

  /** Returns a topic's settings, or none if ACLs hide them. */
  public Map<String, String> config(String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Map<String, String> values = new HashMap<>();
    try {
      cluster.ask(admin -> admin.describeConfigs(List.of(resource)).all()).values().stream()
          .flatMap(config -> config.entries().stream())
          .filter(entry -> entry.value() != null)
          .forEach(entry -> values.put(entry.name(), entry.value()));
    } catch (AuthorizationException | UnknownTopicOrPartitionException e) {
      // The settings are only used for warnings and checks, which can be skipped.
    }
    return values;
  }

  public static boolean isCompacted(Map<String, String> config) {
    return config.getOrDefault("cleanup.policy", "").contains("compact");
  }

  /** Returns each partition's offsets as a reader of committed records sees them now. */
  public List<OffsetRange> committedRanges(String topic) {
    return ranges(require(topic), IsolationLevel.READ_COMMITTED);
  }

  /**
   * Like {@link #committedRanges}, but waits longer, for a topic that may just have been created.
   */
  public List<OffsetRange> ownRanges(String topic) {
    return ownRanges(topic, IsolationLevel.READ_COMMITTED);
  }

  List<OffsetRange> ownRanges(String topic, IsolationLevel isolation) {
    SourceTopic found =
        find(topic, METADATA_LAG.plus(cluster.timeout())).orElseThrow(() -> deleted(topic));
    return ranges(found, isolation);
  }

  /** Returns the ranges of all the topics, which name their topic if there are several. */
  public List<OffsetRange> ranges(EdgeTopics topics, IsolationLevel isolation) {
    List<OffsetRange> all = new ArrayList<>();
    for (SourceTopic topic : topics.all()) {
      for (OffsetRange range : ranges(topic, isolation)) {
        range.setTopic(topics.all().size() > 1 ? topic.name() : null);
        all.add(range);
      }
    }
    return all;
  }

  public List<OffsetRange> ranges(SourceTopic topic, IsolationLevel isolation) {
    long[] starts = offsets(topic, OffsetSpec.earliest(), isolation);
    long[] ends = offsets(topic, OffsetSpec.latest(), isolation);
    return IntStream.range(0, topic.partitions())
        .mapToObj(at -> new OffsetRange(at, Math.min(starts[at], ends[at]), ends[at], null))
        .toList();
  }

  /** Returns each partition's first offset with a timestamp from {@code time} on, or -1. */
  public long[] offsetsAt(SourceTopic topic, Instant time) {
    return offsets(
        topic,
        OffsetSpec.forTimestamp(Math.max(0, time.toEpochMilli())),
        IsolationLevel.READ_COMMITTED);
  }

  private long[] offsets(SourceTopic topic, OffsetSpec spec, IsolationLevel isolation) {
    return offsets(
        IntStream.range(0, topic.partitions())
            .mapToObj(at -> new TopicPartition(topic.name(), at))
            .toList(),
        spec,
        isolation);
  }

  /** Returns an offset for each of some partitions of one topic. */
  public long[] offsets(
      List<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, spec));
    Map<TopicPartition, ListOffsetsResultInfo> found =
        cluster
            .waitFor(cluster.timeout(), () -> listOffsets(request, isolation))
            .orElseThrow(() -> deleted(partitions.get(0).topic()));
    return partitions.stream()
        .mapToLong(partition -> Objects.requireNonNull(found.get(partition)).offset())
        .toArray();
  }

  private Optional<Map<TopicPartition, ListOffsetsResultInfo>> listOffsets(
      Map<TopicPartition, OffsetSpec> request, IsolationLevel isolation) {
    try {
      return Optional.of(
          cluster.ask(
              admin -> admin.listOffsets(request, new ListOffsetsOptions(isolation)).all()));
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.empty();
    }
  }

  private static DicutException deleted(String topic) {
    return new DicutException("the topic " + topic + " was deleted");
  }
}
