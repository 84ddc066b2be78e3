package io.dicut.sketch.internal.pass;

import java.util.Arrays;
import java.util.BitSet;

/**
 * A map from id to edge: a list of rows, with an open-addressed index. New rows are only appended.
 * They are indexed in bulk when the index is next needed, so that their cache misses overlap.
 */
final class EdgeTable {
  private static final int FIRST_SLOTS = 128;
  private static final int ROWS_AT_ONCE = 64;

  /** Decides which of two rows with the same id is kept. */
  interface Contest {
    boolean isWonBy(EdgeRows rows, int later, int earlier);
  }

  private final EdgeRows rows;
  // A slot holds its row number plus one, so that zero is free. Its bits above the index mask are
  // those of the id's hash, so that a search seldom reads a row that it does not want.
  private int[] slots = new int[FIRST_SLOTS];
  private int indexed;
  // How many of the first rows are known to have distinct ids. This includes all indexed rows.
  private int distinct;

  @SuppressWarnings("UnusedVariable") // Java has no prefetch, and would drop a load with no use.
  private int fetched;

  EdgeTable(boolean weighted) {
    rows = new EdgeRows(weighted);
  }

  /** Returns one row for each identity. */
  EdgeRows rows() {
    if (distinct < rows.size()) {
      index();
    }
    return rows;
  }

  boolean hasAtLeast(long edges) {
    return rows.size() >= edges && rows().size() >= edges;
  }

  void put(long id, long source, long target, double weight) {
    rows.add(id, source, target, weight);
  }

  /** Adds an edge whose id is known not to be in the table. */
  void putNew(long id, long source, long target, double weight) {
    distinct += distinct == rows.size() ? 1 : 0;
    put(id, source, target, weight);
  }

  /**
   * Adds the rows of another table. Where both have an id, {@code contest} picks the row to keep.
   */
  void merge(EdgeRows theirs, Contest contest) {
    index();
    for (int row = 0; row < theirs.size(); row++) {
      put(theirs.id(row), theirs.source(row), theirs.target(row), theirs.weight(row));
    }
    index(contest);
  }

  void remove(long id) {
    index();
    int slot = slotOf(id);
    int row = rowIn(slot);
    if (row < 0) {
      return;
    }
    free(slot);
    int last = rows.size() - 1;
    if (row != last) {
      slots[slotOf(rows.id(last))] = entry(hash(rows.id(last)), row);
      rows.copy(last, row);
    }
    truncate(last);
    indexed = last;
  }

  /** Drops all of {@link #rows()} but the given ones. */
  void retain(BitSet wanted) {
    int kept = 0;
    for (int row = wanted.nextSetBit(0); row >= 0; row = wanted.nextSetBit(row + 1)) {
      rows.copy(row, kept++);
    }
    truncate(kept);
    Arrays.fill(slots, 0);
    indexed = 0;
  }

  private void truncate(int size) {
    rows.truncate(size);
    distinct = size;
  }

  private void index() {
    if (indexed < rows.size()) {
      index((all, later, earlier) -> true);
    }
  }

  private void index(Contest contest) {
    int size = rows.size();
    if (size > slots.length - slots.length / 4) {
      slots = new int[2 * Integer.highestOneBit(size + size / 3)];
      indexed = 0;
    }
    for (int from = indexed; from < size; from += ROWS_AT_ONCE) {
      index(from, Math.min(size, from + ROWS_AT_ONCE), contest);
    }
    truncate(indexed);
  }

  /** Indexes some rows, and closes the gaps that repeated identities leave. */
  private void index(int from, int to, Contest contest) {
    int bits = 0;
    for (int row = from; row < to; row++) {
      bits |= slots[hash(rows.id(row)) & (slots.length - 1)];
    }
    fetched = bits;
    for (int row = from; row < to; row++) {
      long id = rows.id(row);
      int slot = slotOf(id);
      if (slots[slot] == 0) {
        slots[slot] = entry(hash(id), indexed);
        rows.copy(row, indexed++);
      } else if (contest.isWonBy(rows, row, rowIn(slot))) {
        rows.copy(row, rowIn(slot));
      }
    }
  }

  private static int hash(long id) {
    return (int) ((id * 0x9e3779b97f4a7c15L) >>> 32);
  }

  private int entry(int hash, int row) {
    return (hash & -slots.length) | (row + 1);
  }

  private int rowIn(int slot) {
    return (slots[slot] & (slots.length - 1)) - 1;
  }

  private int slotOf(long id) {
    int mask = slots.length - 1;
    int hash = hash(id);
    int slot = hash & mask;
    while (slots[slot] != 0
        && (((slots[slot] ^ hash) & ~mask) != 0 || rows.id(rowIn(slot)) != id)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** Shifts later entries of the probe run back, so that no lookup stops at the gap. */
  private void free(int slot) {
    int mask = slots.length - 1;
    int gap = slot;
    for (int next = (gap + 1) & mask; slots[next] != 0; next = (next + 1) & mask) {
      if (((next - hash(rows.id(rowIn(next)))) & mask) >= ((next - gap) & mask)) {
        slots[gap] = slots[next];
        gap = next;
      }
    }
    slots[gap] = 0;
  }
}
