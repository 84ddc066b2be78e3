package io.dicut.sketch.internal.live;

import io.dicut.sketch.InvalidInputException;
import java.util.Locale;

/** Thrown when an edge does not fit. The graph is unchanged, and can still be used. */
public final class GraphFullException extends InvalidInputException {
  private static final long serialVersionUID = 1L;

  private final boolean outOfHeap;

  private GraphFullException(boolean outOfHeap, String format, Object... figures) {
    super(String.format(Locale.ROOT, format, figures));
    this.outOfHeap = outOfHeap;
  }

  static GraphFullException ofEdges(long limit) {
    return new GraphFullException(false, "the graph has reached its limit of %,d edges", limit);
  }

  static GraphFullException ofHeap(long edges, long vertices, long limit) {
    return new GraphFullException(
        true,
        "the graph cannot grow past %,d edges on %,d vertices in the %,d MB of heap for live graphs",
        edges,
        vertices,
        limit >> 20);
  }

  /** Tells whether the remedy is a larger heap, and not a higher limit on edges. */
  public boolean isOutOfHeap() {
    return outOfHeap;
  }
}
