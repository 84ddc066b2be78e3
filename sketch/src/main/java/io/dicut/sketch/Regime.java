package io.dicut.sketch;

import java.util.Locale;

/** How a run went on after its first pass had shown the size and density of the graph. */
public enum Regime {
  /** The graph fitted the budget and was solved in memory. */
  WHOLE,
  /** Neighbourhoods of sampled edges were kept. */
  SPARSE,
  /** A core-set, the subgraph on a sample of the vertices, was kept and solved. */
  DENSE,
  /** The graph was past the budget, and every edge was added up in each pass of a sweep. */
  SWEPT;

  /** Returns the name used in results, such as {@code sparse}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
