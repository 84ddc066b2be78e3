package io.dicut.bench;

import static io.dicut.bench.held.Processes.median;
import static io.dicut.bench.held.Processes.print;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.bench.held.GraphArguments;
import io.dicut.bench.held.HeldGraph;
import io.dicut.bench.held.Processes;
import io.dicut.bench.streams.Baselines;
import io.dicut.bench.streams.EdgeTopic;
import io.dicut.bench.streams.Runs;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.run.Interval;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.process.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures sweeps against their baselines, and prints Markdown tables. */
@Command(name = "bench/run sweep", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class SweepBench implements Callable<Integer> {
  private static final int ROUNDS = 3;
  private static final int EDGES_PER_VERTEX = 10;
  private static final List<Integer> HEAPS = List.of(384, 256, 192, 160, 128);

  private static final List<Supplier<HeldGraph>> GENERATED =
      List.of(
          () -> HeldGraph.generate(Family.POWERLAW, 45_000, 300_000),
          () -> HeldGraph.generate(Family.PLANTED, 45_000, 300_000),
          () -> HeldGraph.generate(Family.DAG, 45_000, 300_000),
          () -> HeldGraph.generate(Family.RANDOM, 45_000, 300_000),
          () -> HeldGraph.generate(Family.MUTUAL, 45_000, 300_000),
          () -> HeldGraph.generate(Family.HIDDEN, 4000, 300_000),
          () -> HeldGraph.generate(Family.DECOY, 4000, 300_000),
          () -> HeldGraph.generate(Family.TILTED, 4000, 300_000));

  private enum Part {
    BOUNDS,
    FILE,
    SCALE,
    TOPIC,
    PARTITIONS
  }

  @Option(
      names = "--parts",
      split = ",",
      description = "What to measure: ${COMPLETION-CANDIDATES}.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--edges", description = "The size of the timed power-law graph.")
  private long edges = 20_000_000;

  @Mixin private final GraphArguments graphs = new GraphArguments();

  public static void main(String[] args) {
    Benchmarks.execute(new SweepBench(), args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    for (Part part : parts) {
      switch (part) {
        case BOUNDS -> bounds();
        case FILE -> file(List.of(edges), edges / EDGES_PER_VERTEX, ROUNDS);
        case SCALE -> file(List.of(edges / 4, 10 * edges / 4), edges / EDGES_PER_VERTEX / 2, 1);
        case TOPIC -> topic();
        case PARTITIONS -> partitions();
      }
    }
    return 0;
  }

  private void bounds() {
    print(
        "%n| Graph | Gap after 4 passes | 7 | 12 | Cut after 20 | `whole`: cut | `whole`: bound | Share of that cut | `probe` |");
    print("|---|---|---|---|---|---|---|---|---|");

    for (Supplier<HeldGraph> next : graphs.orElse(GENERATED)) {
      HeldGraph graph = next.get();
      NavigableMap<Integer, Interval> passes = new TreeMap<>();
      Estimate swept =
          graph.sweep(
              Options.builder()
                  .algorithm(Algorithm.SWEEP)
                  .budget(1000)
                  .gap(1e-6)
                  .maxPasses(20)
                  .build(),
              passes);
      Estimate whole =
          graph.estimate(
              Options.builder()
                  .budget(Math.min(Options.MAX_BUDGET, 1000 + 2 * graph.edges()))
                  .build());
      if (swept.estimate() > whole.upper().orElseThrow()
          || swept.upper().orElseThrow() < whole.estimate()) {
        throw new IllegalStateException("the bounds on " + graph.name() + " contradict each other");
      }
      print(
          "| %s | %.4f | %.4f | %.4f | %.4f | %.4f | %.4f | %.3f | %.4f |",
          graph.name(),
          gap(passes, 4),
          gap(passes, 7),
          gap(passes, 12),
          swept.estimate(),
          whole.estimate(),
          whole.upper().orElseThrow(),
          swept.estimate() / whole.estimate(),
          graph.estimate(Options.builder().build()).estimate());
    }
  }

  private static double gap(NavigableMap<Integer, Interval> passes, int pass) {
    Interval bounds = Objects.requireNonNull(passes.floorEntry(pass)).getValue();
    return bounds.upper() - bounds.lower();
  }

  private static void file(List<Long> sizes, long vertices, int rounds)
      throws IOException, InterruptedException {
    print(
        "%n| Edges on %,d vertices | Passes | `wc -w`, s | With `--cut-out`, s | Against `wc -w` | Least heap that worked, MB |",
        vertices);
    print("|---|---|---|---|---|---|");
    Path folder = Folders.temporary("dicut-bench-");
    Path file = folder.resolve("edges.txt");
    String[] flags = {"--algorithm=sweep", "--cut-out=" + folder.resolve("cut.csv")};
    try {
      for (long size : sizes) {
        Processes.writePowerLaw(file, vertices, size);
        JsonNode answer = Processes.estimate(file, HEAPS.get(0), flags).answer();
        double[] counting = new double[rounds];
        double[] sweeping = new double[rounds];
        for (int round = 0; round < rounds; round++) {
          counting[round] = Processes.countWords(file).seconds();
          sweeping[round] =
              Processes.estimate(file, HEAPS.get(0), flags).matching(answer).seconds();
        }
        print(
            "| %,d | %s | %.2f | %.2f | %.1fx | %d |",
            size,
            answer.get("passes"),
            median(counting),
            median(sweeping),
            median(sweeping) / median(counting),
            Processes.leastHeap(file, answer, HEAPS, flags));
      }
    } finally {
      Folders.delete(folder);
    }
  }

  private void topic() {
    try (EmbeddedBroker broker = EmbeddedBroker.start();
        EdgeTopic topic = new EdgeTopic(broker, edges, edges, 4)) {
      Baselines.emptyTopology(topic);
      print(
          "%n| Round over %,d records | Empty topology, s | Each pass with its merge, s | Speed against it |",
          edges);
      print("|---|---|---|---|");
      // The first round also compiles the sweep's code, as a new process must.
      for (int round = 0; round <= ROUNDS; round++) {
        double empty = Baselines.emptyTopology(topic);
        List<Long> millis =
            Runs.unwatched(topic, Settings.DEFAULTS.with(Catalog.ALGORITHM, "sweep"))
                .result()
                .getPassMillis();
        print(
            "| %s | %.1f | %s | %s |",
            round == 0 ? "Cold" : "Warm",
            empty,
            each(millis, "%.1f", time -> time / 1e3),
            each(millis, "%.2f", time -> empty * 1e3 / time));
      }
    }
  }

  private static String each(List<Long> millis, String format, LongToDoubleFunction figure) {
    return millis.stream()
        .map(time -> String.format(Locale.ROOT, format, figure.applyAsDouble(time)))
        .collect(Collectors.joining(", "));
  }

  private void partitions() {
    print(
        "%n| Partitions, %,d edges | Heap | Seconds | Peak of all that the run wrote | Lower | Upper |",
        edges / 2);
    print("|---|---|---|---|---|---|");
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      for (int partitions : new int[] {4, 32}) {
        try (EdgeTopic topic = new EdgeTopic(broker, edges / 2, edges / 2, partitions)) {
          Runs.Measured run = Runs.inOwnProcess(topic, "320m", "--algorithm=sweep");
          print(
              "| %d | 320 MB | %.1f | %.0f MB | %.6f | %.6f |",
              partitions,
              run.seconds(),
              run.peak().all() / 1e6,
              run.result().getLower(),
              run.result().getUpper());
        }
      }
    }
  }
}
