package io.dicut.sketch.internal.pass;

/** Scratch space for the cells of one edge and its ranks in them. One for each thread. */
public final class Places {
  private static final int MOST_CELLS_OF_AN_EDGE = 8;

  private final int[] cells = new int[MOST_CELLS_OF_AN_EDGE];
  private final long[] ranks = new long[MOST_CELLS_OF_AN_EDGE];
  private int count;

  public void add(int cell, long rank) {
    cells[count] = cell;
    ranks[count++] = rank;
  }

  /** Asks {@code selector} where an edge belongs, and returns the number of its places. */
  int fill(Selector selector, long id, long source, long target) {
    count = 0;
    selector.place(id, source, target, this);
    return count;
  }

  int cell(int place) {
    return cells[place];
  }

  long rank(int place) {
    return ranks[place];
  }
}
