package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.VertexTable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of directed edges, parallel ones included. Vertices are numbered from 0 in the
 * order of their fingerprints, so the order of the edges leaves no trace in the numbering.
 */
public final class Graph {
  private final VertexTable numbering;
  private final int[] sources;
  private final int[] targets;
  private final double @Nullable [] weights;

  private Graph(VertexTable numbering, int[] sources, int[] targets, double @Nullable [] weights) {
    this.numbering = numbering;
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
    long[] ends = new long[2 * edges];
    Arrays.setAll(ends, end -> (end % 2 == 0 ? source : target).applyAsLong(end / 2));
    VertexTable numbering = new VertexTable(sortedDistinct(ends));
    int[] sources = new int[edges];
    int[] targets = new int[edges];
    Arrays.setAll(sources, edge -> numbering.find(source.applyAsLong(edge)));
    Arrays.setAll(targets, edge -> numbering.find(target.applyAsLong(edge)));
    return new Graph(numbering, sources, targets, null);
  }

  private static long[] sortedDistinct(long[] values) {
    Arrays.sort(values);
    int distinct = 0;
    for (long value : values) {
      if (distinct == 0 || values[distinct - 1] != value) {
        values[distinct++] = value;
      }
    }
    return distinct == values.length ? values : Arrays.copyOf(values, distinct);
  }

  /** Returns the same edges with a positive weight for each. */
  public Graph withWeights(double[] weights) {
    if (weights.length != edges()) {
      throw new IllegalArgumentException(weights.length + " weights for " + edges() + " edges");
    }
    return new Graph(numbering, sources, targets, weights.clone());
  }

  public int vertices() {
    return numbering.size();
  }

  public int edges() {
    return sources.length;
  }

  public long fingerprint(int vertex) {
    return numbering.fingerprint(vertex);
  }

  /** Returns the number of the vertex with this fingerprint, or -1. */
  public int vertex(long fingerprint) {
    return numbering.find(fingerprint);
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
    return weightOf(edge -> true);
  }

  /** Returns the weight of some edges, whatever their order. */
  double weightOf(IntPredicate counts) {
    if (weights == null) {
      return (double) IntStream.range(0, edges()).filter(counts).count();
    }
    ExactSum total = new ExactSum();
    IntStream.range(0, edges()).filter(counts).forEach(edge -> total.add(weight(edge)));
    return total.value();
  }
}
