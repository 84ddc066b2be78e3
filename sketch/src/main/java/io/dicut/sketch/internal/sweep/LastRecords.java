package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.spill.RowLog;
import it.unimi.dsi.fastutil.longs.LongComparator;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the last record of each id, as Kafka's log cleaner does. The records are written to disk in
 * buckets, by a hash of the id, and only one bucket is in memory at a time.
 */
final class LastRecords implements AutoCloseable {
  static final int BUCKETS = 256;

  /** The value of {@code ends} in a record that deletes its id. */
  static final long DELETED = -1;

  private static final int MOST_ROWS_AT_ONCE = 1 << 18;

  /** Receives a live edge, with both of its vertices packed into {@code ends}. */
  interface Edges {
    void accept(long id, long ends, long position, double weight);
  }

  private final RowLog log;
  private final int width;
  private final int positionColumn;
  private final int weightColumn;
  private final @Nullable LongComparator amongEqualWeights;
  private long[] table = {};
  private int[] slots = {};
  private int rows;

  /**
   * Stores only those columns of a record that the input needs.
   *
   * @param idsAreEnds whether every id is the edge's two vertices, and nothing is deleted
   * @param amongEqualWeights if given, the records have no order. Then the heaviest record of an id
   *     is kept, and ties go to the one whose ends come first in this order.
   */
  LastRecords(
      boolean idsAreEnds,
      boolean positions,
      boolean weighted,
      @Nullable LongComparator amongEqualWeights) {
    positionColumn = positions ? 2 : 0;
    weightColumn = weighted ? (positions ? 3 : 2) : 0;
    width = idsAreEnds ? 1 : 2 + (positions ? 1 : 0) + (weighted ? 1 : 0);
    this.amongEqualWeights = amongEqualWeights;
    log = new RowLog(BUCKETS, width);
  }

  void add(long id, long ends, long position, double weight) {
    long bits = Double.doubleToRawLongBits(weight);
    log.add(
        (int) (hash(id) >>> (Long.SIZE - Byte.SIZE)),
        id,
        ends,
        positionColumn > 0 ? position : bits,
        bits);
  }

  /** Gives a bucket's live edges, and the positions of the edges that were replaced or deleted. */
  void deduplicate(int bucket, Edges live, LongConsumer dead) {
    long all = log.rows(bucket);
    // A bucket that is too large for the table is read in several rounds, each for some of its ids.
    int rounds = (int) ((all + MOST_ROWS_AT_ONCE - 1) / MOST_ROWS_AT_ONCE);
    for (int round = 0; round < rounds; round++) {
      int wanted = round;
      clear((int) (all / rounds));
      log.read(
          bucket,
          (block, length) -> {
            for (int at = 0; at < length; at += width) {
              if (rounds == 1 || (hash(block[at]) & 0xffffff) % rounds == wanted) {
                put(block, at, dead);
              }
            }
          });
      for (int at = 0; at < rows * width; at += width) {
        long ends = table[at + Math.min(1, width - 1)];
        if (ends != DELETED) {
          live.accept(
              table[at],
              ends,
              table[at + positionColumn],
              weightColumn > 0 ? Double.longBitsToDouble(table[at + weightColumn]) : 1);
        }
      }
    }
  }

  @Override
  public void close() {
    log.close();
  }

  private void clear(int expected) {
    int most = expected + expected / 8 + 64;
    if (table.length < most * width) {
      table = new long[most * width];
      slots = new int[4 * Integer.highestOneBit(most)];
    } else {
      Arrays.fill(slots, 0);
    }
    rows = 0;
  }

  private void put(long[] block, int at, LongConsumer dead) {
    int mask = slots.length - 1;
    int slot = (int) (hash(block[at]) >>> 24) & mask;
    while (slots[slot] != 0 && table[(slots[slot] - 1) * width] != block[at]) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] == 0) {
      if ((rows + 1) * width > table.length) {
        enlarge(dead);
        put(block, at, dead);
        return;
      }
      slots[slot] = ++rows;
    } else if (width > 1 && !supersedes(block, at, (slots[slot] - 1) * width, dead)) {
      return;
    }
    int row = (slots[slot] - 1) * width;
    for (int column = 0; column < width; column++) {
      table[row + column] = block[at + column];
    }
  }

  /**
   * Decides whether a new record wins over the stored one of its id, and reports the loser as dead.
   */
  private boolean supersedes(long[] block, int at, int row, LongConsumer dead) {
    boolean wins = true;
    if (amongEqualWeights != null) {
      // Positive doubles sort as their bits do.
      int order =
          weightColumn > 0 ? Long.compare(table[row + weightColumn], block[at + weightColumn]) : 0;
      wins = (order != 0 ? order : amongEqualWeights.compare(block[at + 1], table[row + 1])) < 0;
    }
    if (positionColumn > 0 && (!wins || table[row + 1] != DELETED)) {
      dead.accept(wins ? table[row + positionColumn] : block[at + positionColumn]);
    }
    return wins;
  }

  private void enlarge(LongConsumer dead) {
    long[] held = table;
    int length = rows * width;
    clear(2 * rows);
    for (int at = 0; at < length; at += width) {
      put(held, at, dead);
    }
  }

  private static long hash(long id) {
    return Ranks.mix(id);
  }
}
