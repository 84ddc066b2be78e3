package io.dicut.sketch.internal.pass;

/**
 * The <em>places</em> of one edge: each is a cell, and the edge's rank in that cell. It is reused
 * for every edge, so each thread needs its own.
 */
public final class CellRanks {
  private static final int MOST_CELLS_OF_AN_EDGE = 8;
  private final int[] cells = new int[MOST_CELLS_OF_AN_EDGE];
  private final long[] ranks = new long[MOST_CELLS_OF_AN_EDGE];
  // A bit for each place whose rank is still to be divided by the weight.
  private int byWeight;
  private boolean weighted;
  private double weight;
  private int count;

  /** Adds a place by a uniform rank. Where edges have weights, a heavier one then ranks earlier. */
  public void add(int cell, long rank) {
    byWeight |= weighted ? 1 << count : 0;
    addEvenly(cell, rank);
  }

  /** Adds a place whose rank stays uniform, whatever the weight. */
  public void addEvenly(int cell, long rank) {
    cells[count] = cell;
    ranks[count++] = rank;
  }

  /** Asks {@code selector} where an edge belongs, and returns the number of its places. */
  int fill(Selector selector, long id, long source, long target, double edgeWeight) {
    count = 0;
    byWeight = 0;
    weight = edgeWeight;
    weighted = selector.weighted();
    selector.place(id, source, target, this);
    return count;
  }

  int fill(Selector selector, EdgeRows rows, int row) {
    return fill(selector, rows.id(row), rows.source(row), rows.target(row), rows.weight(row));
  }

  int cell(int place) {
    return cells[place];
  }

  long rank(int place) {
    return (byWeight >> place & 1) == 0 ? ranks[place] : Ranks.byWeight(ranks[place], weight);
  }

  boolean isBelow(int place, long limit) {
    // Since -log(1 - x) >= x, most edges can be rejected without the slow logarithm.
    return (byWeight >> place & 1) == 0
        ? ranks[place] < limit
        : Ranks.ofTime(Ranks.fraction(ranks[place]) / weight) <= limit && rank(place) < limit;
  }
}
