package io.dicut.sketch.internal.live;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.sketch.internal.whole.Solver;

/**
 * A live graph's arcs at one moment. It shares nothing with the graph, so any thread may solve it.
 */
public final class SolverCopy {
  private final long[] sources;
  private final long[] targets;
  private final double[] weights;
  private final boolean thorough;

  SolverCopy(LiveVertices vertices, int arcs, boolean thorough) {
    this.thorough = thorough;
    sources = new long[arcs];
    targets = new long[arcs];
    weights = new double[arcs];
    long[] fingerprints = new long[vertices.end()];
    for (int vertex = 0; vertex < fingerprints.length; vertex++) {
      fingerprints[vertex] = vertices.fingerprint(vertex);
    }
    int count = 0;
    for (int vertex = 0; vertex < fingerprints.length; vertex++) {
      long[] table = vertices.arcs(vertex);
      for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
        if (table[at + 1] != 0 && !LiveArcs.enters(table[at])) {
          sources[count] = fingerprints[vertex];
          targets[count] = fingerprints[LiveArcs.neighbour(table[at])];
          weights[count++] = LiveArcs.weight(table, at);
        }
      }
    }
  }

  /** Runs the in-memory solver, which may take seconds. The same copy gives the same answer. */
  public Answer solve() {
    Graph graph =
        Graph.of(weights.length, arc -> sources[arc], arc -> targets[arc]).withWeights(weights);
    Solution solution =
        thorough
            ? Solver.solve(graph, Options.DEFAULT_SEED, Solver.THOROUGH)
            : Solver.solveSample(graph, Options.DEFAULT_SEED);
    return new Answer(this, graph, solution);
  }

  /** What the solver found, for {@link LiveGraph#adopt}. */
  public static final class Answer {
    final SolverCopy copy;
    final Graph graph;
    final Solution solution;

    private Answer(SolverCopy copy, Graph graph, Solution solution) {
      this.copy = copy;
      this.graph = graph;
      this.solution = solution;
    }
  }
}
