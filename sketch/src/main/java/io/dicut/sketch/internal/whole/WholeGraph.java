package io.dicut.sketch.internal.whole;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Leader;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.DescribedCut;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.run.TopLeaders;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The branch, shared by the algorithms, for a graph that fits the budget. */
public final class WholeGraph {
  /** The first byte of this branch's plan. */
  public static final byte PLAN_TAG = 0;

  private static final double ALWAYS_FITS = 0.9;
  private static final double TAKEN_TO_FIT = 0.95;
  // A sample size that puts both 0.9 and 1.0 of the budget five standard errors from 0.95.
  private static final double SAMPLE_OF_A_HUGE_GRAPH = 12_000;

  private WholeGraph() {}

  /** Returns the least size of the first pass's uniform cell 0 that {@link #fits} can rely on. */
  public static int sampleSize(int budget) {
    return Math.max(countingSize(budget), budget / 3);
  }

  /** Returns the least size of a uniform cell that is used only by {@link #fits}. */
  public static int countingSize(int budget) {
    return Math.min(budget, (int) Math.ceil(1 / (1 / SAMPLE_OF_A_HUGE_GRAPH + 1.0 / budget)));
  }

  /**
   * Tells whether to keep the whole graph. Except with probability below one in a million, it says
   * yes up to 0.9 of the budget, and no past the budget.
   */
  public static boolean fits(Sketch first, int budget) {
    return first.population(first.uniformCell())
        <= (first.isComplete(first.uniformCell()) ? budget : TAKEN_TO_FIT * budget);
  }

  /**
   * Returns the pass that keeps every edge and solves the graph. It goes on with {@code fallback}
   * if the graph is past the budget after all, or deletes left the pass without some live edges.
   */
  public static Step scan(Options options, int budget, Sketch first, Supplier<Step> fallback) {
    LeaderCandidates candidates = LeaderCandidates.of(first, 0);
    long salt = Ranks.uniformSalt(options.seed());
    // The fallback holds on to the first sketch, so it is let go as soon as it cannot be needed.
    AtomicReference<Supplier<Step>> pending =
        new AtomicReference<>(options.keepCut() ? null : fallback);
    return new Step.Scan(
        new WholePlan(
            salt,
            budget,
            first.size(0),
            options.keepCut() || options.weighted(),
            candidates,
            options.weighted()),
        second -> {
          if (second.isComplete(0)) {
            pending.set(null);
            return new Step.Done(solve(options, budget, second, candidates));
          }
          if (options.keepCut()) {
            throw cutNeedsBudget(second, 0, budget);
          }
          return Objects.requireNonNull(pending.get()).get();
        });
  }

  /** Reads a plan that starts with {@link #PLAN_TAG}, from that byte on. */
  public static Plan decode(ByteBuffer plan, boolean weighted) {
    return WholePlan.decode(plan, weighted);
  }

  /** Returns the refusal to give the cut of a graph that does not fit, judged by a uniform cell. */
  public static InvalidInputException cutNeedsBudget(Sketch first, int cell, int budget) {
    double edges = first.population(cell);
    String refusal =
        "the cut itself needs --algorithm sweep, or else the whole graph in memory, but ";
    if (first.isStarved(cell) && edges <= budget) {
      return new InvalidInputException(
          refusal
              + "deleted edges crowded live ones out of the budget of "
              + budget
              + "; compact the topic, or raise --budget to the most edges that it ever held");
    }
    // Three standard errors to spare, so that the advice works although the count is an estimate.
    double spare = 1 + 3 / Math.sqrt(first.size(cell));
    long needed = (long) Math.ceil(edges * spare / ALWAYS_FITS);
    String advice =
        needed <= Options.MAX_BUDGET
            ? "use --budget " + needed
            : "it would need " + needed + ", past the largest budget, " + Options.MAX_BUDGET;
    return new InvalidInputException(
        "%sits edges, about %s, do not fit the budget of %s; %s"
            .formatted(refusal, Math.round(edges), budget, advice));
  }

  private static EstimateBuilder solve(
      Options options, int budget, Sketch sketch, LeaderCandidates candidates) {
    LongFunction<String> names = fingerprint -> Objects.requireNonNull(sketch.name(fingerprint));
    if (options.weighted()) {
      double[] weights =
          IntStream.range(0, sketch.size(0)).mapToDouble(at -> sketch.weight(0, at)).toArray();
      return solveNamed(options, budget, Graph.of(sketch, 0).withWeights(weights), names);
    }
    EstimateBuilder findings = solve(options, budget, Graph.of(sketch, 0), names);
    candidates.report(findings, sketch, 0, sketch);
    return findings;
  }

  /** Solves a graph all of whose vertices have names, so that its leaders need no candidates. */
  public static EstimateBuilder solveNamed(
      Options options, int budget, Graph graph, LongFunction<String> names) {
    VertexTotals totals = new VertexTotals(graph);
    TopLeaders sources = TopLeaders.ofSources();
    TopLeaders sinks = TopLeaders.ofSinks();
    for (int vertex = 0; vertex < graph.vertices(); vertex++) {
      double excess = totals.excess(vertex);
      if (sources.wants(excess) || sinks.wants(-excess)) {
        (excess > 0 ? sources : sinks)
            .offer(totals.describe(vertex, names.apply(graph.fingerprint(vertex))));
      }
    }
    return solve(options, budget, graph, names).withLeaders(sources.list(), sinks.list());
  }

  private static EstimateBuilder solve(
      Options options, int budget, Graph graph, LongFunction<String> names) {
    Solution solution = Solver.solve(graph, options.seed(), Solver.THOROUGH);
    EstimateBuilder findings =
        new EstimateBuilder(options, budget, Regime.WHOLE, solution.value())
            .withBounds(solution.value(), solution.upper())
            .withEdges(graph.edges(), true)
            .withVertices(graph.vertices())
            .withTotalWeight(graph.totalWeight())
            .withStoredEdges(graph.edges());
    return options.keepCut()
        ? findings.withCut(new NamedCut(graph, solution, names, new VertexTotals(graph)))
        : findings;
  }

  private record NamedCut(
      Graph graph, Solution solution, LongFunction<String> names, VertexTotals totals)
      implements DescribedCut {
    @Override
    public int size() {
      return graph.vertices();
    }

    @Override
    public String name(int vertex) {
      return names.apply(graph.fingerprint(vertex));
    }

    @Override
    public boolean isSource(int vertex) {
      return solution.isSource(vertex);
    }

    @Override
    public Leader describe(int vertex) {
      return totals.describe(vertex, name(vertex));
    }
  }
}
