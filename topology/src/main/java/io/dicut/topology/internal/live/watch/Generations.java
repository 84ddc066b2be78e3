package io.dicut.topology.internal.live.watch;

import io.dicut.avro.OffsetRange;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.result.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.IsolationLevel;
import org.jspecify.annotations.Nullable;

/**
 * Keeps two generations of one application from writing at once.
 *
 * <p>A generation claims the application with the first record of its graphs' changelog. An older
 * one stops when it sees that. The newer one writes only once the older one's group is empty. An
 * instance may be frozen past that moment, so it writes only while its last look is recent.
 */
final class Generations {
  private static final long LEASE_MILLIS = 10_000;
  private static final int RESULTS_RECALLED = 1000;

  private final Cluster cluster;
  private final Names names;
  private final List<OffsetRange> heldEarlier;
  private final List<String> notes;
  private volatile long checkedAt;
  private volatile boolean isAlone;
  private volatile @Nullable String awaited;

  /** Throws if a later generation has taken over. */
  Generations(Cluster cluster) {
    this.cluster = cluster;
    names = cluster.names();
    notes =
        look().stream()
            .map(
                older ->
                    "once this generation is ready, 'dicut clean --application-id %s --generation %d' removes the topics of that one"
                        .formatted(names.applicationId(), older))
            .toList();
    heldEarlier = names.generation() == 0 ? List.of() : lastEarlierOffsets();
  }

  List<String> notes() {
    return notes;
  }

  /** Returns the offsets that the last result of an earlier generation covers. */
  List<OffsetRange> heldEarlier() {
    return heldEarlier;
  }

  Optional<String> awaited() {
    return Optional.ofNullable(awaited);
  }

  boolean mayWrite(long since) {
    return isAlone && checkedAt >= since && cluster.clock().millis() - checkedAt < LEASE_MILLIS;
  }

  void check() {
    long askedAt = cluster.clock().millis();
    List<Integer> older = look();
    if (!isAlone && (older.isEmpty() || hasClaimed(names.generation()))) {
      Janitor janitor = new Janitor(cluster);
      Optional<Integer> running =
          older.stream()
              .filter(one -> janitor.hasMembers(names.inGeneration(one).liveId()))
              .findFirst();
      awaited =
          running
              .map(one -> "waiting for the instances of generation " + one + " to stop")
              .orElse(null);
      isAlone = running.isEmpty();
    }
    checkedAt = askedAt;
  }

  /** Returns the earlier generations that have topics, and throws if a later one has its claim. */
  private List<Integer> look() {
    List<Integer> all =
        new Janitor(cluster)
            .topics(topic -> topic.endsWith(Names.GRAPHS + "-changelog")).stream()
                .flatMap(topic -> names.generationOf(topic).stream().boxed())
                .toList();
    for (int other : all) {
      if (other > names.generation() && hasClaimed(other)) {
        throw new InvalidInputException(
            "generation %d has taken over %s, so generation %d stops; give --generation %d or more"
                .formatted(other, names.applicationId(), names.generation(), other));
      }
    }
    return all.stream().filter(other -> other < names.generation()).toList();
  }

  /** Topics that were only made beforehand are no claim. */
  private boolean hasClaimed(int generation) {
    return cluster.topics().find(names.inGeneration(generation).liveTopic(Names.GRAPHS)).stream()
        .flatMap(topic -> cluster.topics().ranges(topic, IsolationLevel.READ_UNCOMMITTED).stream())
        .anyMatch(range -> range.getEnd() > 0);
  }

  private List<OffsetRange> lastEarlierOffsets() {
    List<OffsetRange> offsets = new ArrayList<>();
    if (cluster.topics().partitions(names.resultsTopic()) > 0) {
      try (ResultReader results = ResultReader.recent(cluster, RESULTS_RECALLED)) {
        results.catchUp(
            result -> {
              int generation =
                  Integer.parseInt(
                      result.getSettings().getOrDefault(Catalog.GENERATION.name(), "0"));
              if (generation < names.generation()
                  && Results.isCompleted(result)
                  && cluster.settings().get(Catalog.TOPIC).equals(result.getTopic())) {
                offsets.clear();
                offsets.addAll(result.getOffsets());
              }
            });
      }
    }
    return offsets;
  }
}
