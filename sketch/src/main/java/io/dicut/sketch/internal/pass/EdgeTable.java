package io.dicut.sketch.internal.pass;

import java.util.Arrays;
import java.util.BitSet;

/** Edges by identity: dense rows behind an open-addressed index. */
final class EdgeTable {
  private static final int FIRST_SLOTS = 128;

  final EdgeRows rows;

  // A slot holds its row number plus one, so that zero is free. Its bits above the index mask are
  // those of the id's hash, so that a search seldom reads a row that it does not want.
  private int[] slots = new int[FIRST_SLOTS];

  EdgeTable(boolean weighted) {
    rows = new EdgeRows(weighted);
  }

  int size() {
    return rows.size();
  }

  /** Returns the row of {@code id}, or -1. */
  int find(long id) {
    return rowIn(slotOf(id));
  }

  void put(long id, long source, long target, double weight) {
    int slot = slotOf(id);
    if (slots[slot] != 0) {
      rows.set(rowIn(slot), id, source, target, weight);
      return;
    }
    slots[slot] = entry(hash(id), rows.size());
    rows.add(id, source, target, weight);
    if (rows.size() > slots.length - slots.length / 4) {
      slots = new int[2 * slots.length];
      index();
    }
  }

  void remove(long id) {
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
    rows.truncate(last);
  }

  /** Drops every row but the given ones. */
  void retain(BitSet wanted) {
    int kept = 0;
    for (int row = wanted.nextSetBit(0); row >= 0; row = wanted.nextSetBit(row + 1)) {
      rows.copy(row, kept++);
    }
    rows.truncate(kept);
    Arrays.fill(slots, 0);
    index();
  }

  private void index() {
    int mask = slots.length - 1;
    for (int row = 0; row < rows.size(); row++) {
      int hash = hash(rows.id(row));
      int slot = hash & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = entry(hash, row);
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
