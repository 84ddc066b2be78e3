package io.dicut.sketch.internal.pass;

/**
 * Says what one pass keeps. It places each edge in a few <em>cells</em>, with a rank in each; the
 * sketch of a cell is its {@link #quota} live edges of least rank below its {@link #ceiling}.
 *
 * <p>A selector is immutable and safe to share between threads. Within a cell, ranks must hardly
 * ever tie, or the cell cannot be held to its quota.
 */
public interface Selector {
  int cells();

  int quota(int cell);

  /**
   * Returns the rank at and above which {@code cell} takes no edge, even if it is under its quota.
   */
  default long ceiling(int cell) {
    return Ranks.ALL;
  }

  /**
   * Returns about how many distinct edges the sketch will hold. It sizes memory, not the answer.
   */
  long expectedEdges();

  /**
   * Adds an edge's cells and ranks to {@code places}. It runs for every record, so it must not
   * allocate.
   */
  void place(long id, long source, long target, CellRanks places);

  /**
   * Tells whether edges have weights. A pass then keeps them, and {@link CellRanks#add} ranks by
   * them.
   */
  default boolean weighted() {
    return false;
  }

  /**
   * Tells whether an edge's cells and ranks depend on its id alone. If so, an unwanted edge can
   * never replace a kept one.
   */
  default boolean placesByIdAlone() {
    return false;
  }

  /** Tells whether to remember the name of {@code vertex} when one of its edges is kept. */
  default boolean keepsName(long vertex) {
    return false;
  }
}
