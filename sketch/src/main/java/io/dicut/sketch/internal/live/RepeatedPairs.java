package io.dicut.sketch.internal.live;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/**
 * The exact weight of each ordered pair that has more than one row. Two doubles hold it unless its
 * rows differ by some sixteen orders of magnitude; such a pair gets a {@link RunningSum}.
 */
final class RepeatedPairs {
  private static final int ROWS = 0;
  private static final int HIGH = 1;
  private static final int LOW = 2;
  private static final int WIDE_SUM_BYTES = 370;

  private final SegmentedTable table;
  private final Long2ObjectOpenHashMap<RunningSum> wideSums = new Long2ObjectOpenHashMap<>(0);
  private final HeapBudget.Account account;
  private boolean stillRepeated;

  RepeatedPairs(HeapBudget.Account account) {
    table = new SegmentedTable(3, account);
    this.account = account;
  }

  /**
   * Adds a row to a pair that now weighs {@code weight}, or takes one out if {@code change} is
   * negative. Returns the nearest double to the pair's new weight.
   */
  double change(long pair, double weight, double change) {
    if (!table.seek(pair)) {
      table.insert(1);
      table.set(HIGH, doubleToRawLongBits(weight));
      table.set(LOW, 0);
    }
    long rows = table.get(ROWS) + (change > 0 ? 1 : -1);
    table.set(ROWS, rows);
    double sum = add(pair, change);
    stillRepeated = rows > 1;
    if (!stillRepeated) {
      table.delete();
      if (wideSums.remove(pair) != null) {
        account.add(-WIDE_SUM_BYTES);
      }
    }
    return sum;
  }

  /** Returns the rows of a pair that has more than one. */
  long rowsOf(long pair) {
    return table.seek(pair) ? table.get(ROWS) : 1;
  }

  /** Returns about how much more such a pair weighs than the nearest double says. */
  double lowPartOf(long pair) {
    RunningSum wide = wideSums.get(pair);
    return wide != null ? wide.lowPart() : table.seek(pair) ? longBitsToDouble(table.get(LOW)) : 0;
  }

  /** Tells whether the pair that last changed still has more than one row. */
  boolean isStillRepeated() {
    return stillRepeated;
  }

  private double add(long pair, double change) {
    RunningSum wide = wideSums.isEmpty() ? null : wideSums.get(pair);
    if (wide == null) {
      double high = longBitsToDouble(table.get(HIGH));
      double low = longBitsToDouble(table.get(LOW));
      double sum = high + change;
      double error = RunningSum.roundingError(high, change, sum);
      double rest = low + error;
      if (RunningSum.roundingError(low, error, rest) == 0) {
        double nearest = sum + rest;
        table.set(HIGH, doubleToRawLongBits(nearest));
        table.set(LOW, doubleToRawLongBits(RunningSum.roundingError(sum, rest, nearest)));
        return nearest;
      }
      wide = new RunningSum();
      wide.add(high);
      wide.add(low);
      wideSums.put(pair, wide);
      account.add(WIDE_SUM_BYTES);
    }
    wide.add(change);
    return wide.value();
  }
}
