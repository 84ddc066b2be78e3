package io.dicut.bench.streams;

import static io.dicut.bench.held.Processes.print;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Monitor;
import io.dicut.topology.internal.operations.Watcher;
import io.dicut.topology.internal.process.Folders;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** How fast {@code watch} catches up, follows and restarts, each beside its baseline. */
public final class WatchSpeed {
  private static final int RATE = 10_000;
  private static final int SECONDS = 30;

  private final EdgeTopic topic;
  private final Path state = Folders.temporary("dicut-bench-");

  private final Changes changes;

  private WatchSpeed(EdgeTopic topic) {
    this.topic = topic;
    changes = new Changes(topic, topic.records / 10);
  }

  public static void measure(EmbeddedBroker broker, int edges) {
    try (EdgeTopic topic = new EdgeTopic(broker, edges, edges, 4)) {
      WatchSpeed speed = new WatchSpeed(topic);
      speed.follow();
      print("serve, warm, shows one new record after %.1f s", speed.serveSeconds());
      Folders.delete(speed.state);
    }
  }

  private void follow() {
    Settings settings = Watched.settings(topic, state).with(Catalog.CUT_TOPIC, topic.name + "-cut");
    int backlog = (int) (topic.records / 5);
    RunResult last;
    try (Watcher watcher = catchUpAndSustain(settings, backlog)) {
      last = measureLatency(watcher);
    }
    long sides = end(topic.name + "-cut");

    long start = System.nanoTime();
    try (Watcher watcher = Watched.start(settings)) {
      RunResult first = Watched.await(watcher, result -> true);
      print(
          "A restart: %.1f s, %d records read again,  %d sides written",
          Watched.secondsSince(start),
          first.getRecords() - last.getRecords(),
          end(topic.name + "-cut") - sides);
    }
  }

  private Watcher catchUpAndSustain(Settings settings, int backlog) {
    try (EmptyLiveTopology empty = new EmptyLiveTopology(topic, 1, state)) {
      double emptySeconds = empty.readUpTo(topic.records);
      long start = System.nanoTime();
      Watcher watcher = Watched.start(settings);
      Watched.await(watcher, result -> true);
      EmptyLiveTopology.compare(
          "The first catching up", topic.records, Watched.secondsSince(start), emptySeconds);

      changes.writeAtOnce(backlog);
      start = System.nanoTime();
      Watched.await(watcher, result -> result.getRecords() == topic.records + backlog);
      double seconds = Watched.secondsSince(start);
      EmptyLiveTopology.compare(
          "Sustained changes", backlog, seconds, empty.readUpTo(topic.records + backlog));
      return watcher;
    }
  }

  /**
   * Times each record from its send until this process has read a committed result that covers it.
   */
  private RunResult measureLatency(Watcher watcher) {
    List<Queue<Changes.Sent>> waiting =
        Stream.<Queue<Changes.Sent>>generate(ConcurrentLinkedQueue::new)
            .limit(topic.partitions)
            .toList();
    var writing =
        changes.writeSteadily(RATE, SECONDS, sent -> waiting.get(sent.partition()).add(sent));
    DoubleArrayList seconds = new DoubleArrayList();
    RunResult last =
        Watched.await(
            watcher,
            result -> {
              for (OffsetRange range : result.getOffsets()) {
                Queue<Changes.Sent> queue = waiting.get(range.getPartition());
                while (!queue.isEmpty() && queue.element().offset() < range.getEnd()) {
                  seconds.add(Watched.secondsSince(queue.remove().nanos()));
                }
              }
              return seconds.size() == RATE * SECONDS;
            });
    writing.join();
    seconds.sort(null);
    print(
        "From a send to its result, at %,d changes a second on %,d edges: median %.2f s, 99th percentile %.2f s, most %.2f s; gap %.4f",
        RATE,
        last.getEdges(),
        seconds.getDouble(seconds.size() / 2),
        seconds.getDouble(seconds.size() * 99 / 100),
        seconds.getDouble(seconds.size() - 1),
        last.getUpper() - last.getLower());
    return last;
  }

  /** Returns the time of a monitor's second run, which leaves out its wait for the schedule. */
  private double serveSeconds() {
    Settings settings =
        Watched.settings(topic, state)
            .with(Catalog.APPLICATION_ID, "serve-" + topic.name)
            .with(Catalog.EVERY, "200ms");
    double seconds = 0;
    try (Monitor monitor = Monitor.start(settings)) {
      monitor.recall(1, earlier -> {});
      for (int run = 0; run < 2; run++) {
        changes.writeSteadily(1, 1, sent -> {}).join();
        long start = System.nanoTime();
        do {
          monitor.tick();
        } while (monitor.newResults().isEmpty());
        seconds = Watched.secondsSince(start);
      }
    }
    return seconds;
  }

  private long end(String name) {
    return Watched.sum(topic.cluster.topics().committedRanges(name));
  }
}
