package io.dicut.topology.internal.config;

import io.dicut.avro.RunStarted;
import java.util.Objects;

/**
 * The edge topic of a phase, whose changelog must have as many partitions.
 *
 * @param id Kafka's id of the topic, or empty if the cluster has none
 */
public record SourceTopic(String name, String id, int partitions) {
  /** Returns the topic of a run that has only one. */
  public static SourceTopic of(RunStarted run) {
    return new SourceTopic(
        run.getSettings().getOrDefault(Catalog.TOPIC.name(), ""),
        Objects.requireNonNullElse(run.getTopicId(), ""),
        run.getOffsets().size());
  }
}
