package io.dicut.sketch.internal.pass;

import java.util.Arrays;

/** A list of edges as primitives. It grows by pages, so that it never needs twice its memory. */
final class EdgeRows {
  private static final int WIDTH = 3;
  private static final int PAGE_BITS = 13;
  private static final int PAGE_ROWS = 1 << PAGE_BITS;
  private static final int FIRST_ROWS = 64;

  private long[][] pages = {new long[WIDTH * FIRST_ROWS]};
  private int capacity = FIRST_ROWS;
  private int size;

  int size() {
    return size;
  }

  long id(int row) {
    return pages[row >>> PAGE_BITS][offset(row)];
  }

  long source(int row) {
    return pages[row >>> PAGE_BITS][offset(row) + 1];
  }

  long target(int row) {
    return pages[row >>> PAGE_BITS][offset(row) + 2];
  }

  void set(int row, long id, long source, long target) {
    long[] page = pages[row >>> PAGE_BITS];
    page[offset(row)] = id;
    page[offset(row) + 1] = source;
    page[offset(row) + 2] = target;
  }

  void add(long id, long source, long target) {
    if (size == capacity) {
      grow();
    }
    set(size++, id, source, target);
  }

  void copy(int from, int to) {
    set(to, id(from), source(from), target(from));
  }

  void truncate(int rows) {
    size = rows;
  }

  private void grow() {
    if (capacity < PAGE_ROWS) {
      capacity *= 2;
      pages[0] = Arrays.copyOf(pages[0], WIDTH * capacity);
    } else {
      pages = Arrays.copyOf(pages, pages.length + 1);
      pages[pages.length - 1] = new long[WIDTH * PAGE_ROWS];
      capacity += PAGE_ROWS;
    }
  }

  private static int offset(int row) {
    return WIDTH * (row & (PAGE_ROWS - 1));
  }
}
