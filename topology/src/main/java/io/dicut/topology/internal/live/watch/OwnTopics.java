package io.dicut.topology.internal.live.watch;

import io.dicut.avro.OffsetRange;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.live.task.StoredSettings;
import io.dicut.topology.internal.live.task.TaskKeys;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** Makes the topics of {@code watch}, and notices when one can no longer serve. */
public final class OwnTopics {
  private static final int RECORDS_AROUND_SETTINGS = 100;
  private static final Duration BETWEEN_PURGE_CHECKS = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final Names names;
  private final Map<String, String> ids = new TreeMap<>();
  private long changelogTombstoneLife = Long.MAX_VALUE;
  private volatile List<Warning> warnings = List.of();
  private Instant purgeCheckedAt = Instant.MIN;

  /** One of the topics was deleted while in use. A restart finds out what that has cost. */
  static final class Replaced extends DicutException {
    private static final long serialVersionUID = 1L;

    Replaced(String message) {
      super(message);
    }
  }

  /** Streams would make these topics too, but would fail if the cluster refused a setting. */
  OwnTopics(Cluster cluster, EdgeTopics edges) {
    this.cluster = cluster;
    names = cluster.names();
    if (cluster.topics().partitions(names.controlTopic()) > 0) {
      throw new InvalidInputException(
          "run or serve uses the application id "
              + names.applicationId()
              + "; give watch another with --application-id");
    }
    checkStoredSettings(edges);
    for (TopicSpec spec : TopicSpec.live(cluster.settings(), edges.partitions())) {
      int partitions = cluster.maker().ensure(spec);
      if (names.isInternal(spec.name())) {
        checkInternal(spec, partitions);
      }
    }
    cluster
        .settings()
        .find(Catalog.CUT_TOPIC)
        .ifPresent(
            topic -> {
              cluster.maker().ensureCut(topic, edges.partitions()[0]);
              ids.put(topic, cluster.topics().require(topic).id());
            });
    checkPurging();
  }

  /** Returns a text that changes if a changelog is made again. Local state must have the same. */
  public String changelogIds() {
    return ids.entrySet().stream()
        .filter(topic -> names.isInternal(topic.getKey()) && topic.getKey().endsWith("-changelog"))
        .map(Map.Entry::getValue)
        .collect(Collectors.joining(" "));
  }

  /** Returns the age past which local state may have missed deletes that its changelog has lost. */
  public long oldestTrustedState() {
    return Math.max(1, changelogTombstoneLife);
  }

  String idOf(String topic) {
    return Objects.requireNonNull(ids.get(topic));
  }

  List<Warning> warnings() {
    return warnings;
  }

  void check() {
    ids.forEach(
        (topic, id) -> {
          Optional<String> fate = cluster.topics().replacement(topic, id);
          if (fate.isPresent()) {
            throw new Replaced(
                "the topic " + topic + " " + fate.get() + " while in use; start watch again");
          }
        });
    if (cluster.now().isAfter(purgeCheckedAt.plus(BETWEEN_PURGE_CHECKS))) {
      checkPurging();
    }
  }

  /** An instance with other settings is refused before it joins the group and upsets the others. */
  private void checkStoredSettings(EdgeTopics edges) {
    String changelog = names.liveTopic(Names.READERS);
    if (cluster.topics().partitions(changelog) == 0) {
      return;
    }
    OffsetRange head = cluster.topics().ownRanges(changelog).get(0);
    head.setEnd(Math.min(head.getEnd(), head.getStart() + RECORDS_AROUND_SETTINGS));
    try (RangeReader reader = new RangeReader(cluster, changelog)) {
      reader.read(List.of(head)).stream()
          .filter(
              record ->
                  Arrays.equals(record.key(), StoreKeys.of(TaskKeys.SETTINGS))
                      && record.value() != null)
          .findFirst()
          .ifPresent(
              record -> StoredSettings.check(cluster.settings(), edges.id(), record.value()));
    }
  }

  private void checkInternal(TopicSpec spec, int partitions) {
    if (partitions != spec.partitions()) {
      throw new InvalidInputException(
          "%s has %d partitions and needs %d, so the edge topic has gained some or --group-by has changed; %s"
              .formatted(
                  spec.name(),
                  partitions,
                  spec.partitions(),
                  LiveSettings.startAfresh(cluster.settings())));
    }
    ids.put(spec.name(), cluster.topics().require(spec.name()).id());
    if (spec.name().endsWith("-changelog")) {
      Map<String, String> config = cluster.topics().config(spec.name());
      if (!config.getOrDefault("cleanup.policy", "compact").equals("compact")) {
        throw new InvalidInputException(
            "the changelog "
                + spec.name()
                + " must have cleanup.policy=compact, or retention deletes stored edges");
      }
      changelogTombstoneLife =
          Math.min(changelogTombstoneLife, ClusterObserver.tombstoneLife(config));
    }
  }

  /** Streams deletes the batches that it has stored, and says nothing if it may not. */
  private void checkPurging() {
    purgeCheckedAt = cluster.now();
    String changes = names.liveTopic(Names.CHANGES);
    try {
      new Janitor(cluster).trim(changes, 0);
      warnings = List.of();
    } catch (AuthorizationException | PolicyViolationException | UnsupportedVersionException e) {
      boolean isKeptForEver =
          cluster.topics().config(changes).getOrDefault("retention.ms", "-1").equals("-1");
      warnings =
          !isKeptForEver
              ? List.of()
              : List.of(
                  WarningCode.CHANGES_NOT_PURGED.warning(
                      "the records of "
                          + changes
                          + " may not be deleted, so it grows for ever; grant Delete on it, or give it a retention.ms above the longest stop"));
    } catch (RetriableException e) {
      purgeCheckedAt = Instant.MIN;
    }
  }
}
