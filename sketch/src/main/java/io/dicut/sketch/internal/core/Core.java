package io.dicut.sketch.internal.core;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solver;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The core-set of Bhaskara, Daruki and Venkatasubramanian. Each vertex joins with a chance in
 * proportion to its degree, with a floor, and an edge between two members is weighted by the
 * inverse of their chances. Unlike theirs, the degrees are estimates from a uniform edge sample,
 * and the chances are scaled to a wanted number of edges.
 */
public final class Core {
  private static final int EDGES_TO_SCALE_BY = 8_192;
  private static final int SCALING_STEPS = 24;

  private final EdgeSample sample;
  private final long seed;
  private final double floorDegree;
  private final double chancePerDegree;
  private final CoreMembers members;

  /** Designs a core that is expected to hold {@code wantedEdges}. */
  public Core(EdgeSample sample, int wantedEdges, long seed) {
    this.sample = sample;
    this.seed = seed;
    // A sampled degree that is within noise of the mean does not raise a vertex's chance.
    double meanDegree = 2 * sample.edges() / sample.graphVertices();
    floorDegree = meanDegree + 2 * Math.sqrt(meanDegree) + 1;
    chancePerDegree = scaleTo(wantedEdges / sample.graphEdges());
    long salt = Ranks.salt(seed, "core members");
    long floorLimit = Ranks.limit(chance(0, chancePerDegree));
    long[] listed =
        IntStream.range(0, sample.vertices())
            .filter(vertex -> sample.degree(vertex) > floorDegree)
            .mapToLong(sample::fingerprint)
            .filter(vertex -> Ranks.of(salt, vertex) >= floorLimit)
            .filter(vertex -> Ranks.of(salt, vertex) < Ranks.limit(chance(vertex)))
            .toArray();
    members = new CoreMembers(salt, floorLimit, listed);
  }

  /** Returns the mean degree that a core of the given size would have, were all degrees alike. */
  public static double meanDegree(EdgeSample sample, int coreEdges) {
    double edges = sample.graphEdges();
    return 2 * Math.sqrt(edges * Math.min(edges, coreEdges)) / sample.graphVertices();
  }

  public CoreMembers members() {
    return members;
  }

  /** Returns the chance with which a vertex was let into the core. */
  public double chance(long vertex) {
    return chance(sample.degree(sample.vertex(vertex)), chancePerDegree);
  }

  private double chance(int degree, double perDegree) {
    return Math.min(1, perDegree * Math.max(floorDegree, degree));
  }

  /** Finds the best cut of the edges that {@link CoreMembers#place} put in a cell. */
  public CoreCut solve(Sketch sketch, int cell) {
    double[] weights = new double[sketch.size(cell)];
    Arrays.setAll(
        weights,
        at ->
            sketch.mass(cell, at, sketch.limit(cell))
                / (chance(sketch.source(cell, at)) * chance(sketch.target(cell, at))));
    Graph graph = Graph.of(sketch, cell).withWeights(weights);
    return new CoreCut(this, graph, Solver.solveSample(graph, seed));
  }

  /** Finds by bisection the chance per degree at which the given share of edges is in the core. */
  private double scaleTo(double share) {
    int edges = Math.min(EDGES_TO_SCALE_BY, sample.edges());
    double low = 0x1p-60;
    double high = 1 / floorDegree;
    for (int step = 0; step < SCALING_STEPS && share < 1; step++) {
      double middle = Math.sqrt(low * high);
      double kept = 0;
      for (int edge = 0; edge < edges; edge++) {
        // A sampled edge stands for unsampled ones, which add nothing to their ends' degrees.
        kept +=
            chance(sample.degree(sample.source(edge)) - 1, middle)
                * chance(sample.degree(sample.target(edge)) - 1, middle);
      }
      if (kept < share * edges) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
