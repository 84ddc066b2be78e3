package io.dicut.sketch.internal.whole;

import java.util.Random;

/** Random multigraphs, and the plainest possible oracle for them. */
public final class SmallGraphs {
  private SmallGraphs() {}

  /** Draws edges with replacement, so that parallel and opposite ones occur. */
  public static Graph random(int vertices, int edges, long seed) {
    Random random = new Random(seed);
    long[] sources = random.longs(edges, 0, vertices).toArray();
    long[] steps = random.longs(edges, 1, vertices).toArray();
    return Graph.of(edges, at -> sources[at], at -> (sources[at] + steps[at]) % vertices);
  }

  /** Returns the optimum as a share of the total weight, by trying every set of sources. */
  public static double bruteForce(Graph graph) {
    double best = 0;
    for (int sources = 0; sources < 1 << graph.vertices(); sources++) {
      double cut = 0;
      for (int edge = 0; edge < graph.edges(); edge++) {
        int isCut = (sources >> graph.source(edge)) & ~(sources >> graph.target(edge)) & 1;
        cut += isCut * graph.weight(edge);
      }
      best = Math.max(best, cut);
    }
    return best / graph.totalWeight();
  }
}
