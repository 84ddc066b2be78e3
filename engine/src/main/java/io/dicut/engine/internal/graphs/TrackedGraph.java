package io.dicut.engine.internal.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.alerts.GraphAlerts;
import io.dicut.engine.internal.store.PageLog;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.Store;
import io.dicut.sketch.internal.live.GraphFullException;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.pass.NamedEdge;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One graph of an engine: its rows, and their cut while that fits.
 *
 * <p>A graph past a limit is <em>parked</em>. It gives up its cut, which is most of its memory, but
 * still knows which of its rows are live. So its pages can be reclaimed, and it is built again from
 * the log as soon as it fits.
 */
final class TrackedGraph implements LiveRows.Edges, AutoCloseable {
  // A graph that the heap could not hold is tried again only with this much room to spare.
  private static final double HEADROOM = 1.25;
  private static final long BYTES_OF_AN_EDGE = 150;

  final String name;
  final byte[] encodedName;
  final LiveRows rows;
  final Baseline baseline;
  final GraphAlerts alerts;

  /** Whether it is listed among the graphs whose alerts need another look. */
  boolean isStirred;

  /** Whether a row or the window has touched it since its last report. */
  boolean touched = true;

  /** Whether anything was published of it, so that it must be reported when it empties. */
  boolean isKnown;

  /** Whether it has a new cut that does not have all its edges and sides yet. */
  boolean isBeingRebuilt;

  private final EngineRules rules;
  private final Capacity capacity;
  private final LongArrayList expectedIds = new LongArrayList(0);
  private final LongArrayList expectedVertices = new LongArrayList(0);
  private final LongConsumer ageing = this::age;
  private @Nullable Held held;
  private @Nullable Overflow overflow;
  private boolean hasSlot;
  private long rowsWhenParked;
  private long edgesWhenParked;
  private long roomWhenParked;

  // What a prefetch reads is added up here, so that the compiler does not drop the reads.
  @SuppressWarnings("UnusedVariable")
  private long fetched;

  /** A cut, and what goes with it. */
  static final class Held {
    final LiveGraph cut;
    final Repairer repairer;
    double reportedEstimate = Double.NaN;
    double reportedUpper = Double.NaN;

    Held(LiveGraph cut) {
      this.cut = cut;
      repairer = new Repairer(cut);
    }
  }

  TrackedGraph(String name, EngineRules rules, Capacity capacity, Store store, PageLog log) {
    this.name = name;
    this.rules = rules;
    this.capacity = capacity;
    encodedName = name.getBytes(UTF_8);
    rows = new LiveRows(this, log, rules, capacity.heap());
    baseline = new Baseline(rules, store, encodedName);
    alerts =
        new GraphAlerts(
            rules.alerts(), rules.window().length(), capacity.heap(), store, encodedName);
    isKnown = !rules.grouped();
    held = newCut();
  }

  /** Returns its cut, unless it is parked. */
  @Nullable Held held() {
    return held;
  }

  /** Returns its cut if that has all its edges. */
  @Nullable Held whole() {
    return isBeingRebuilt ? null : held;
  }

  /** Returns why it is parked, or was until it is whole again. */
  @Nullable Overflow overflow() {
    return whole() == null ? overflow : null;
  }

  @Override
  public void put(long id, NamedEdge edge, long time, long now) {
    if (held != null && !hasSlot) {
      hasSlot = capacity.slots().tryAcquire();
      if (!hasSlot) {
        park(Overflow.ofGraphs(capacity));
      }
    }
    try {
      touched |= held != null && held.cut.put(id, edge, alerts.put(id, time, now));
    } catch (GraphFullException full) {
      park(Overflow.of(full));
    }
  }

  @Override
  public void remove(long id) {
    touched |= held != null && held.cut.remove(id);
    alerts.remove(id, rows.size() == 0);
    if (rows.size() == 0) {
      releaseSlot();
    }
  }

  /** Returns when a row may next enter or leave the window, or stop being recent. */
  long nextExpiry() {
    return Math.min(rows.nextExpiry(), alerts.nextAgeing());
  }

  /** Brings up to {@code most} rows to a time, and returns how many it looked at. */
  int expire(long now, int most) {
    int count = rows.expire(now, most);
    return count + alerts.age(now, most, ageing);
  }

  /** Announces an entry of the next batch. All that were announced are prefetched together. */
  void expect(RowEntry entry) {
    expectedIds.add(entry.id());
    if (entry.isPut()) {
      expectedVertices.add(entry.edge().source());
      expectedVertices.add(entry.edge().target());
    }
  }

  void prefetchExpected() {
    if (!expectedIds.isEmpty()) {
      fetched += rows.prefetch(expectedIds);
      if (held != null) {
        held.cut.prefetch(expectedIds, expectedVertices);
      }
      expectedIds.clear();
      expectedVertices.clear();
    }
  }

  /** Puts a vertex on the side that was published for it. */
  void restoreSide(byte[] vertex, boolean isSource) {
    isKnown = true;
    try {
      if (held != null) {
        held.cut.restoreSide(vertex, isSource);
      }
    } catch (GraphFullException full) {
      park(Overflow.of(full));
    }
  }

  /** Lets the restored vertices move, since their sides were published for other edges. */
  void unfreezeSides() {
    if (held != null) {
      held.cut.unfreezeSides();
    }
  }

  void park(Overflow why) {
    if (held != null) {
      rowsWhenParked = rows.size();
      edgesWhenParked = held.cut.edges();
      long bytes = held.cut.bytes();
      held.cut.close();
      held = null;
      roomWhenParked = Math.max(bytes, capacity.freeBytes());
    }
    overflow = why;
    isBeingRebuilt = false;
    releaseSlot();
    baseline.dropMark();
  }

  /** Gives a parked graph an empty cut if its rows are likely to fit, and tells whether it did. */
  boolean unpark() {
    boolean fits =
        switch (Objects.requireNonNull(overflow).limit()) {
          case GRAPHS -> capacity.slots().availablePermits() > 0;
          case EDGES -> rows.size() < rowsWhenParked;
          case HEAP -> HEADROOM * bytesNeeded() < capacity.freeBytes();
        };
    hasSlot = fits && rows.size() > 0 && capacity.slots().tryAcquire();
    if (hasSlot || rows.size() == 0) {
      held = newCut();
      isBeingRebuilt = true;
      touched = true;
    }
    return held != null;
  }

  @Override
  public void close() {
    if (held != null) {
      held.cut.close();
      held = null;
    }
    rows.close();
    alerts.close();
    releaseSlot();
  }

  private void age(long id) {
    if (held != null) {
      held.cut.age(id);
    }
  }

  /** Guesses the room that a cut of its rows needs, from what was too little. */
  private double bytesNeeded() {
    return rows.size() < edgesWhenParked
        ? (double) roomWhenParked * rows.size() / edgesWhenParked
        : (double) roomWhenParked + BYTES_OF_AN_EDGE * (rows.size() - edgesWhenParked);
  }

  private Held newCut() {
    return new Held(new LiveGraph(rules.gap(), rules.maxEdges(), capacity.heap()));
  }

  private void releaseSlot() {
    if (hasSlot) {
      hasSlot = false;
      capacity.slots().release();
    }
  }
}
