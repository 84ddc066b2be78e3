package io.dicut.sketch.internal.live;

/** The rows of a live graph by their ids: each one's ends, its weight and whether it is recent. */
final class LiveRowTable {
  private static final int ENDS = 0;

  // The weight's sign bit says that the row is recent.
  private static final int WEIGHT = 1;

  final SegmentedTable table;

  LiveRowTable(HeapBudget.Account account) {
    table = new SegmentedTable(2, account);
  }

  static long ends(int source, int target) {
    return (long) source << 32 | (target & 0xffffffffL);
  }

  /** These read and write the row that the table's last seek found. */
  long ends() {
    return table.get(ENDS);
  }

  double weight() {
    return Double.longBitsToDouble(table.get(WEIGHT) & Long.MAX_VALUE);
  }

  Age age() {
    return table.get(WEIGHT) < 0 ? Age.RECENT : Age.OLDER;
  }

  void set(boolean exists, long ends, double weight, Age age) {
    if (exists) {
      table.set(ENDS, ends);
    } else {
      table.insert(ends);
    }
    table.set(WEIGHT, Double.doubleToRawLongBits(age == Age.RECENT ? -weight : weight));
  }

  void renumber(int[] renumbered) {
    table.replaceFirstValues(ends -> ends(renumbered[(int) (ends >>> 32)], renumbered[(int) ends]));
  }
}
