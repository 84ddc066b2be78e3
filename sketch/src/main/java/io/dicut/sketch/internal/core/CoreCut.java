package io.dicut.sketch.internal.core;

import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;

/** The best cut found on a core. */
public final class CoreCut {
  private final Core core;
  private final Graph graph;
  private final Solution solution;

  CoreCut(Core core, Graph graph, Solution solution) {
    this.core = core;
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

  /**
   * Returns how strongly a vertex's neighbours in the core lean to the sink side, in standard
   * deviations of what random sides would give. The neighbours are taken from the first {@code
   * edges} edges of {@code cell}.
   */
  public double answer(long vertex, Sketch sketch, int cell, int edges) {
    double sum = 0;
    double squares = 0;
    for (int at = 0; at < Math.min(edges, sketch.size(cell)); at++) {
      long source = sketch.source(cell, at);
      long neighbour = source == vertex ? sketch.target(cell, at) : source;
      int member = graph.vertex(neighbour);
      if (member >= 0) {
        double weight = sketch.mass(cell, at, sketch.limit(cell)) / core.chance(neighbour);
        sum += solution.isSource(member) ? -weight : weight;
        squares += weight * weight;
      }
    }
    return squares == 0 ? 0 : sum / Math.sqrt(squares);
  }
}
