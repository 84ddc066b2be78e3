package io.dicut.engine.internal.graphs;

import io.dicut.sketch.internal.live.GraphFullException;
import java.util.Locale;

/** Why a graph has no cut. Its rows are still stored. A driver adds the remedy. */
public record Overflow(Limit limit, String cause) {
  /** What a graph can run out of. */
  public enum Limit {
    EDGES,
    GRAPHS,
    HEAP
  }

  static Overflow of(GraphFullException full) {
    return new Overflow(
        full.isOutOfHeap() ? Limit.HEAP : Limit.EDGES, String.valueOf(full.getMessage()));
  }

  static Overflow ofGraphs(Capacity capacity) {
    return new Overflow(
        Limit.GRAPHS,
        "the limit of "
            + capacity.maxGraphs()
            + " graphs is reached, so new groups get no results");
  }

  static Overflow ofRows(long rows, Capacity capacity) {
    return new Overflow(
        Limit.HEAP,
        String.format(
            Locale.ROOT,
            "the graph cannot grow past %,d rows in the %,d MB of heap for live graphs",
            rows,
            capacity.heap().limit() >> 20));
  }
}
