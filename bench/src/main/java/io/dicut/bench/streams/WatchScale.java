package io.dicut.bench.streams;

import static io.dicut.bench.held.Processes.print;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.InstanceStatus;
import io.dicut.topology.internal.operations.Watcher;
import io.dicut.topology.internal.process.Folders;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Bytes;

/** What {@code watch} holds and costs: on two instances, over a window's turns, and while idle. */
public final class WatchScale {
  private static final int GRAPHS = 1000;
  private static final int WINDOW_SECONDS = 10;
  private static final int IDLE_SECONDS = 30;

  private WatchScale() {}

  public static void graphs(EmbeddedBroker broker) {
    Path state = Folders.temporary("dicut-bench-");
    try (EdgeTopic topic = new EdgeTopic(broker, 1000, 0, 4);
        Watcher first = Watched.start(grouped(topic, state.resolve("first")));
        Watcher second = Watched.start(grouped(topic, state.resolve("second")))) {
      int edges = 200 * GRAPHS;
      writeRows(topic, edges, GRAPHS, new SplittableRandom(1));
      Map<String, Long> sizes = awaitEdges(first, edges);
      print(
          "%,d graphs on two instances, which hold %.2f and %.2f of the edges",
          sizes.size(), (double) held(first, sizes) / edges, (double) held(second, sizes) / edges);
    }
    Folders.delete(state);
  }

  /**
   * Times one instance that reads keyed rows for many graphs, first from the start and then more.
   */
  public static void groupedSpeed(EmbeddedBroker broker, int rows) {
    Path state = Folders.temporary("dicut-bench-");
    SplittableRandom random = new SplittableRandom(1);
    try (EdgeTopic topic = new EdgeTopic(broker, 1000, 0, 4);
        EmptyLiveTopology empty =
            new EmptyLiveTopology(topic, LiveSettings.partitions(grouped(topic, state)), state)) {
      writeRows(topic, rows, GRAPHS, random);
      double emptySeconds = empty.readUpTo(rows);
      long start = System.nanoTime();
      try (Watcher watcher = Watched.start(grouped(topic, state))) {
        awaitEdges(watcher, rows);
        EmptyLiveTopology.compare(
            "The first catching up of many graphs",
            rows,
            Watched.secondsSince(start),
            emptySeconds);

        writeRows(topic, rows, GRAPHS, random);
        start = System.nanoTime();
        awaitEdges(watcher, 2L * rows);
        double seconds = Watched.secondsSince(start);
        EmptyLiveTopology.compare(
            "Sustained changes to many graphs", rows, seconds, empty.readUpTo(2L * rows));
      }
    }
    Folders.delete(state);
  }

  /** Waits until the graphs have so many edges in all, and returns those of each. */
  private static Map<String, Long> awaitEdges(Watcher watcher, long edges) {
    Map<String, Long> sizes = new HashMap<>();
    LongAdder sum = new LongAdder();
    Watched.await(
        watcher,
        result -> {
          Long before = sizes.put(result.getGraph(), result.getEdges());
          sum.add(result.getEdges() - (before == null ? 0 : before));
          return sum.sum() == edges;
        });
    return sizes;
  }

  private static Settings grouped(EdgeTopic topic, Path state) {
    return Watched.settings(topic, state).with(Catalog.GROUP_BY, "group");
  }

  private static long held(Watcher watcher, Map<String, Long> sizes) {
    return sizes.entrySet().stream()
        .filter(
            graph ->
                !(watcher.lookUp(graph.getKey(), "", 0) instanceof InstanceStatus.Lookup.Elsewhere))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  /** Writes one transaction. Every row has a new key, and each call has new accounts. */
  private static void writeRows(EdgeTopic topic, int rows, int groups, SplittableRandom random) {
    int accounts = random.nextInt();
    try (Producer<byte[], byte[]> producer =
        topic.cluster.newProducer(
            Map.of("transactional.id", topic.name, "batch.size", 256 << 10, "linger.ms", 20))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (int row = 0; row < rows; row++) {
        String json =
            "{\"source\":\"s%d-%d\",\"target\":\"t%1$d-%d\",\"group\":\"g%d\"}"
                .formatted(accounts, random.nextInt(1000), random.nextInt(1000), row % groups);
        var unused =
            producer.send(
                new ProducerRecord<>(
                    topic.name, ("p" + random.nextLong()).getBytes(UTF_8), json.getBytes(UTF_8)));
      }
      producer.commitTransaction();
    }
  }

  public static void window(EmbeddedBroker broker) {
    Path state = Folders.temporary("dicut-bench-");
    SplittableRandom random = new SplittableRandom(1);
    try (EdgeTopic topic = new EdgeTopic(broker, 1000, 0, 4);
        Watcher watcher =
            Watched.start(
                Watched.settings(topic, state)
                    .with(Catalog.WINDOW, WINDOW_SECONDS + "s")
                    .with(Catalog.CUT_TOPIC, topic.name + "-cut"))) {
      print(
          "| Turns of a window | Heap, MB | Store on disk at most, MB | Compacted changelog, MB |");
      print("|---|---|---|---|");
      long mostOnDisk = 0;
      for (int second = 1; second <= 12 * WINDOW_SECONDS; second++) {
        long due = System.nanoTime() + 1_000_000_000;
        writeRows(topic, 10_000, 1, random);
        while (System.nanoTime() < due) {
          watcher.newResults();
        }
        mostOnDisk = Math.max(mostOnDisk, Footprint.onDisk(state.toFile()));
        if (second % (2 * WINDOW_SECONDS) == 0) {
          System.gc();
          print(
              "| %d | %.0f | %.1f | %.1f |",
              second / WINDOW_SECONDS,
              ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
              mostOnDisk / 1e6,
              compactedBytes(topic, topic.cluster.names().liveTopic(Names.GRAPHS)) / 1e6);
          mostOnDisk = 0;
        }
      }
    }
    Folders.delete(state);
  }

  /** Returns the bytes that compaction leaves, which are those of each key's last value. */
  private static long compactedBytes(EdgeTopic topic, String changelog) {
    Map<Bytes, Integer> sizes = new HashMap<>();
    try (RangeReader reader = new RangeReader(topic.cluster, changelog)) {
      reader.readFrom(
          partition -> 0,
          record ->
              sizes.put(
                  Bytes.wrap(record.key()),
                  record.value() == null ? 0 : record.key().length + record.value().length));
    }
    return sizes.values().stream().mapToLong(size -> size).sum();
  }

  /** This instance has a process of its own, so that the broker's time does not count. */
  public static void idle(EmbeddedBroker broker, int afterSeconds)
      throws IOException, InterruptedException {
    Path state = Folders.temporary("dicut-bench-");
    try (EdgeTopic topic = new EdgeTopic(broker, 100_000, 100_000, 4)) {
      String id = topic.cluster.names().applicationId();
      ProcessBuilder command =
          new ProcessBuilder(
              Path.of(System.getProperty("dicut.home"), "bin", "dicut").toString(),
              "watch",
              "--json",
              "--bootstrap-server=" + broker.bootstrapServers(),
              "--topic=" + topic.name,
              "--application-id=" + id,
              "--state-dir=" + state);
      command.environment().keySet().removeAll(List.of("DICUT_MAIN", "DICUT_CLASSPATH"));
      Process watch = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
      try {
        if (watch.getInputStream().read() < 0) {
          throw new IllegalStateException("watch has ended");
        }
        // Java goes on compiling the polling loops for some minutes.
        Thread.sleep(1000L * afterSeconds);
        Predicate<String> written = name -> name.startsWith(id);
        Predicate<String> commits = name -> name.startsWith("__");
        long committed = Footprint.onBroker(topic.cluster, commits);
        long bytes = Footprint.onBroker(topic.cluster, written);
        Duration used = watch.info().totalCpuDuration().orElseThrow();
        Thread.sleep(1000L * IDLE_SECONDS);
        print(
            "Idle for %d s: %.1f%% of a core, %d bytes written to its topics, and %d to commit offsets",
            IDLE_SECONDS,
            watch.info().totalCpuDuration().orElseThrow().minus(used).toMillis()
                / (10.0 * IDLE_SECONDS),
            Footprint.onBroker(topic.cluster, written) - bytes,
            Footprint.onBroker(topic.cluster, commits) - committed);
      } finally {
        watch.destroy();
        watch.waitFor();
      }
    }
    Folders.delete(state);
  }
}
