package io.dicut.bench;

import static io.dicut.bench.held.Processes.print;

import io.dicut.bench.held.GraphArguments;
import io.dicut.bench.held.HeldGraph;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.sketch.internal.whole.Solver;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Measures the in-memory solver, and prints a Markdown table. */
@Command(name = "bench/run solver", mixinStandardHelpOptions = true)
public final class SolverBench implements Runnable {
  private static final List<Supplier<HeldGraph>> GENERATED =
      List.of(
          () -> HeldGraph.generate(Family.CYCLE, 999_999, 0),
          () -> HeldGraph.generate(Family.POWERLAW, 200_000, 1_000_000),
          () -> HeldGraph.generate(Family.MUTUAL, 45_000, 300_000),
          () -> HeldGraph.generate(Family.RANDOM, 45_000, 300_000),
          () -> HeldGraph.generate(Family.MUTUAL, 150_000, 1_000_000),
          () -> HeldGraph.generate(Family.RANDOM, 170_000, 1_000_000),
          () -> HeldGraph.generate(Family.RANDOM, 2_000, 1_000_000));

  @Mixin GraphArguments graphs = new GraphArguments();

  public static void main(String[] args) {
    Benchmarks.execute(new SolverBench(), args);
  }

  @Override
  public void run() {
    System.out.println("| Graph | Edges | Cut found | Upper bound | The same in edges | Seconds |");
    System.out.println("|---|--:|--:|--:|--:|--:|");
    for (Supplier<HeldGraph> source : graphs.orElse(GENERATED)) {
      HeldGraph held = source.get();
      long start = System.nanoTime();
      Graph graph = held.toGraph();
      Solution solution = Solver.solve(graph, Options.DEFAULT_SEED, Solver.THOROUGH);
      print(
          "| %s | %,d | %.5f | %.5f | %,.0f to %,.0f | %.1f |",
          held.name(),
          graph.edges(),
          solution.value(),
          solution.upper(),
          solution.value() * graph.edges(),
          solution.upper() * graph.edges(),
          (System.nanoTime() - start) / 1e9);
    }
  }
}
