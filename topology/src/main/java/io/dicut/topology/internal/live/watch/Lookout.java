package io.dicut.topology.internal.live.watch;

import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.live.cut.ActiveTasks;
import io.dicut.topology.internal.live.cut.GraphTask;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.result.Blindness;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/** Notices when an instance that runs can no longer see its topic's changes. Thread-safe. */
public final class Lookout {
  // Each is past what a cluster takes to replace a broker, and leaves time for a scrape.
  private static final long NO_ANSWER_MILLIS = 20_000;
  private static final long NO_PROGRESS_MILLIS = 30_000;

  private final Settings settings;
  private final ClusterObserver observer;
  private final ActiveTasks tasks;
  private final Map<GraphTask, Standstill[]> standstills = new WeakHashMap<>();

  /** A partition that has records waiting at this offset, since that time. */
  private record Standstill(long offset, long since) {}

  public Lookout(Settings settings, ClusterObserver observer, ActiveTasks tasks) {
    this.settings = settings;
    this.observer = observer;
    this.tasks = tasks;
  }

  /** Call it every second or so. A text stays the same for as long as its cause. */
  public synchronized Optional<Blindness> blindness() {
    long now = observer.now();
    String topic = settings.get(Catalog.TOPIC);
    if (now - observer.offsets().askedAt() > NO_ANSWER_MILLIS) {
      standstills.clear();
      return Blindness.Cause.BROKER.of(
          "the brokers of " + topic + " do not answer, so the figures are old");
    }
    Optional<Warning> heldUp =
        observer.heldUp().filter(warning -> !settings.ignores(warning.code()));
    if (heldUp.isPresent()) {
      return Blindness.Cause.PARTITION.of(heldUp.get().text());
    }
    for (GraphTask task : tasks.all()) {
      if (now - task.activeAt() > NO_PROGRESS_MILLIS) {
        return Blindness.Cause.INSTANCE.of(
            "this instance's stream thread is stuck, so the figures are old");
      }
      OptionalInt unread = task.isReady() ? unreadPartition(task, now) : OptionalInt.empty();
      if (unread.isPresent()) {
        TopicPartition partition =
            EdgeTopics.partitionOf(EdgeTopics.names(settings), observer.inputAt(unread.getAsInt()));
        return Blindness.Cause.PARTITION.of(
            "partition "
                + partition.partition()
                + " of "
                + partition.topic()
                + " has new records, but none arrives");
      }
    }
    return Optional.empty();
  }

  private OptionalInt unreadPartition(GraphTask task, long now) {
    List<TopicMetadata.Extent> extents = observer.offsets().partitions();
    Standstill[] stills =
        standstills.computeIfAbsent(task, unused -> new Standstill[extents.size()]);
    for (int at = 0; at < stills.length; at++) {
      long next = task.nextOffset(observer.inputAt(at));
      if (stills[at] == null || stills[at].offset != next || extents.get(at).end() <= next) {
        stills[at] = new Standstill(next, now);
      }
    }
    return IntStream.range(0, stills.length)
        .filter(at -> now - stills[at].since > NO_PROGRESS_MILLIS)
        .findFirst();
  }
}
