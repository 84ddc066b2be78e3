package io.dicut.bench;

import static io.dicut.bench.Benchmarks.mean;
import static io.dicut.bench.held.Processes.print;

import io.dicut.bench.held.GraphArguments;
import io.dicut.bench.held.HeldGraph;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.sketch.internal.whole.Solver;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures the default algorithm over many seeds against the in-memory solver, as Markdown. */
@Command(name = "bench/run accuracy", mixinStandardHelpOptions = true)
public final class AccuracyBench implements Runnable {
  private static final int ANNEALING_ROUNDS = 500;
  private static final double ROUNDING = 1e-9;

  @Mixin GraphArguments graphs = new GraphArguments();

  @Option(
      names = "--suite",
      description =
          "typical (default), hard or coverage: the graphs, budgets and seeds to use where none are given.")
  Suite suite = Suite.TYPICAL;

  @Option(names = "--budget", split = ",", description = "The budgets to try on every graph.")
  @Nullable List<Integer> budgets;

  @Option(names = "--seeds", description = "The runs for each row.")
  @Nullable Integer seeds;

  @Option(
      names = "--weights",
      split = ",",
      description = "The weights to try on every graph: ${COMPLETION-CANDIDATES}.")
  List<Weighting> weightings = List.of(Weighting.NONE);

  enum Weighting {
    NONE,
    LOGNORMAL,
    PARETO,
    HALF,
    TWELVE_ORDERS;

    double of(int edge, int edges, Random random) {
      return switch (this) {
        case NONE -> 1;
        case LOGNORMAL -> Math.exp(2 * random.nextGaussian());
        case PARETO -> Math.pow(1 - random.nextDouble(), -1 / 1.1);
        case HALF -> edge == 0 ? edges - 1 : 1;
        case TWELVE_ORDERS -> Math.pow(10, 12 * random.nextDouble());
      };
    }
  }

  enum Suite {
    TYPICAL,
    HARD,
    COVERAGE
  }

  public static void main(String[] args) {
    Benchmarks.execute(new AccuracyBench(), args);
  }

  @Override
  public void run() {
    System.out.println(
        "| Graph | Budget | OPT | Regime | Probes | `estimate` | `lower` | `upper` | Misses |");
    System.out.println("|---|--:|--:|---|--:|--:|--:|--:|--:|");
    switch (suite) {
      case TYPICAL ->
          measure(
              20,
              List.of(200_000),
              List.of(
                  generated(Family.POWERLAW, 500_000, 3_000_000),
                  generated(Family.PLANTED, 500_000, 2_000_000),
                  generated(Family.DAG, 300_000, 2_000_000),
                  generated(Family.RANDOM, 500_000, 2_000_000),
                  generated(Family.MUTUAL, 300_000, 2_000_000),
                  generated(Family.CYCLE, 1_000_000, 0),
                  generated(Family.STAR, 1_000_000, 0),
                  generated(Family.HIDDEN, 20_000, 4_000_000)));
      case HARD ->
          measure(
              20,
              List.of(50_000, Options.DEFAULT_BUDGET),
              List.of(
                  generated(Family.DECOY, 200_000, 6_000_000),
                  generated(Family.TILTED, 200_000, 6_000_000),
                  generated(Family.HIDDEN, 600_000, 6_000_000)));
      case COVERAGE ->
          measure(
              200,
              List.of(48, 500, 10_000),
              List.of(
                  generated(Family.STAR, 20_001, 0),
                  generated(Family.HUBS, 20_004, 0),
                  generated(Family.CYCLE, 20_000, 0),
                  generated(Family.BIPARTITE, 300, 0),
                  generated(Family.TRIANGLES, 20_001, 0),
                  generated(Family.TILTED, 400, 20_000),
                  generated(Family.POWERLAW, 4_000, 20_000)));
    }
  }

  private static Supplier<HeldGraph> generated(Family family, long vertices, long edges) {
    return () -> HeldGraph.generate(family, vertices, edges);
  }

  private void measure(
      int usualSeeds, List<Integer> usualBudgets, List<Supplier<HeldGraph>> usual) {
    for (Supplier<HeldGraph> source : graphs.orElse(usual)) {
      HeldGraph graph = source.get();
      for (Weighting weighting : weightings) {
        boolean weighted = weighting != Weighting.NONE;
        Random random = new Random(1);
        graph.setWeights(edge -> weighting.of(edge, graph.edges(), random));
        Solution optimum = Solver.solve(graph.toGraph(), Options.DEFAULT_SEED, ANNEALING_ROUNDS);
        for (int budget : budgets == null ? usualBudgets : budgets) {
          Options.Builder options = Options.builder().budget(budget).weighted(weighted);
          List<Estimate> runs =
              LongStream.rangeClosed(1, seeds == null ? usualSeeds : Math.max(1, seeds))
                  .mapToObj(seed -> graph.estimate(options.seed(seed).build()))
                  .toList();
          String weights = weighted ? ", " + weighting.name().toLowerCase(Locale.ROOT) : "";
          printRow(graph.name() + weights, budget, optimum, runs);
        }
      }
    }
  }

  /** A run counts as a miss if its interval excludes the best cut known. */
  private static void printRow(String name, int budget, Solution optimum, List<Estimate> runs) {

    String best = String.format(Locale.ROOT, "%.3f", optimum.value());
    String most = String.format(Locale.ROOT, "%.3f", optimum.upper());
    print(
        "| %s | %,d | %s | %s | %,.0f | %s | %.3f | %.3f | %d of %d |",
        name,
        budget,
        best.equals(most) ? best : best + " to " + most,
        runs.stream()
            .map(run -> run.regime().label())
            .distinct()
            .sorted()
            .collect(Collectors.joining(", ")),
        mean(runs, run -> run.effectiveSamples().orElse(0)),
        Benchmarks.meanAndDeviation(runs),
        mean(runs, run -> run.lower().orElseThrow()),
        mean(runs, run -> run.upper().orElseThrow()),
        runs.stream()
            .filter(
                run ->
                    run.lower().orElseThrow() > optimum.value() + ROUNDING
                        || run.upper().orElseThrow() < optimum.value() - ROUNDING)
            .count(),
        runs.size());
  }
}
