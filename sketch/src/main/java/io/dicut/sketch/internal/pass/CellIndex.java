package io.dicut.sketch.internal.pass;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.BitSet;

/**
 * Groups the rows of a table by cell, with their ranks. A row is listed under a cell only if its
 * rank there is below the cell's limit.
 */
final class CellIndex {
  private static final int FEW = 24;
  private static final int[] NO_BUCKETS = {};
  private static final int MOST_RADIX_BITS = 10;

  private final int[] starts;
  private final Selector selector;
  private final long[] limits;
  private final EdgeRows table;
  private long[] ranks = {};
  private int[] rows = {};

  CellIndex(Selector selector, long[] limits, EdgeRows table) {
    this.selector = selector;
    this.limits = limits;
    this.table = table;
    // Each thread's share of the rows needs a counter for every cell. The shares are limited so
    // that there are no more counters than rows.
    int shares = Math.max(1, Math.min(Parallel.shares(table.size()), table.size() / limits.length));
    int[][] next = new int[shares][limits.length];
    Parallel.forShares(shares, share -> visit(share, next));
    starts = new int[limits.length + 1];
    int places = 0;
    for (int cell = 0; cell < limits.length; cell++) {
      for (int[] ofShare : next) {
        places += ofShare[cell];
        ofShare[cell] = places - ofShare[cell];
      }
      starts[cell + 1] = places;
    }
    ranks = new long[places];
    rows = new int[places];
    Parallel.forShares(shares, share -> visit(share, next));
  }

  /**
   * Visits one share of the rows. The first visit counts the entries of each cell. The second, once
   * the arrays have been allocated, stores them.
   */
  private void visit(int share, int[][] next) {
    CellRanks places = new CellRanks();
    // Working on a copy keeps threads from writing to the same cache line.
    int[] own = next[share].clone();
    int end = Parallel.start(table.size(), share + 1, next.length);
    for (int row = Parallel.start(table.size(), share, next.length); row < end; row++) {
      visit(row, places, own);
    }
    next[share] = own;
  }

  private void visit(int row, CellRanks places, int[] next) {
    int count = places.fill(selector, table, row);
    for (int place = 0; place < count; place++) {
      if (places.isBelow(place, limits[places.cell(place)])) {
        int at = next[places.cell(place)]++;
        if (at < rows.length) {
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

  /** Returns the rows that are still below the limit of some cell, after limits were lowered. */
  BitSet rowsBelowLimits() {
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

  /**
   * Sorts each cell by rank, as far as one entry past its quota. Equal ranks are sorted by id, so
   * that the result does not depend on the order of arrival.
   */
  void sort() {
    int shares = Parallel.shares(rows.length);
    Parallel.forShares(
        shares,
        share -> {
          int end = Parallel.start(limits.length, share + 1, shares);
          for (int cell = Parallel.start(limits.length, share, shares); cell < end; cell++) {
            sort(starts[cell], starts[cell + 1], starts[cell] + (long) selector.quota(cell));
          }
        });
  }

  private void sort(int from, int to, long lastWanted) {
    int[] ends = to - from > FEW ? distribute(from, to) : NO_BUCKETS;
    if (ends.length == 0) {
      insertEach(from, to);
    }
    for (int bucket = 0, start = from;
        bucket < ends.length && start <= lastWanted;
        start = ends[bucket++]) {
      sort(start, ends[bucket], lastWanted);
    }
  }

  private void insertEach(int from, int to) {
    for (int at = from + 1; at < to; at++) {
      long rank = ranks[at];
      int row = rows[at];
      int gap = at;
      for (; gap > from && precedes(rank, row, gap - 1); gap--) {
        ranks[gap] = ranks[gap - 1];
        rows[gap] = rows[gap - 1];
      }
      ranks[gap] = rank;
      rows[gap] = row;
    }
  }

  private boolean precedes(long rank, int row, int at) {
    return rank < ranks[at] || (rank == ranks[at] && table.id(row) < table.id(rows[at]));
  }

  /**
   * Does one round of an in-place radix sort, on the highest bits that differ. Ranks are uniform,
   * so one or two rounds leave small buckets. Returns the ends of the buckets, or none if all ranks
   * are equal.
   */
  private int[] distribute(int from, int to) {
    long differing = 0;
    for (int at = from; at < to; at++) {
      differing |= ranks[at] ^ ranks[from];
    }
    if (differing == 0) {
      return NO_BUCKETS;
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
    }
    return ends;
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
