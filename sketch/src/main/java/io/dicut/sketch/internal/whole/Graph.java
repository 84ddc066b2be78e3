package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Sketch;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of directed edges, parallel ones included. Vertices are numbered from 0 in the
 * order of their fingerprints, so the order of the edges leaves no trace in the numbering.
 */
public final class Graph {
  private final long[] fingerprints;
  private final int[] sources;
  private final int[] targets;
  private final double @Nullable [] weights;

  private Graph(long[] fingerprints, int[] sources, int[] targets, double @Nullable [] weights) {
    this.fingerprints = fingerprints;
    this.sources = sources;
    this.targets = targets;
    this.weights = weights;
  }

  /** Returns the edges of one cell, in the cell's order. */
  public static Graph of(Sketch sketch, int cell) {
    return of(sketch.size(cell), at -> sketch.source(cell, at), at -> sketch.target(cell, at));
  }

  /** Returns the graph whose edges, none a loop, have the given fingerprints at their ends. */
  public static Graph of(int edges, IntToLongFunction source, IntToLongFunction target) {
    long[] fingerprints = distinctEnds(edges, source, target);
    int[] sources = new int[edges];
    int[] targets = new int[edges];
    Arrays.setAll(sources, edge -> Arrays.binarySearch(fingerprints, source.applyAsLong(edge)));
    Arrays.setAll(targets, edge -> Arrays.binarySearch(fingerprints, target.applyAsLong(edge)));
    return new Graph(fingerprints, sources, targets, null);
  }

  private static long[] distinctEnds(
      int edges, IntToLongFunction source, IntToLongFunction target) {
    long[] ends = new long[2 * edges];
    for (int edge = 0; edge < edges; edge++) {
      ends[2 * edge] = source.applyAsLong(edge);
      ends[2 * edge + 1] = target.applyAsLong(edge);
    }
    Arrays.sort(ends);
    int distinct = 0;
    for (long end : ends) {
      if (distinct == 0 || ends[distinct - 1] != end) {
        ends[distinct++] = end;
      }
    }
    return distinct == ends.length ? ends : Arrays.copyOf(ends, distinct);
  }

  /** Returns the same edges with a positive weight for each. */
  public Graph withWeights(double[] weights) {
    if (weights.length != edges()) {
      throw new IllegalArgumentException(weights.length + " weights for " + edges() + " edges");
    }
    return new Graph(fingerprints, sources, targets, weights.clone());
  }

  public int vertices() {
    return fingerprints.length;
  }

  public int edges() {
    return sources.length;
  }

  public long fingerprint(int vertex) {
    return fingerprints[vertex];
  }

  /** Returns the number of the vertex with this fingerprint, or -1. */
  public int vertex(long fingerprint) {
    return Math.max(-1, Arrays.binarySearch(fingerprints, fingerprint));
  }

  public int source(int edge) {
    return sources[edge];
  }

  public int target(int edge) {
    return targets[edge];
  }

  /** Returns for each vertex the number of edges that leave or enter it. */
  public int[] degrees() {
    int[] degrees = new int[vertices()];
    for (int edge = 0; edge < edges(); edge++) {
      degrees[sources[edge]]++;
      degrees[targets[edge]]++;
    }
    return degrees;
  }

  public double weight(int edge) {
    return weights == null ? 1 : weights[edge];
  }

  boolean isWeighted() {
    return weights != null;
  }

  public double totalWeight() {
    double total = 0;
    for (int edge = 0; edge < edges(); edge++) {
      total += weight(edge);
    }
    return total;
  }
}
