package io.dicut.sketch.internal.whole;

import io.dicut.sketch.Leader;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;

/** The edges out of and into each vertex of a graph, and their weights. */
final class VertexTotals {
  private final int[] degrees;
  private final double[] weights;

  VertexTotals(Graph graph) {
    degrees = new int[2 * graph.vertices()];
    weights = new double[graph.isWeighted() ? degrees.length : 0];
    int[] order = IntStream.range(0, graph.edges()).toArray();
    if (graph.isWeighted()) {
      // Lightest first, so that the order of the edges changes no bit of a sum.
      IntArrays.quickSort(
          order, (first, second) -> Double.compare(graph.weight(first), graph.weight(second)));
    }
    for (int edge : order) {
      add(2 * graph.source(edge), graph.weight(edge));
      add(2 * graph.target(edge) + 1, graph.weight(edge));
    }
  }

  double excess(int vertex) {
    return weight(2 * vertex) - weight(2 * vertex + 1);
  }

  Leader describe(int vertex, String name) {
    return new Leader(
        name,
        degrees[2 * vertex],
        degrees[2 * vertex + 1],
        weight(2 * vertex),
        weight(2 * vertex + 1));
  }

  private void add(int end, double weight) {
    degrees[end]++;
    if (weights.length > 0) {
      weights[end] += weight;
    }
  }

  private double weight(int end) {
    return weights.length > 0 ? weights[end] : degrees[end];
  }
}
