package io.dicut.topology.internal.cluster;

import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** Finds out why a run is stuck although brokers answer. Kafka's clients would retry silently. */
public record Diagnosis(Cluster cluster) {
  private static final Duration TRANSACTION_PATIENCE = Duration.ofSeconds(6);
  private static final String NO_TRANSACTIONS =
      "transactions are unavailable, and the coordinator needs them to write each result once; check that the cluster offers them, and has as many live brokers as transaction.state.log.replication.factor and transaction.state.log.min.isr ask for";

  private static final String NO_GROUPS =
      "consumer groups are unavailable; check that the cluster has as many live brokers as offsets.topic.replication.factor asks for";

  static String tooFewReplicas(String topic) {
    return "too few replicas of the topic "
        + topic
        + " are in sync for its min.insync.replicas, so nothing can be written to it; bring the missing brokers back";
  }

  public Optional<String> find() {
    return ofTopics().or(this::ofTransactions);
  }

  /**
   * Looks for a partition without a leader, or with too few in-sync replicas, in dicut's topics.
   */
  Optional<String> ofTopics() {
    Names names = cluster.names();
    try {
      List<String> topics =
          cluster.await(cluster.admin().listTopics().names()).stream()
              .filter(
                  topic ->
                      names.isInternal(topic)
                          || topic.equals(names.controlTopic())
                          || topic.equals(names.resultsTopic())
                          || isEdgeTopic(topic))
              .sorted()
              .toList();
      Map<String, TopicDescription> described =
          cluster.await(cluster.admin().describeTopics(topics).allTopicNames());
      return topics.stream()
          .map(described::get)
          .filter(Objects::nonNull)
          .flatMap(topic -> fault(topic).stream())
          .findFirst();
    } catch (KafkaException e) {
      return Optional.empty();
    }
  }

  /** Reports that consumer groups are unavailable if the offsets topic cannot be described. */
  Optional<String> ofGroups() {
    try {
      cluster.await(cluster.admin().describeTopics(List.of("__consumer_offsets")).allTopicNames());
      return Optional.empty();
    } catch (KafkaException e) {
      return e instanceof TimeoutException ? Optional.empty() : Optional.of(NO_GROUPS);
    }
  }

  private Optional<String> fault(TopicDescription topic) {
    for (TopicPartitionInfo partition : topic.partitions()) {
      if (partition.leader() == null || partition.leader().isEmpty()) {
        return Optional.of(
            "partition %s of the topic %s has no leader, as too few of its replicas are in sync; bring their brokers back"
                .formatted(partition.partition(), topic.name()));
      }
      int inSync = partition.isr().size();
      // If the topic's settings cannot be read, assume min.insync.replicas=2.
      if (inSync < partition.replicas().size()
          && !isEdgeTopic(topic.name())
          && inSync
              < Integer.parseInt(
                  cluster.topics().config(topic.name()).getOrDefault("min.insync.replicas", "2"))) {
        return Optional.of(tooFewReplicas(topic.name()));
      }
    }
    return Optional.empty();
  }

  private boolean isEdgeTopic(String topic) {
    return cluster
        .settings()
        .find(Catalog.TOPIC)
        .filter(names -> EdgeTopics.split(names).contains(topic))
        .isPresent();
  }

  private Optional<String> ofTransactions() {
    Producer<byte[], byte[]> probe =
        cluster.newProducer(
            Map.of(
                "transactional.id",
                cluster.names().applicationId() + "-probe",
                "max.block.ms",
                TRANSACTION_PATIENCE.toMillis()));
    try {
      probe.initTransactions();
      return Optional.empty();
    } catch (KafkaException e) {
      boolean unavailable =
          e instanceof TimeoutException
              || e instanceof UnsupportedVersionException
              || e.getCause() instanceof UnsupportedVersionException;
      return unavailable ? Optional.of(NO_TRANSACTIONS) : Optional.empty();
    } finally {
      Shutdown.uninterrupted(() -> probe.close(Duration.ZERO));
    }
  }
}
