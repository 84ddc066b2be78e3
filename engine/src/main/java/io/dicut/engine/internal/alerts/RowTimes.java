package io.dicut.engine.internal.alerts;

import io.dicut.engine.internal.intake.RowClock;
import io.dicut.engine.internal.store.ExpiryQueue;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.SegmentedTable;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * When one graph's rows are from: which are recent, and how well the older ones cover their time.
 */
public final class RowTimes implements AutoCloseable {
  private static final int SPARE_ENTRIES = 1024;

  private final long span;
  private final long window;
  private final long part;
  private final HeapBudget.Account account;
  private final SegmentedTable recent;
  private final ExpiryQueue ageing;

  // For each of the last parts of the window, the number of the latest one that has had a row.
  private final long[] filledParts = new long[AlertRules.SPANS + 1];
  private long earliest = Long.MAX_VALUE;

  /** Without a window, give a length of 0. The older rows then must cover the last 24 spans. */
  public RowTimes(long span, long window, HeapBudget heap) {
    this.span = span;
    this.window = window;
    part = window == 0 ? span : Math.max(1, window / AlertRules.SPANS);
    account = heap.open();
    account.add(500);
    recent = new SegmentedTable(1, account);
    ageing = new ExpiryQueue(account);
    Arrays.fill(filledParts, Long.MIN_VALUE);
  }

  /** Takes note of a row that counts, and tells whether it is recent. */
  public boolean put(long id, long time, long now) {
    // Without a window a row from the future counts at once, and so is from now.
    long from = Math.max(RowClock.UNSET, Math.min(time, now));
    long number = Math.floorDiv(from, part);
    int place = Math.floorMod(number, filledParts.length);
    filledParts[place] = Math.max(filledParts[place], number);
    earliest = Math.min(earliest, from);
    if (from <= now - span) {
      remove(id);
      return false;
    }
    // The first value must not be 0, so its sign bit is flipped.
    if (recent.seek(id)) {
      recent.set(0, (from + span) ^ Long.MIN_VALUE);
    } else {
      recent.insert((from + span) ^ Long.MIN_VALUE);
    }
    ageing.add(from + span, id);
    if (ageing.size() > 2 * recent.size() + SPARE_ENTRIES) {
      ageing.clear();
      recent.forEach((other, until) -> ageing.add(until ^ Long.MIN_VALUE, other));
    }
    return true;
  }

  public void remove(long id) {
    if (recent.size() > 0 && recent.seek(id)) {
      recent.delete();
    }
  }

  /** Returns when a row may next become an older one. */
  public long nextAgeing() {
    return ageing.next();
  }

  /** Ages up to {@code most} rows, and returns how many it looked at. */
  public int age(long now, int most, LongConsumer aged) {
    int count = 0;
    for (; count < most && ageing.next() <= now; count++) {
      long id = ageing.remove();
      if (recent.seek(id) && (recent.get(0) ^ Long.MIN_VALUE) <= now) {
        recent.delete();
        aged.accept(id);
      }
    }
    return count;
  }

  /** Notes that the graph has emptied, so that its window has to fill again. */
  public void startAfresh() {
    earliest = Long.MAX_VALUE;
    Arrays.fill(filledParts, Long.MIN_VALUE);
  }

  @Override
  public void close() {
    account.close();
  }

  /** Tells whether half of the older time holds rows. After a silence, everything would be new. */
  boolean hasHistory(long now) {
    long last = Math.floorDiv(now - span, part);
    long first = Math.floorDiv(now - AlertRules.SPANS * part, part) + 1;
    long filled =
        LongStream.of(filledParts).filter(number -> number >= first && number <= last).count();
    return filled > 0 && 2 * filled >= last - first + 1;
  }

  /** Tells whether a window is neither filling nor draining. */
  boolean isSteady(long now, long edges) {
    return window == 0
        || (earliest <= now - window + part
            && 4.0 * recent.size() / span >= (double) edges / window);
  }

  boolean hasWindow() {
    return window > 0;
  }
}
