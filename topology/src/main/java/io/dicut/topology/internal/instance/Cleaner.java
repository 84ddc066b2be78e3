package io.dicut.topology.internal.instance;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.Ownership;
import io.dicut.topology.internal.config.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds all that an application has made, so that it can be listed or removed. */
public final class Cleaner {

  /** A topic, group or folder, and the way to remove it. */
  public record Leftover(String kind, String name, Runnable removal) {}

  private Cleaner() {}

  /** Lists the leftovers, and refuses while an instance is live. */
  public static List<Leftover> find(Cluster cluster, boolean keepResults) {
    Names names = cluster.names();
    Janitor janitor = new Janitor(cluster);
    Predicate<String> ofRun = name -> names.runNumber(name).isPresent();
    List<Leftover> leftovers = new ArrayList<>();
    for (String group : janitor.groups(ofRun.or(names.applicationId()::equals))) {
      if (!janitor.members(group).isEmpty()) {
        throw live("the group " + group + " has members");
      }
      leftovers.add(new Leftover("group", group, () -> removeGroup(janitor, group)));
    }
    List<String> topics =
        janitor.topics(
            ofRun
                .or(names.controlTopic()::equals)
                .or(topic -> !keepResults && topic.equals(names.resultsTopic())));
    for (String topic : topics) {
      Ownership records =
          ofRun.test(topic) ? new Ownership(0, 0) : Ownership.sample(cluster, topic);
      if (records.foreign() > records.ours()) {
        throw new InvalidInputException(
            "most records of "
                + topic
                + " are not dicut's, so it may be an edge topic; nothing was removed");
      }
      leftovers.add(new Leftover("topic", topic, () -> janitor.deleteTopic(topic)));
    }
    for (Path path : StateFolder.all(cluster.settings())) {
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
