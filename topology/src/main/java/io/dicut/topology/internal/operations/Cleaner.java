package io.dicut.topology.internal.operations;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.StateFolder;
import io.dicut.topology.internal.cluster.TopicOwnership;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.TopicDeletionDisabledException;
import org.jspecify.annotations.Nullable;

/** Removes all that an application has made. */
public final class Cleaner {

  /** A topic, group or folder, and the way to remove it. */
  private record Leftover(String kind, String name, Runnable removal) {}

  private Cleaner() {}

  /**
   * Removes the leftovers, or only lists them, and refuses while an instance is live.
   *
   * @param generation the generation of {@code watch} whose own topics alone are to go, if any
   * @param report receives each one's kind and name
   * @return how many there were
   */
  public static int clean(
      Settings settings,
      @Nullable Integer generation,
      boolean keepResults,
      boolean dryRun,
      Consumer<String> report) {
    try (Cluster cluster = Cluster.connect(settings)) {
      List<Leftover> leftovers = find(cluster, generation, keepResults);
      List<String> kept = new ArrayList<>();
      for (Leftover leftover : leftovers) {
        try {
          if (!dryRun) {
            leftover.removal().run();
          }
          report.accept(leftover.kind() + " " + leftover.name());
        } catch (TopicDeletionDisabledException e) {
          kept.add(leftover.name());
        }
      }
      if (!kept.isEmpty()) {
        throw new DicutException(
            "the cluster has delete.topic.enable=false, so these topics stay: "
                + String.join(", ", kept));
      }
      return leftovers.size();
    }
  }

  private static List<Leftover> find(
      Cluster cluster, @Nullable Integer generation, boolean keepResults) {
    Names names = cluster.names();
    Janitor janitor = new Janitor(cluster);
    Predicate<String> ofRun =
        generation == null
            ? names::isInternal
            : name -> names.generationOf(name).equals(OptionalInt.of(generation));
    List<Leftover> leftovers = new ArrayList<>();
    for (String group :
        janitor.groups(
            ofRun
                .or(names.inGeneration(generation == null ? 0 : generation).liveId()::equals)
                .or(group -> generation == null && group.equals(names.webhookGroup())))) {
      if (janitor.hasMembers(group)) {
        throw live("the group " + group + " has members");
      }
      leftovers.add(new Leftover("group", group, () -> removeGroup(janitor, group)));
    }
    List<String> topics =
        janitor.topics(
            generation != null
                ? ofRun
                : ofRun
                    .or(names.controlTopic()::equals)
                    .or(topic -> !keepResults && topic.equals(names.resultsTopic())));
    for (String topic : topics) {
      TopicOwnership records =
          ofRun.test(topic) ? new TopicOwnership(0, 0) : TopicOwnership.sample(cluster, topic);
      if (records.foreign() > records.ours()) {
        throw new InvalidInputException(
            "most records of "
                + topic
                + " are not dicut's, so it may be an edge topic; nothing was removed");
      }
      leftovers.add(new Leftover("topic", topic, () -> janitor.deleteTopic(topic)));
    }
    // An instance deletes the local state of earlier generations itself.
    for (Path path : generation == null ? StateFolder.all(cluster.settings()) : List.<Path>of()) {
      leftovers.add(new Leftover("folder", path.toString(), () -> removeFolder(path)));
    }
    return leftovers;
  }

  private static void removeGroup(Janitor janitor, String group) {
    if (!janitor.deleteGroupIfEmpty(group)) {
      throw live("the group " + group + " has members");
    }
  }

  private static void removeFolder(Path path) {
    try (StateFolder folder =
        StateFolder.tryLock(path).orElseThrow(() -> live(path + " is locked"))) {
      folder.delete(name -> true);
    }
  }

  private static DicutException live(String evidence) {
    return new DicutException(
        "an instance is live: "
            + evidence
            + ". Stop all instances first; a killed one counts until its session times out");
  }
}
