package io.dicut.sketch.internal.core;

import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;

/** The best cut found on a core. */
public final class CoreCut {
  private final Graph graph;
  private final Solution solution;

  CoreCut(Graph graph, Solution solution) {
    this.graph = graph;
    this.solution = solution;
  }

  /** Returns the share of the core's weight that is cut. It overfits a core of low degree. */
  public double value() {
    return solution.value();
  }

  public int edges() {
    return graph.edges();
  }

  public int vertices() {
    return graph.vertices();
  }

  /** Returns 1 on the source side, -1 on the other, and 0 for a vertex with no edge in the core. */
  public int spin(long fingerprint) {
    int vertex = graph.vertex(fingerprint);
    if (vertex < 0) {
      return 0;
    }
    return solution.isSource(vertex) ? 1 : -1;
  }
}
