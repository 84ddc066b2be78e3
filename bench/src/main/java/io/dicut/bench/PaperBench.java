package io.dicut.bench;

import static io.dicut.bench.Benchmarks.mean;
import static io.dicut.bench.held.Processes.print;

import io.dicut.bench.held.GraphArguments;
import io.dicut.bench.held.HeldGraph;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.whole.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares the paper's algorithms with probe at equal budgets, and prints a Markdown table. */
@Command(name = "bench/run paper", mixinStandardHelpOptions = true)
public final class PaperBench implements Runnable {
  private static final List<Supplier<HeldGraph>> GENERATED =
      List.of(
          () -> HeldGraph.generate(Family.POWERLAW, 80_000, 500_000),
          () -> HeldGraph.generate(Family.PLANTED, 125_000, 500_000),
          () -> HeldGraph.generate(Family.RANDOM, 125_000, 500_000),
          () -> HeldGraph.generate(Family.CYCLE, 500_000, 0),
          () -> HeldGraph.generate(Family.STAR, 500_000, 0),
          () -> HeldGraph.generate(Family.HIDDEN, 5_000, 500_000));

  @Mixin GraphArguments graphs = new GraphArguments();

  @Option(names = "--seeds", description = "Runs of each algorithm. Default: ${DEFAULT-VALUE}.")
  int seeds = 20;

  @Option(
      names = "--share",
      description = "The budget, as a share of the edges. Default: ${DEFAULT-VALUE}.")
  double share = 0.2;

  public static void main(String[] args) {
    Benchmarks.execute(new PaperBench(), args);
  }

  @Override
  public void run() {
    System.out.println(
        "| Graph | Budget | Best known | `probe` | `neighborhood` | `neighborhood-3pass` |");
    System.out.println("|---|--:|--:|---|---|---|");
    for (Supplier<HeldGraph> source : graphs.orElse(GENERATED)) {
      HeldGraph graph = source.get();
      int budget = (int) Math.ceil(share * graph.edges());
      double best = Solver.solve(graph.toGraph(), Options.DEFAULT_SEED, Solver.THOROUGH).value();
      print(
          "| %s | %,d | %.3f | %s | %s | %s |",
          graph.name(),
          budget,
          best,
          summary(graph, budget, Algorithm.PROBE),
          summary(graph, budget, Algorithm.NEIGHBORHOOD),
          summary(graph, budget, Algorithm.NEIGHBORHOOD_3PASS));
    }
  }

  /** Returns the mean ± the standard deviation over the seeds, and the mean effective samples. */
  private String summary(HeldGraph graph, int budget, Algorithm algorithm) {
    List<Estimate> runs = new ArrayList<>();
    for (int seed = 1; seed <= seeds; seed++) {
      try {
        runs.add(
            graph.estimate(
                Options.builder().algorithm(algorithm).budget(budget).seed(seed).build()));
      } catch (DicutException e) {
        System.err.println(graph.name() + ", seed " + seed + ": " + e.getMessage());
      }
    }
    if (runs.isEmpty()) {
      return "all failed";
    }

    return String.format(
        Locale.ROOT,
        "%s (%,.0f)%s%s",
        Benchmarks.meanAndDeviation(runs),
        mean(runs, run -> run.effectiveSamples().orElse(0)),
        runs.stream().allMatch(run -> run.regime() == Regime.DENSE) ? ", dense" : "",
        runs.size() < seeds ? ", " + (seeds - runs.size()) + " failed" : "");
  }
}
