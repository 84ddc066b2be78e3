package io.dicut.sketch.internal.pass;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.BitSet;

/**
 * The rows of a table grouped by cell, with their ranks. Only places below a cell's limit count.
 */
final class CellIndex {
  private static final int FEW = 24;
  private static final int MOST_RADIX_BITS = 10;

  private final int[] starts;
  private final long[] ranks;
  private final int[] rows;

  CellIndex(Selector selector, long[] limits, EdgeRows table) {
    Places places = new Places();
    starts = new int[limits.length + 1];
    for (int row = 0; row < table.size(); row++) {
      int count = places.fill(selector, table, row);
      for (int place = 0; place < count; place++) {
        if (places.isBelow(place, limits[places.cell(place)])) {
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
      int count = places.fill(selector, table, row);
      for (int place = 0; place < count; place++) {
        if (places.isBelow(place, limits[places.cell(place)])) {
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

  /** Returns the rows that have a place below the given limits. */
  BitSet rowsBelow(long[] limits) {
    BitSet below = new BitSet();
    for (int cell = 0; cell < limits.length; cell++) {
      for (int at = starts[cell]; at < starts[cell + 1]; at++) {
        if (ranks[at] < limits[cell]) {
          below.set(rows[at]);
        }
      }
    }
    return below;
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
  void sort(int cell, EdgeRows table) {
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
    if (to - from > FEW) {
      distribute(from, to);
      return;
    }
    for (int at = from + 1; at < to; at++) {
      long rank = ranks[at];
      int row = rows[at];
      int gap = at;
      for (; gap > from && rank < ranks[gap - 1]; gap--) {
        ranks[gap] = ranks[gap - 1];
        rows[gap] = rows[gap - 1];
      }
      ranks[gap] = rank;
      rows[gap] = row;
    }
  }

  /**
   * A radix sort in place, from the top. Ranks are uniform, so a round or two leave few in each.
   */
  private void distribute(int from, int to) {
    long differing = 0;
    for (int at = from; at < to; at++) {
      differing |= ranks[at] ^ ranks[from];
    }
    if (differing == 0) {
      return;
    }
    int bits =
        Math.min(MOST_RADIX_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from) - 2);
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differing) - bits);
    int mask = (1 << bits) - 1;
    int[] ends = new int[mask + 1];
    for (int at = from; at < to; at++) {
      ends[(int) (ranks[at] >>> shift) & mask]++;
    }
    int[] next = new int[mask + 1];
    for (int bucket = 0; bucket <= mask; bucket++) {
      next[bucket] = bucket == 0 ? from : ends[bucket - 1];
      ends[bucket] += next[bucket];
    }
    for (int bucket = 0; bucket <= mask; bucket++) {
      while (next[bucket] < ends[bucket]) {
        int at = next[bucket];
        swap(at, next[(int) (ranks[at] >>> shift) & mask]++);
      }
      sort(bucket == 0 ? from : ends[bucket - 1], ends[bucket]);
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
