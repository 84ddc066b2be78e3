package io.dicut.sketch.internal.pass;

import java.util.Arrays;

/** A list of edges in primitive arrays. It grows a page at a time, so it never copies them all. */
final class EdgeRows {
  private static final int UNWEIGHTED = 3;
  private static final int PAGE_BITS = 13;
  private static final int PAGE_ROWS = 1 << PAGE_BITS;
  private static final int FIRST_ROWS = 64;

  private final int width;
  private long[][] pages;
  private int capacity = FIRST_ROWS;
  private int size;

  EdgeRows(boolean weighted) {
    width = UNWEIGHTED + (weighted ? 1 : 0);
    pages = new long[][] {new long[width * FIRST_ROWS]};
  }

  double weight(int row) {
    return width == UNWEIGHTED
        ? 1
        : Double.longBitsToDouble(pages[row >>> PAGE_BITS][offset(row) + UNWEIGHTED]);
  }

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

  void set(int row, long id, long source, long target, double weight) {
    long[] page = pages[row >>> PAGE_BITS];
    page[offset(row)] = id;
    page[offset(row) + 1] = source;
    page[offset(row) + 2] = target;
    if (width > UNWEIGHTED) {
      page[offset(row) + UNWEIGHTED] = Double.doubleToRawLongBits(weight);
    }
  }

  void add(long id, long source, long target, double weight) {
    if (size == capacity) {
      grow();
    }
    set(size++, id, source, target, weight);
  }

  void copy(int from, int to) {
    if (from != to) {
      set(to, id(from), source(from), target(from), weight(from));
    }
  }

  void truncate(int rows) {
    size = rows;
  }

  private void grow() {
    if (capacity < PAGE_ROWS) {
      capacity *= 2;
      pages[0] = Arrays.copyOf(pages[0], width * capacity);
    } else {
      pages = Arrays.copyOf(pages, pages.length + 1);
      pages[pages.length - 1] = new long[width * PAGE_ROWS];
      capacity += PAGE_ROWS;
    }
  }

  private int offset(int row) {
    return width * (row & (PAGE_ROWS - 1));
  }
}
