package io.dicut.topology;

/** The sides of the cut on which the two ends of an edge lie. */
public record EdgeSides(Side source, Side target) {
  /** Where a vertex is. */
  public enum Side {
    /** Among those that mostly send. */
    SOURCE,
    /** Among those that mostly receive. */
    SINK,
    /** It has no edge that counts, or its graph is past a limit. */
    NONE
  }

  /** Tells whether the edge runs from a source to a sink, and so is in the cut. */
  public boolean isCut() {
    return source == Side.SOURCE && target == Side.SINK;
  }
}
