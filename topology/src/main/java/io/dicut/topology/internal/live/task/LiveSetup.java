package io.dicut.topology.internal.live.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.graphs.Capacity;
import io.dicut.engine.internal.graphs.EngineRules;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What one live topology does. Its tasks share this.
 *
 * @param name starts the names of its stores and its repartition topic
 * @param settings with the defaults of {@code watch}
 * @param shards how many tasks hold graphs
 * @param metadata null for a part of a user's topology, which has only its records to go by
 * @param place for a reader, the index of its topic among those of the graph
 */
public record LiveSetup(
    String name,
    Settings settings,
    EngineRules rules,
    Capacity capacity,
    int shards,
    @Nullable TopicMetadata metadata,
    int place) {

  /** Returns a setup whose graphs share the heap with all others of this process. */
  public static LiveSetup of(
      String name, Settings given, ExcludedVertices excluded, @Nullable TopicMetadata metadata) {
    Settings settings = LiveSettings.withDefaults(given);
    return new LiveSetup(
        name,
        settings,
        LiveSettings.rules(settings, excluded),
        new Capacity(ProcessHeap.BUDGET, settings.get(Catalog.MAX_GRAPHS)),
        LiveSettings.partitions(settings),
        metadata,
        0);
  }

  /** Returns the setup of one topic's readers. */
  public LiveSetup ofTopic(int index) {
    return new LiveSetup(
        name + Names.ofPlace(index),
        settings,
        rules,
        capacity,
        shards,
        metadata == null ? null : metadata.ofTopic(index),
        index);
  }

  /** Returns a reader's topic, if the settings name one. */
  public Optional<String> topic() {
    return settings.find(Catalog.TOPIC).map(names -> EdgeTopics.split(names).get(place));
  }

  /** Returns the partition behind an input's number. */
  public TopicPartition partitionOf(int input) {
    return EdgeTopics.partitionOf(
        EdgeTopics.split(settings.find(Catalog.TOPIC).orElse(name)), input);
  }

  /** Returns the task that holds a graph. */
  public int shardOf(String graph) {
    byte[] encoded = graph.getBytes(UTF_8);
    return RowEntry.shardOf(encoded, 0, encoded.length, shards);
  }

  public boolean followsRows() {
    return LiveSettings.followsRows(settings);
  }

  /** Returns the error for stored edges that are of no more use, with the remedy. */
  public InvalidInputException refusal(String cause) {
    return refusal(settings, metadata != null, cause);
  }

  static InvalidInputException refusal(Settings settings, boolean isWatch, String cause) {
    return new InvalidInputException(
        cause
            + "; "
            + (isWatch
                ? LiveSettings.startAfresh(settings)
                : "reset the application to read its input afresh"));
  }

  private static final class ProcessHeap {
    private static final double SHARE = 0.75;

    // Kafka's buffers and the page's history need this much, however small the heap is.
    private static final long OTHER_BYTES = 80 << 20;

    static final HeapBudget BUDGET = budget(HeapBudget.ofHeap(0).limit());

    private static HeapBudget budget(long heap) {
      return new HeapBudget(
          Math.max(heap / 3, Math.min((long) (SHARE * heap), heap - OTHER_BYTES)));
    }
  }
}
