package io.dicut.bench;

import static io.dicut.bench.held.Processes.print;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.avro.RunResult;
import io.dicut.bench.held.Processes;
import io.dicut.bench.streams.Baselines;
import io.dicut.bench.streams.EdgeTopic;
import io.dicut.bench.streams.Footprint;
import io.dicut.bench.streams.Runs;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/**
 * Measures runs on a broker against their baselines, and prints Markdown tables.
 *
 * <p>Usage: {@code bench/run streams [speed|partitions|scale|window|warm|long [EDGES]]}; all by
 * default.
 */
public final class StreamsBench {
  private static final int PARTITIONS = 4;
  private static final int ROUNDS = 5;
  private static final int TABLE_PREFIX_SHARE = 10;
  private static final double MB = 1e6;
  private static final double SLOW_BYTES_PER_SECOND = 0.75 * MB;

  private record Round(double bare, double empty, Runs.Timed run) {}

  private StreamsBench() {}

  public static void main(String[] args) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    List<String> all = List.of("speed", "partitions", "scale", "window", "warm", "long");
    if (args.length > 2
        || (args.length > 0 && !all.contains(args[0]))
        || (args.length == 2 && !args[1].matches("\\d{4,12}"))) {
      System.err.println(
          "usage: bench/run streams [speed|partitions|scale|window|warm|long [EDGES]]");
      System.exit(2);
    }
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      for (String part : args.length == 0 ? all : List.of(args[0])) {
        long edges = args.length == 2 ? Long.parseLong(args[1]) : 0;
        switch (part) {
          case "speed" -> speed(broker, edges > 0 ? edges : 20_000_000);
          case "partitions" -> partitions(broker, edges > 0 ? edges : 5_000_000);
          case "window" -> window(broker, edges > 0 ? edges : 10_000_000);
          case "long" -> longPasses(broker, edges > 0 ? edges : 20_000_000);
          case "warm" -> warm(edges > 0 ? edges : 2000);
          default -> scale(broker, edges > 0 ? edges : 10_000_000);
        }
      }
    }
  }

  private static void speed(EmbeddedBroker broker, long edges) {
    long prefix = edges / TABLE_PREFIX_SHARE;
    try (EdgeTopic topic = new EdgeTopic(broker, edges, edges, PARTITIONS);
        EdgeTopic head = new EdgeTopic(broker, edges, prefix, PARTITIONS)) {
      // Warm up the JIT before timing anything.
      Baselines.bareConsumer(head);
      Baselines.emptyTopology(head);

      Footprint.Peak peak = Runs.inProcess(topic).peak();
      List<Round> rounds = new ArrayList<>();
      while (rounds.size() < ROUNDS) {
        rounds.add(
            new Round(
                Baselines.bareConsumer(topic),
                Baselines.emptyTopology(topic),
                Runs.unwatched(topic, Settings.DEFAULTS)));
      }

      double seconds = median(rounds, round -> round.run().seconds());
      Baselines.Tables tables = Baselines.tables(head);

      print(
          "%n| Reader of %,d records | Seconds | Against the empty topology | Range over the rounds |",
          edges);
      print("|---|---|---|---|");
      rate("Bare consumer", rounds, Round::bare);
      rate("Empty topology", rounds, Round::empty);
      for (int pass : new int[] {0, 1}) {
        rate(
            "Pass " + (pass + 1) + ", with its merge and solve",
            rounds,
            round -> round.run().result().getPassMillis().get(pass) / 1e3);
      }

      double tableSeconds = tables.seconds() * TABLE_PREFIX_SHARE;
      // Scale up only the edge table. The degree table may not grow in proportion.
      double tableBytes = (double) tables.edgeBytes() * TABLE_PREFIX_SHARE + tables.degreeBytes();

      print("%n| What | dicut | Tables, scaled from %,d records | Ratio |", prefix);
      print("|---|---|---|---|");
      print(
          "| A whole run | %.1f s | %.0f s | %.1f |",
          seconds, tableSeconds, tableSeconds / seconds);
      print(
          "| Peak state on disk and in changelogs | %.0f MB | %.0f MB | %.1f |",
          peak.stores() / MB, tableBytes / MB, tableBytes / peak.stores());
      print(
          "| The same with the parts and control topics | %.0f MB | %.0f MB | %.1f |",
          peak.all() / MB, tableBytes / MB, tableBytes / peak.all());
    }
  }

  private static void partitions(EmbeddedBroker broker, long edges) {
    print(
        "%n| Partitions, %,d edges | Peak stores and changelogs | With parts and control | Estimate | Upper |",
        edges);
    print("|---|---|---|---|---|");
    for (int partitions : new int[] {1, 4, 32}) {
      try (EdgeTopic topic = new EdgeTopic(broker, edges, edges, partitions)) {
        Runs.Measured run = Runs.inProcess(topic);
        print(
            "| %d | %.0f MB | %.0f MB | %.6f | %.6f |",
            partitions,
            run.peak().stores() / MB,
            run.peak().all() / MB,
            run.result().getEstimate(),
            run.result().getUpper());
      }
    }
  }

  private static void scale(EmbeddedBroker broker, long edges) {
    print(
        "%n| Edges | Heap | Whole process | Against the first row | Peak stores and changelogs | With parts and control |");
    print("|---|---|---|---|---|---|");
    double first = 0;
    for (long size : new long[] {edges, 10 * edges}) {
      try (EdgeTopic topic = new EdgeTopic(broker, size, size, PARTITIONS)) {
        Runs.Measured run = Runs.inOwnProcess(topic, "256m");
        first = first == 0 ? run.seconds() : first;
        print(
            "| %,d | 256 MB | %.1f s | %.1f | %.0f MB | %.0f MB |",
            size,
            run.seconds(),
            run.seconds() / first,
            run.peak().stores() / MB,
            run.peak().all() / MB);
      }
    }
  }

  /** A quota makes the passes long, so that checkpoints and compaction keep their usual pace. */
  private static void longPasses(EmbeddedBroker broker, long edges) {
    try (EdgeTopic topic = new EdgeTopic(broker, edges, edges, PARTITIONS)) {
      Runnable lift = topic.throttle(SLOW_BYTES_PER_SECOND);
      Runs.Measured run = Runs.inProcess(topic);
      lift.run();
      print("%nPasses of %s ms.%n", run.result().getPassMillis());
      print("| Minute | Peak stores and changelogs |");
      print("|---|---|");
      for (int minute = 0; minute < run.byMinute().size(); minute++) {
        print("| %d | %.0f MB |", minute + 1, run.byMinute().get(minute).stores() / MB);
      }
    }
  }

  private static void window(EmbeddedBroker broker, long edges) {
    print("%n| Records on the topic | In the window | Seconds in the passes |");
    print("|---|---|---|");
    for (long size : new long[] {edges / 5, edges}) {
      try (EdgeTopic topic = new EdgeTopic(broker, edges, size, PARTITIONS)) {
        // The first run only warms the code.
        Runs.unwatched(topic, Settings.DEFAULTS);
        for (long inside : LongStream.of(size, edges / 5).distinct().toArray()) {
          RunResult result =
              Runs.unwatched(
                      topic,
                      Settings.DEFAULTS.with(Catalog.SINCE, topic.timeOfLast(inside).toString()))
                  .result();
          print(
              "| %,d | %,d | %.1f |",
              size,
              result.getRecords(),
              result.getPassMillis().stream().mapToLong(millis -> millis).sum() / 1e3);
        }
      }
    }
  }

  /** The broker delays a new group's first rebalance, as one with default settings does. */
  private static void warm(long edges) {
    try (EmbeddedBroker broker =
            EmbeddedBroker.start(0, null, Map.of("group.initial.rebalance.delay.ms", "3000"));
        EdgeTopic topic = new EdgeTopic(broker, edges, edges, PARTITIONS)) {
      print("%n| Run over %,d edges | Seconds |", edges);
      print("|---|---|");
      print(
          "| Cold, from connecting to having cleared up | %.1f |",
          Runs.unwatched(topic, Settings.DEFAULTS).seconds());
      print(
          "| On a warm monitor, from its start to its result | %.2f |",
          Processes.median(Runs.onMonitor(topic, 2 * ROUNDS + 1)));
    }
  }

  private static double median(List<Round> rounds, ToDoubleFunction<Round> seconds) {
    return Processes.median(rounds.stream().mapToDouble(seconds).toArray());
  }

  private static void rate(String name, List<Round> rounds, ToDoubleFunction<Round> seconds) {
    DoubleSummaryStatistics ratios =
        rounds.stream()
            .mapToDouble(round -> round.empty() / seconds.applyAsDouble(round))
            .summaryStatistics();
    print(
        "| %s | %.1f | %.2f | %.2f to %.2f |",
        name,
        median(rounds, seconds),
        median(rounds, Round::empty) / median(rounds, seconds),
        ratios.getMin(),
        ratios.getMax());
  }
}
