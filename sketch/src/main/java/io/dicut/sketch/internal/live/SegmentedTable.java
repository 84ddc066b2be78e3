package io.dicut.sketch.internal.live;

import io.dicut.sketch.internal.pass.Ranks;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLongBiConsumer;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/**
 * A hash map from a long to a few longs, of which the first is never zero. It is split into small
 * segments by linear hashing, so a resize never causes a long pause or needs a large array. It
 * works like a cursor: {@link #seek} a key, then get, set, insert or delete its entry.
 */
public final class SegmentedTable {
  private static final int ENTRIES_PER_SEGMENT = 1024;

  private final SlotLayout layout;
  private final HeapBudget.Account account;
  private long[][] segments = new long[1][];
  private int segmentCount = 1;
  private long size;

  private long key;
  private int segment;
  private int place;

  public SegmentedTable(int values, HeapBudget.Account account) {
    layout = new SlotLayout(1 + values, -1);
    this.account = account;
    segments[0] = layout.create(0);
    account.add(SlotLayout.bytes(segments[0]));
  }

  public long size() {
    return size;
  }

  /** Prefetches the slot where a key's search begins, so that several cache misses overlap. */
  long peek(long sought) {
    long[] table = segments[segmentOf(sought)];
    return table[layout.home(table, sought) + 1];
  }

  /** Prefetches the first few slots of several searches. The caller must keep what it returns. */
  public long peek(LongArrayList keys) {
    long[] sought = keys.elements();
    int count = keys.size();
    long read = 0;
    for (int at = 0; at < count; at++) {
      read += segments[segmentOf(sought[at])].length;
    }
    for (int at = 0; at < count; at++) {
      long[] table = segments[segmentOf(sought[at])];
      int home = layout.home(table, sought[at]);
      int last = table.length - 1;
      read += table[home] + table[Math.min(home + 8, last)] + table[Math.min(home + 16, last)];
    }
    return read;
  }

  /** Moves the cursor to a key, and tells whether it has an entry. */
  public boolean seek(long sought) {
    key = sought;
    segment = segmentOf(sought);
    place = layout.find(segments[segment], sought);
    return place >= 0;
  }

  public long get(int value) {
    return segments[segment][place + 1 + value];
  }

  public void set(int value, long bits) {
    segments[segment][place + 1 + value] = bits;
  }

  /** Inserts the key that the last {@link #seek} did not find. */
  public void insert(long firstValue) {
    if (++size > (long) ENTRIES_PER_SEGMENT * segmentCount) {
      redistribute(segmentCount + 1);
      seek(key);
    }
    if (layout.isFull(segments[segment])) {
      replace(segment, layout.resized(segments[segment]));
      seek(key);
    }
    place = ~place;
    segments[segment][0]++;
    segments[segment][place] = key;
    set(0, firstValue);
  }

  public void delete() {
    layout.delete(segments[segment], place);
    if (layout.isSparse(segments[segment])) {
      replace(segment, layout.resized(segments[segment]));
    }
    if (--size < ENTRIES_PER_SEGMENT / 4L * (segmentCount - 1)) {
      redistribute(segmentCount - 1);
    }
  }

  /** Visits the key and the last value of every entry. The visitor must not change the table. */
  public void forEach(LongLongBiConsumer visitor) {
    for (int index = 0; index < segmentCount; index++) {
      long[] table = segments[index];
      for (int at = SlotLayout.FIRST; at < table.length; at += layout.words()) {
        if (table[at + 1] != 0) {
          visitor.accept(table[at], table[at + layout.words() - 1]);
        }
      }
    }
  }

  void replaceFirstValues(LongUnaryOperator replacement) {
    for (int index = 0; index < segmentCount; index++) {
      long[] table = segments[index];
      for (int at = SlotLayout.FIRST; at < table.length; at += layout.words()) {
        if (table[at + 1] != 0) {
          table[at + 1] = replacement.applyAsLong(table[at + 1]);
        }
      }
    }
  }

  private int segmentOf(long sought) {
    int half = Integer.highestOneBit(segmentCount);
    int index = (int) Ranks.mix(sought) & (2 * half - 1);
    return index < segmentCount ? index : index - half;
  }

  /** Splits a new last segment off its partner, or merges the last segment back into it. */
  private void redistribute(int newCount) {
    int last = Math.max(segmentCount, newCount) - 1;
    int partner = last - Integer.highestOneBit(last);
    if (last == segments.length) {
      segments = Arrays.copyOf(segments, 2 * last);
    }
    if (newCount > segmentCount) {
      segments[last] = layout.create(0);
      account.add(SlotLayout.bytes(segments[last]));
    }
    segmentCount = newCount;
    long[][] old = {segments[partner], segments[last]};
    int staying = 0;
    for (long[] table : old) {
      for (int at = SlotLayout.FIRST; at < table.length; at += layout.words()) {
        staying += table[at + 1] != 0 && segmentOf(table[at]) == partner ? 1 : 0;
      }
    }
    replace(partner, layout.create(staying));
    replace(last, layout.create(SlotLayout.size(old[0]) + SlotLayout.size(old[1]) - staying));
    for (long[] table : old) {
      for (int at = SlotLayout.FIRST; at < table.length; at += layout.words()) {
        if (table[at + 1] != 0) {
          layout.copy(table, at, segments[segmentOf(table[at])]);
        }
      }
    }
    if (last == newCount) {
      account.add(-SlotLayout.bytes(segments[last]));
      segments = 4 * last < segments.length ? Arrays.copyOf(segments, last) : segments;
    }
  }

  private void replace(int index, long[] table) {
    account.add(SlotLayout.bytes(table) - SlotLayout.bytes(segments[index]));
    segments[index] = table;
  }
}
