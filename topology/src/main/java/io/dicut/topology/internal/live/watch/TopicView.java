package io.dicut.topology.internal.live.watch;

import io.dicut.avro.OffsetRange;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Topics;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.live.task.TopicMetadata.Sighting;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/**
 * What an observer knows, as the readers of one topic need it.
 *
 * @param first the index of the topic's first partition among those of all topics
 */
record TopicView(
    ClusterObserver observer, SourceTopic topic, int place, int first, OptionalLong tombstoneLife)
    implements TopicMetadata {
  static TopicView of(ClusterObserver observer, Cluster cluster, EdgeTopics topics, int place) {
    SourceTopic topic = topics.all().get(place);
    Map<String, String> config = cluster.topics().config(topic.name());
    // A topic whose settings may not be read could be compacted.
    boolean losesTombstones = config.isEmpty() || Topics.isCompacted(config);
    return new TopicView(
        observer,
        topic,
        place,
        IntStream.of(topics.partitions()).limit(place).sum(),
        losesTombstones
            ? OptionalLong.of(ClusterObserver.tombstoneLife(config))
            : OptionalLong.empty());
  }

  @Override
  public Offsets offsets() {
    Offsets all = observer.offsets();
    return new Offsets(all.askedAt(), all.partitions().subList(first, first + topic.partitions()));
  }

  @Override
  public Optional<OffsetRange> heldByEarlierGeneration(int partition) {
    return observer.heldEarlier().stream()
        .filter(
            range ->
                range.getPartition() == partition
                    && (range.getTopic() == null || range.getTopic().equals(topic.name())))
        .findFirst();
  }

  @Override
  public Optional<String> timeFormat() {
    return observer.timeFormat(place);
  }

  @Override
  public long now() {
    return observer.now();
  }

  @Override
  public String topicId() {
    return observer.topicId();
  }

  @Override
  public Optional<String> cutTopicId() {
    return observer.cutTopicId();
  }

  @Override
  public CompletableFuture<Sighting> look(TopicPartition partition, long from, long to) {
    return observer.look(partition, from, to);
  }

  @Override
  public CompletableFuture<Long> committed(TopicPartition partition) {
    return observer.committed(partition);
  }

  @Override
  public boolean mayWrite(long since) {
    return observer.mayWrite(since);
  }

  @Override
  public List<Warning> warnings() {
    return observer.warnings();
  }

  @Override
  public CompletableFuture<List<String>> publishedSides(Predicate<String> wanted) {
    return observer.publishedSides(wanted);
  }
}
