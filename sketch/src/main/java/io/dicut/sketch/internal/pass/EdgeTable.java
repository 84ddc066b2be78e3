package io.dicut.sketch.internal.pass;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Edges by identity, in dense rows of primitives behind an open-addressed index. */
final class EdgeTable {
  private static final int WIDTH = 3;
  private static final int FIRST_ROWS = 64;

  private long[] rows = new long[WIDTH * FIRST_ROWS];
  // A slot holds its row number plus one, so that zero is free.
  private int[] slots = new int[2 * FIRST_ROWS];
  private int size;

  int size() {
    return size;
  }

  long id(int row) {
    return rows[WIDTH * row];
  }

  long source(int row) {
    return rows[WIDTH * row + 1];
  }

  long target(int row) {
    return rows[WIDTH * row + 2];
  }

  /** Returns the row of {@code id}, or -1. */
  int find(long id) {
    return slots[slotOf(id)] - 1;
  }

  void put(long id, long source, long target) {
    int slot = slotOf(id);
    int row = slots[slot] - 1;
    if (row < 0) {
      row = size++;
      slots[slot] = size;
      if (WIDTH * size > rows.length) {
        rows = Arrays.copyOf(rows, WIDTH * (size + size / 2));
      }
    }
    rows[WIDTH * row] = id;
    rows[WIDTH * row + 1] = source;
    rows[WIDTH * row + 2] = target;
    if (2 * size > slots.length) {
      slots = new int[2 * slots.length];
      index();
    }
  }

  void remove(long id) {
    int slot = slotOf(id);
    int row = slots[slot] - 1;
    if (row < 0) {
      return;
    }
    free(slot);
    int last = --size;
    if (row != last) {
      slots[slotOf(id(last))] = row + 1;
      System.arraycopy(rows, WIDTH * last, rows, WIDTH * row, WIDTH);
    }
  }

  /** Drops the rows that fail {@code keep}, which may read the row that it is asked about. */
  void retain(IntPredicate keep) {
    int kept = 0;
    for (int row = 0; row < size; row++) {
      if (keep.test(row)) {
        rows[WIDTH * kept] = id(row);
        rows[WIDTH * kept + 1] = source(row);
        rows[WIDTH * kept + 2] = target(row);
        kept++;
      }
    }
    size = kept;
    Arrays.fill(slots, 0);
    index();
  }

  private void index() {
    int mask = slots.length - 1;
    for (int row = 0; row < size; row++) {
      int slot = home(id(row));
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = row + 1;
    }
  }

  private int home(long id) {
    return (int) ((id * 0x9e3779b97f4a7c15L) >>> 32) & (slots.length - 1);
  }

  private int slotOf(long id) {
    int mask = slots.length - 1;
    int slot = home(id);
    while (slots[slot] != 0 && id(slots[slot] - 1) != id) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** Shifts later entries of the probe run back, so that no lookup stops at the gap. */
  private void free(int slot) {
    int mask = slots.length - 1;
    int gap = slot;
    for (int next = (gap + 1) & mask; slots[next] != 0; next = (next + 1) & mask) {
      if (((next - home(id(slots[next] - 1))) & mask) >= ((next - gap) & mask)) {
        slots[gap] = slots[next];
        gap = next;
      }
    }
    slots[gap] = 0;
  }
}
