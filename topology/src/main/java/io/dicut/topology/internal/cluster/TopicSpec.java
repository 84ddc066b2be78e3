package io.dicut.topology.internal.cluster;

import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.SourceTopic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A topic that dicut makes if it is missing.
 *
 * @param needed the settings without which it cannot serve
 * @param tuning the settings that are dropped where a cluster refuses them
 */
public record TopicSpec(
    String name,
    int partitions,
    Map<String, String> needed,
    Map<String, String> tuning,
    String purpose) {
  private static final String POLICY = "cleanup.policy";
  private static final String USER_PREFIX = "topic.";
  private static final String FOR_EVER = "-1";

  /** Instances delete old records themselves. Retention is the fallback where ACLs forbid that. */
  public static TopicSpec control(Names names) {
    return log(names.controlTopic(), Duration.ofDays(30), "pass boundaries");
  }

  public static TopicSpec parts(Names names) {
    return log(names.partsTopic(), Duration.ofDays(7), "the sketches of a run");
  }

  public static TopicSpec results(Names names) {
    return new TopicSpec(
        names.resultsTopic(),
        1,
        Map.of(POLICY, "delete"),
        Map.of("retention.ms", FOR_EVER, "retention.bytes", FOR_EVER),
        "the results");
  }

  /** Segments are small, because old checkpoints in the active segment are never compacted. */
  public static TopicSpec changelog(String phase, int partitions) {
    return new TopicSpec(
        Names.changelog(phase),
        partitions,
        Map.of(POLICY, "compact"),
        Map.of(
            "segment.bytes",
            Integer.toString(2 << 20),
            "segment.ms",
            millis(Duration.ofHours(1)),
            "min.cleanable.dirty.ratio",
            "0.1",
            "min.compaction.lag.ms",
            "0"),
        "checkpoints");
  }

  public static TopicSpec deadLetters(String name) {
    return new TopicSpec(name, 1, Map.of(POLICY, "delete"), Map.of(), "skipped records");
  }

  /** The compaction lag lets a new coordinator still read the sides from before its run. */
  public static TopicSpec cut(String name, int partitions) {
    return compactedAfterAnHour(name, partitions, "each vertex's side");
  }

  /** The compaction lag keeps a newer record from removing one that a run has yet to read. */
  public static TopicSpec edges(String name, int partitions) {
    return compactedAfterAnHour(name, partitions, "edges");
  }

  /**
   * Returns the topics that {@code run} and {@code serve} need, given each edge topic's partitions.
   */
  public static List<TopicSpec> all(Settings settings, int... partitions) {
    Names names = Names.of(settings);
    List<TopicSpec> topics = new ArrayList<>(List.of(control(names), results(names), parts(names)));
    for (int place = 0; place < partitions.length; place++) {
      SourceTopic source =
          new SourceTopic(EdgeTopics.names(settings).get(place), "", partitions[place]);
      topics.add(changelog(names.phase(source, 1), source.partitions()));
      topics.add(changelog(names.phase(source, 2), source.partitions()));
    }
    return withOptional(settings, partitions[0], topics);
  }

  /** Returns the topics that {@code watch} needs, given each edge topic's partitions. */
  public static List<TopicSpec> live(Settings settings, int... partitions) {
    Names names = Names.of(settings);
    int tasks = LiveSettings.partitions(settings);
    Map<String, String> compact = Map.of(POLICY, "compact");
    Map<String, String> churning =
        Map.of(
            "segment.bytes",
            Integer.toString(16 << 20),
            "min.cleanable.dirty.ratio",
            "0.3",
            "min.compaction.lag.ms",
            "0");
    // Streams deletes changes once they are stored. A retention limit could lose some.
    Map<String, String> keptUntilRead =
        Map.of(
            "retention.ms",
            FOR_EVER,
            "retention.bytes",
            FOR_EVER,
            "segment.bytes",
            Integer.toString(50 << 20));
    List<TopicSpec> topics = new ArrayList<>();
    // Results need a retention limit here, because one is written every second.
    topics.add(log(names.resultsTopic(), Duration.ofDays(7), "the results"));
    for (int place = 0; place < partitions.length; place++) {
      String own = Names.ofPlace(place);
      topics.add(
          new TopicSpec(
              names.liveTopic(own + Names.READERS),
              partitions[place],
              compact,
              churning,
              "the readers' counts"));
      if (settings.isGiven(Catalog.GROUP_BY)) {
        topics.add(
            new TopicSpec(
                names.liveTopic(own + Names.GROUPS),
                partitions[place],
                compact,
                churning,
                "each key's group"));
      }
    }
    topics.add(
        new TopicSpec(
            names.liveTopic(Names.CHANGES),
            tasks,
            Map.of(POLICY, "delete"),
            keptUntilRead,
            "changes on their way to their graphs"));
    topics.add(
        new TopicSpec(
            names.liveTopic(Names.GRAPHS), tasks, compact, churning, "the stored edges and sides"));
    return withOptional(settings, partitions[0], topics);
  }

  private static List<TopicSpec> withOptional(
      Settings settings, int partitions, List<TopicSpec> required) {
    List<TopicSpec> all = new ArrayList<>(required);
    settings.find(Catalog.DEAD_LETTER_TOPIC).map(TopicSpec::deadLetters).ifPresent(all::add);
    settings
        .find(Catalog.ALERTS_TOPIC)
        .ifPresent(topic -> all.add(log(topic, Duration.ofDays(365), "the alerts")));
    settings.find(Catalog.CUT_TOPIC).ifPresent(topic -> all.add(cut(topic, partitions)));
    return all.stream().map(spec -> spec.overriddenBy(settings)).toList();
  }

  /**
   * Adds the user's {@code topic.*} properties as needed settings. They cannot change the policy.
   */
  public TopicSpec overriddenBy(Settings settings) {
    Map<String, String> given = new TreeMap<>();
    settings
        .passThrough()
        .forEach(
            (key, value) -> {
              if (key.startsWith(USER_PREFIX)) {
                given.put(key.substring(USER_PREFIX.length()), value.toString());
              }
            });
    given.putAll(needed);
    Map<String, String> rest = new TreeMap<>(tuning);
    rest.keySet().removeAll(given.keySet());
    return new TopicSpec(name, partitions, given, rest, purpose);
  }

  /** Small segments let the broker free what has been deleted. */
  private static TopicSpec log(String name, Duration retention, String purpose) {
    return new TopicSpec(
        name,
        1,
        Map.of(POLICY, "delete"),
        Map.of(
            "retention.ms",
            millis(retention),
            "retention.bytes",
            FOR_EVER,
            "segment.bytes",
            Integer.toString(8 << 20)),
        purpose);
  }

  private static TopicSpec compactedAfterAnHour(String name, int partitions, String purpose) {
    Map<String, String> lag = Map.of("min.compaction.lag.ms", millis(Duration.ofHours(1)));
    return new TopicSpec(name, partitions, Map.of(POLICY, "compact"), lag, purpose);
  }

  private static String millis(Duration duration) {
    return Long.toString(duration.toMillis());
  }
}
