package io.dicut.topology.internal.instance;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.BadRecordException;
import io.dicut.serdes.internal.RecordFormat;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.CatchUp;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.control.Messages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Finds all that an application has made, so that it can be listed or removed. */
public final class Cleaner {
  private static final int OFFSETS_SAMPLED = 100;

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
      if (janitor.members(group) > 0) {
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
      // A name given by a flag may be mistyped, and the edge topic's need not be given at all.
      if (!topic.startsWith(names.applicationId() + "-") && holdsOthersRecords(cluster, topic)) {
        throw new InvalidInputException(
            topic
                + " holds records that are neither control messages nor results; nothing was removed");
      }
      leftovers.add(new Leftover("topic", topic, () -> janitor.deleteTopic(topic)));
    }
    for (Path path : StateFolder.all(cluster.settings())) {
      leftovers.add(new Leftover("folder", path.toString(), () -> removeFolder(path)));
    }
    return leftovers;
  }

  private static boolean holdsOthersRecords(Cluster cluster, String topic) {
    List<OffsetRange> ranges = cluster.topics().committedRanges(topic);
    List<ConsumerRecord<byte[], byte[]>> head = new ArrayList<>();
    try (Consumer<byte[], byte[]> reader = cluster.properties().newReader("clean")) {
      reader.assign(ranges.stream().map(r -> new TopicPartition(topic, r.getPartition())).toList());
      ranges.forEach(
          range -> range.setEnd(Math.min(range.getEnd(), range.getStart() + OFFSETS_SAMPLED)));
      CatchUp.read(
          reader,
          topic,
          ranges,
          cluster.timeout(),
          () -> reader.poll(CatchUp.POLL).forEach(head::add));
    }
    RecordFormat<RunResult> results = cluster.resultFormat();
    return !head.isEmpty() && head.stream().noneMatch(record -> isOurs(record, results));
  }

  private static boolean isOurs(
      ConsumerRecord<byte[], byte[]> record, RecordFormat<RunResult> results) {
    try {
      return Messages.decode(record.value(), record.offset()).isPresent()
          || (record.value() != null
              && results.decode(record.value(), record.headers()).getRunId() != null);
    } catch (BadRecordException e) {
      return false;
    }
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
