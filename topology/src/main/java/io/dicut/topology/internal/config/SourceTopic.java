package io.dicut.topology.internal.config;

import io.dicut.avro.RunStarted;
import java.util.Objects;

/**
 * A topic as phases stand on it. Their changelogs must have as many partitions as it has.
 *
 * @param id Kafka's id of the topic, or nothing where the cluster gives none
 */
public record SourceTopic(String name, String id, int partitions) {
  public static SourceTopic of(RunStarted run) {
    return new SourceTopic(
        run.getSettings().getOrDefault(Catalog.TOPIC.name(), ""),
        Objects.requireNonNullElse(run.getTopicId(), ""),
        run.getOffsets().size());
  }
}
