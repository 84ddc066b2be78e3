package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Looks at topics, and makes those that are missing. */
public final class Topics {
  private static final long RETRY_NANOS = 20_000_000;

  private final Cluster cluster;

  Topics(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Returns the number of partitions, or 0 if there is no such topic. It never creates one. */
  public int partitions(String topic) {
    try {
      return cluster
          .await(cluster.admin().describeTopics(List.of(topic)).allTopicNames())
          .values()
          .stream()
          .mapToInt(description -> description.partitions().size())
          .sum();
    } catch (UnknownTopicOrPartitionException e) {
      return 0;
    }
  }

  /** Makes a topic unless it exists, so that one made beforehand needs no right to create. */
  public void ensure(String topic, int partitions, Map<String, String> config) {
    if (partitions(topic) > 0) {
      return;
    }
    Optional<Short> replicas =
        Optional.ofNullable(cluster.settings().passThrough().get("replication.factor"))
            .map(factor -> Short.valueOf(factor.toString().strip()));
    NewTopic wanted = new NewTopic(topic, Optional.of(partitions), replicas).configs(config);
    try {
      cluster.await(cluster.admin().createTopics(List.of(wanted)).all());
    } catch (TopicExistsException e) {
      // Another instance was quicker.
    }
    // Brokers learn of a new topic a moment after the controller has made it.
    Instant deadline = Instant.now().plus(cluster.timeout());
    while (partitions(topic) == 0 && Instant.now().isBefore(deadline)) {
      LockSupport.parkNanos(RETRY_NANOS);
    }
    // Waits for every leader. One that refused a producer's first batch, but came up in time for
    // the
    // second, would take the first's retries as out of sequence until they expired.
    committedRanges(topic);
  }

  /** Makes the control and results topics, or checks those that were made beforehand. */
  public void ensureApplication() {
    String control = cluster.names().controlTopic();
    // Instances delete the head of the log themselves; small segments let the broker free it.
    ensure(
        control,
        1,
        Map.of("cleanup.policy", "delete", "retention.ms", "-1", "segment.bytes", "8388608"));
    if (partitions(control) != 1 || isCompacted(config(control))) {
      throw new InvalidInputException(
          "the control topic " + control + " must have one partition and must not be compacted");
    }
    refuseForeignControlTopic();
    ensure(cluster.names().resultsTopic(), 1, Map.of("retention.ms", "-1"));
  }

  /** Keeps a mistyped --control-topic from putting control messages among someone's edges. */
  public void refuseForeignControlTopic() {
    if (cluster.settings().isGiven(Catalog.CONTROL_TOPIC)) {
      String control = cluster.names().controlTopic();
      Ownership records = Ownership.sample(cluster, control);
      if (records.ours() == 0 && records.foreign() > 0) {
        throw new InvalidInputException(control + " holds other records than control messages");
      }
    }
  }

  /** Refuses to go on without the control or results topic, for commands that only use them. */
  public void requireApplicationTopic(String topic) {
    if (partitions(topic) == 0) {
      throw new InvalidInputException(
          "there is no topic "
              + Text.quote(topic)
              + ": nothing has run here under --application-id "
              + cluster.names().applicationId());
    }
  }

  /** Returns a topic's settings, or none where the right to see them is lacking. */
  public Map<String, String> config(String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Map<String, String> values = new HashMap<>();
    try {
      cluster.await(cluster.admin().describeConfigs(List.of(resource)).all()).values().stream()
          .flatMap(config -> config.entries().stream())
          .filter(entry -> entry.value() != null)
          .forEach(entry -> values.put(entry.name(), entry.value()));
    } catch (AuthorizationException | UnknownTopicOrPartitionException e) {
      // They serve only for warnings and checks.
    }
    return values;
  }

  public static boolean isCompacted(Map<String, String> config) {
    return config.getOrDefault("cleanup.policy", "").contains("compact");
  }

  /** Returns each partition's offsets as a reader of committed records sees them now. */
  public List<OffsetRange> committedRanges(String topic) {
    return ranges(topic, IsolationLevel.READ_COMMITTED);
  }

  public List<OffsetRange> ranges(String topic, IsolationLevel isolation) {
    int partitions = partitions(topic);
    if (partitions == 0) {
      throw new InvalidInputException("there is no topic " + Text.quote(topic));
    }
    long[] starts = offsets(topic, partitions, OffsetSpec.earliest(), isolation);
    long[] ends = offsets(topic, partitions, OffsetSpec.latest(), isolation);
    return IntStream.range(0, partitions)
        .mapToObj(at -> new OffsetRange(at, Math.min(starts[at], ends[at]), ends[at]))
        .toList();
  }

  private long[] offsets(String topic, int partitions, OffsetSpec spec, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    for (int partition = 0; partition < partitions; partition++) {
      request.put(new TopicPartition(topic, partition), spec);
    }
    Map<TopicPartition, ListOffsetsResultInfo> answer =
        cluster.await(
            cluster.admin().listOffsets(request, new ListOffsetsOptions(isolation)).all());
    long[] offsets = new long[partitions];
    answer.forEach((partition, info) -> offsets[partition.partition()] = info.offset());
    return offsets;
  }
}
