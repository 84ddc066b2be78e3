package io.dicut.sketch.internal.core;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.VertexTable;
import java.util.Arrays;

/**
 * The lowest-ranked edges of a first pass's uniform sample, with their vertices numbered in order
 * of appearance. Nothing here depends on the edges of higher rank.
 */
public final class EdgeSample {
  private final VertexTable numbers;
  // Each edge's source, then its target.
  private final int[] ends;
  private final int[] degrees;
  private final int[] excesses;
  private final double rate;
  // Both are empty without weights.
  private final double[] weights;
  private final double[] masses;
  private final double time;

  /** Takes the first {@code edges} of cell 0, at least one. */
  public EdgeSample(Sketch first, int edges) {
    numbers = new VertexTable(2 * edges);
    // Reading all ends before numbering any lets their cache misses overlap.
    long[] seen = endsOf(first, edges);
    ends = new int[seen.length];
    Arrays.setAll(ends, end -> numbers.add(seen[end]));
    degrees = new int[numbers.size()];
    excesses = new int[numbers.size()];
    for (int end = 0; end < ends.length; end++) {
      degrees[ends[end]]++;
      excesses[ends[end]] += 1 - 2 * (end & 1);
    }
    long limit = first.rank(0, edges - 1) + 1;
    weights = new double[first.weighted() ? edges : 0];
    masses = new double[weights.length];
    Arrays.setAll(weights, edge -> first.weight(0, edge));
    Arrays.setAll(masses, edge -> first.mass(0, edge, limit));
    time = first.weighted() ? Ranks.time(limit) : 1;
    rate =
        first.weighted()
            ? edges / Math.max(edges + 1, first.population(first.uniformCell()))
            : Ranks.fraction(limit);
  }

  private static long[] endsOf(Sketch first, int edges) {
    long[] ends = new long[2 * edges];
    for (int edge = 0; edge < edges; edge++) {
      ends[2 * edge] = first.source(0, edge);
      ends[2 * edge + 1] = first.target(0, edge);
    }
    return ends;
  }

  public int edges() {
    return ends.length / 2;
  }

  public int vertices() {
    return numbers.size();
  }

  public int source(int edge) {
    return ends[2 * edge];
  }

  public int target(int edge) {
    return ends[2 * edge + 1];
  }

  public long fingerprint(int vertex) {
    return numbers.fingerprint(vertex);
  }

  /** Returns the number of the vertex with this fingerprint, or -1. */
  public int vertex(long fingerprint) {
    return numbers.find(fingerprint);
  }

  /** Returns the number of sampled edges at a vertex, or 0 for vertex -1. */
  public int degree(int vertex) {
    return vertex < 0 ? 0 : degrees[vertex];
  }

  /** Returns the sampled edges that leave a vertex, less those that enter it. */
  public int excess(int vertex) {
    return vertex < 0 ? 0 : excesses[vertex];
  }

  /** Returns the share of the graph's edges that the sample holds. */
  public double rate() {
    return rate;
  }

  public boolean weighted() {
    return weights.length > 0;
  }

  /** Returns an edge's {@link Sketch#mass}. */
  public double mass(int edge) {
    return weighted() ? masses[edge] : 1;
  }

  /** Returns the chance that an edge had of being here. */
  public double chance(int edge) {
    return weighted() ? weights[edge] / masses[edge] : rate;
  }

  /** Returns how often an edge has arrived, on average, given that it has. */
  public double arrivals(int edge) {
    return mass(edge) * time;
  }

  public double graphEdges() {
    return edges() / rate;
  }

  /**
   * Estimates the graph's vertices from those seen once and twice, as Chao and Lin do for sampling
   * without replacement. It runs low where degrees are skewed, since leaves go unseen.
   */
  public double graphVertices() {
    double once = 0;
    double twice = 0;
    for (int degree : degrees) {
      once += degree == 1 ? 1 : 0;
      twice += degree == 2 ? 1 : 0;
    }
    return vertices()
        + once * once * (1 - rate) / (2 * (twice + 1) * (1 - rate) + rate * once + rate);
  }
}
