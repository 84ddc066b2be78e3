package io.dicut.topology.internal.operations;

import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Settings;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The topics that runs need, for an operator who makes them beforehand. */
public final class TopicList {
  /**
   * One topic.
   *
   * @param needed the settings without which it cannot serve
   * @param advised the settings that a cluster may refuse
   */
  public record Entry(
      String name,
      int partitions,
      SortedMap<String, String> needed,
      SortedMap<String, String> advised,
      String purpose) {}

  private TopicList() {}

  /** Asks the cluster for the edge topic's partitions, unless their number is given. */
  public static List<Entry> of(Settings settings, @Nullable Integer partitions, boolean live) {
    int[] count =
        partitions == null
            ? partitions(settings)
            : EdgeTopics.names(settings).stream().mapToInt(topic -> partitions).toArray();
    return (live ? TopicSpec.live(settings, count) : TopicSpec.all(settings, count))
        .stream()
            .map(
                spec ->
                    new Entry(
                        spec.name(),
                        spec.partitions(),
                        new TreeMap<>(spec.needed()),
                        new TreeMap<>(spec.tuning()),
                        spec.purpose()))
            .toList();
  }

  private static int[] partitions(Settings settings) {
    try (Cluster cluster = Cluster.connect(settings)) {
      return cluster.topics().requireEdges(settings).partitions();
    }
  }
}
