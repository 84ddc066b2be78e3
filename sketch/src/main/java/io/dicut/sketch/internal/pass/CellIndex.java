package io.dicut.sketch.internal.pass;

import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * The rows of a table grouped by cell, with their ranks. Only places below a cell's limit count.
 */
final class CellIndex {
  private final int[] starts;
  private final long[] ranks;
  private final int[] rows;

  CellIndex(Selector selector, long[] limits, EdgeTable table) {
    Places places = new Places();
    starts = new int[limits.length + 1];
    for (int row = 0; row < table.size(); row++) {
      int count = places.fill(selector, table.id(row), table.source(row), table.target(row));
      for (int place = 0; place < count; place++) {
        if (places.rank(place) < limits[places.cell(place)]) {
          starts[places.cell(place) + 1]++;
        }
      }
    }
    for (int cell = 0; cell < limits.length; cell++) {
      starts[cell + 1] += starts[cell];
    }
    ranks = new long[starts[limits.length]];
    rows = new int[ranks.length];
    int[] next = starts.clone();
    for (int row = 0; row < table.size(); row++) {
      int count = places.fill(selector, table.id(row), table.source(row), table.target(row));
      for (int place = 0; place < count; place++) {
        if (places.rank(place) < limits[places.cell(place)]) {
          int at = next[places.cell(place)]++;
          ranks[at] = places.rank(place);
          rows[at] = row;
        }
      }
    }
  }

  int size(int cell) {
    return starts[cell + 1] - starts[cell];
  }

  long rank(int cell, int index) {
    return ranks[starts[cell] + index];
  }

  int row(int cell, int index) {
    return rows[starts[cell] + index];
  }

  /** Returns the rank that would stand at {@code index} if the cell were sorted. */
  long select(int cell, int index) {
    int wanted = starts[cell] + index;
    int from = starts[cell];
    int to = starts[cell + 1];
    while (to - from > 1) {
      int split = partition(from, to);
      if (wanted < split) {
        to = split;
      } else {
        from = split;
      }
    }
    return ranks[wanted];
  }

  /** Sorts a cell by rank, and equal ranks by identity, so that arrival order leaves no trace. */
  void sort(int cell, EdgeTable table) {
    sort(starts[cell], starts[cell + 1]);
    for (int at = starts[cell] + 1; at < starts[cell + 1]; at++) {
      for (int i = at;
          i > starts[cell] && ranks[i] == ranks[i - 1] && table.id(rows[i]) < table.id(rows[i - 1]);
          i--) {
        swap(i, i - 1);
      }
    }
  }

  private void sort(int from, int to) {
    if (to - from > 16) {
      int split = partition(from, to);
      sort(from, split);
      sort(split, to);
      return;
    }
    for (int at = from + 1; at < to; at++) {
      for (int i = at; i > from && ranks[i] < ranks[i - 1]; i--) {
        swap(i, i - 1);
      }
    }
  }

  /**
   * Hoare's partition into two non-empty halves. Ranks are hashes, so any pivot is a random one.
   */
  private int partition(int from, int to) {
    long pivot = ranks[(from + to - 1) >>> 1];
    int low = from - 1;
    int high = to;
    while (true) {
      do {
        low++;
      } while (ranks[low] < pivot);
      do {
        high--;
      } while (ranks[high] > pivot);
      if (low >= high) {
        return high + 1;
      }
      swap(low, high);
    }
  }

  private void swap(int first, int second) {
    LongArrays.swap(ranks, first, second);
    int row = rows[first];
    rows[first] = rows[second];
    rows[second] = row;
  }
}
