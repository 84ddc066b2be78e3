package io.dicut.sketch.internal.core;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/**
 * The head of a first pass's uniform sample, with its vertices numbered as they first appear.
 * Nothing here depends on the edges that rank after the head.
 */
public final class EdgeSample {
  private final Long2IntOpenHashMap numbers;
  private final long[] fingerprints;
  private final int[] sources;
  private final int[] targets;
  private final int[] degrees;
  private final int[] excesses;
  private final double rate;

  /** Takes the first {@code edges} of cell 0, at least one. */
  public EdgeSample(Sketch first, int edges) {
    numbers = new Long2IntOpenHashMap(2 * edges);
    numbers.defaultReturnValue(-1);
    long[] seen = new long[2 * edges];
    sources = new int[edges];
    targets = new int[edges];
    for (int edge = 0; edge < edges; edge++) {
      sources[edge] = number(first.source(0, edge), seen);
      targets[edge] = number(first.target(0, edge), seen);
    }
    fingerprints = Arrays.copyOf(seen, numbers.size());
    degrees = new int[fingerprints.length];
    excesses = new int[fingerprints.length];
    for (int edge = 0; edge < edges; edge++) {
      degrees[sources[edge]]++;
      degrees[targets[edge]]++;
      excesses[sources[edge]]++;
      excesses[targets[edge]]--;
    }
    rate = Ranks.fraction(first.rank(0, edges - 1) + 1);
  }

  private int number(long fingerprint, long[] seen) {
    int next = numbers.size();
    int known = numbers.putIfAbsent(fingerprint, next);
    if (known >= 0) {
      return known;
    }
    seen[next] = fingerprint;
    return next;
  }

  public int edges() {
    return sources.length;
  }

  public int vertices() {
    return fingerprints.length;
  }

  public int source(int edge) {
    return sources[edge];
  }

  public int target(int edge) {
    return targets[edge];
  }

  public long fingerprint(int vertex) {
    return fingerprints[vertex];
  }

  /** Returns the number of the vertex with this fingerprint, or -1. */
  public int vertex(long fingerprint) {
    return numbers.get(fingerprint);
  }

  /** Returns the sampled edges at a vertex, which are none at vertex -1. */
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
