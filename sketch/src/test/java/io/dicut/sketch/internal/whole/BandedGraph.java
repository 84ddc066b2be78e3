package io.dicut.sketch.internal.whole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** A long, narrow graph, which is hard to anneal and easy for a dynamic programme. */
record BandedGraph(int vertices, int band, List<Arc> arcs) {
  record Arc(int source, int target, double weight) {}

  static BandedGraph random(long seed, ToDoubleFunction<Random> weight) {
    Random random = new Random(seed);
    int vertices = 34 + random.nextInt(117);
    int band = 2 + random.nextInt(7);
    double density = 0.3 + 0.5 * random.nextDouble();
    List<Arc> arcs = new ArrayList<>();
    for (int vertex = 0; vertex < vertices; vertex++) {
      for (int other = Math.max(0, vertex - band);
          other < Math.min(vertices, vertex + band + 1);
          other++) {
        if (other != vertex && random.nextDouble() < density) {
          arcs.add(new Arc(vertex, other, weight.applyAsDouble(random)));
        }
      }
    }
    return new BandedGraph(vertices, band, arcs);
  }

  Graph graph() {
    return Graph.of(arcs.size(), at -> arcs.get(at).source, at -> arcs.get(at).target)
        .withWeights(arcs.stream().mapToDouble(Arc::weight).toArray());
  }

  /**
   * Returns the optimum as a share of the total weight. A state holds the sides of the last
   * vertices, the latest in its lowest bit.
   */
  double optimum() {
    double[] best = new double[1 << band];
    for (int vertex = 0; vertex < vertices; vertex++) {
      int last = vertex;
      double[] next = new double[best.length];
      List<Arc> closing =
          arcs.stream().filter(arc -> Math.max(arc.source, arc.target) == last).toList();
      for (int sides = 0; sides < 2 * best.length; sides++) {
        double cut = best[sides >> 1];
        for (Arc arc : closing) {
          cut +=
              arc.weight * ((sides >> (last - arc.source)) & ~(sides >> (last - arc.target)) & 1);
        }
        next[sides % best.length] = Math.max(next[sides % best.length], cut);
      }
      best = next;
    }
    return Arrays.stream(best).max().orElseThrow() / arcs.stream().mapToDouble(Arc::weight).sum();
  }
}
