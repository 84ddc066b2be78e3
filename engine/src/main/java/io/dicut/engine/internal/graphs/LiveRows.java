package io.dicut.engine.internal.graphs;

import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.engine.internal.store.ExpiryQueue;
import io.dicut.engine.internal.store.PageLog;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.SegmentedTable;
import io.dicut.sketch.internal.pass.NamedEdge;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides which rows of one graph count now, by the rules of a run.
 *
 * <p>Most ids have one row, of which only the position in the log and the time are kept. An id has
 * several <em>versions</em> if it occurs in several inputs, if a row is stamped in the future, or
 * if a pair's later row is the older one. Those are kept whole, and the edge is worked out from
 * them whenever one comes or goes.
 */
final class LiveRows implements AutoCloseable {
  private static final int SPARE_EXPIRIES = 1024;
  private static final int BYTES_WHEN_EMPTY = 1100;
  private static final int BYTES_OF_A_VERSION = 340;
  private static final long ABSENT = -1;
  private static final Comparator<NamedEdge> HEAVIEST_FIRST =
      Comparator.comparingDouble((NamedEdge edge) -> -edge.weight())
          .thenComparingLong(NamedEdge::source)
          .thenComparingLong(NamedEdge::target);

  // The values of the table. The place is stored inverted, since the first value must not be 0.
  private static final int PLACE = 0;
  private static final int TIME = 1;

  /** Hears which edge each id now is. */
  interface Edges {
    void put(long id, NamedEdge edge, long time, long now);

    void remove(long id);
  }

  private static final class Version {
    final RowEntry entry;
    long position;

    Version(RowEntry entry, long position) {
      this.entry = entry;
      this.position = position;
    }
  }

  private final Edges edges;
  private final PageLog log;
  private final EngineRules rules;
  private final WindowRule window;
  private final HeapBudget.Account account;
  private final SegmentedTable lone;
  private final ExpiryQueue expiries;
  private final Long2ObjectOpenHashMap<List<Version>> versions = new Long2ObjectOpenHashMap<>(0);
  private final LongSet conflicts = new LongOpenHashSet(0);
  private long versionCount;

  LiveRows(Edges edges, PageLog log, EngineRules rules, HeapBudget heap) {
    this.edges = edges;
    this.log = log;
    this.rules = rules;
    window = rules.window();
    account = heap.open();
    account.add(BYTES_WHEN_EMPTY);
    lone = new SegmentedTable(window.moves() ? 2 : 1, account);
    expiries = new ExpiryQueue(account);
  }

  /** Returns how many entries of the log are still needed. */
  long size() {
    return lone.size() + versionCount;
  }

  long bytes() {
    return account.bytes();
  }

  /** Returns how many ids have different edges in several inputs. */
  int conflicts() {
    return conflicts.size();
  }

  /** Returns when a row may next enter or leave the window. */
  long nextExpiry() {
    return expiries.next();
  }

  /** Reads the slots of some ids early, so that their cache misses overlap. */
  long prefetch(LongArrayList ids) {
    return lone.peek(ids);
  }

  /** Applies an entry that is at that position of the log. */
  void apply(RowEntry entry, long position, long now) {
    long id = entry.id();
    long place = placeOf(id);
    long time = place != ABSENT && window.moves() ? lone.get(TIME) : RowEntry.AT_ONCE;
    List<Version> all = place == ABSENT && !versions.isEmpty() ? versions.get(id) : null;
    boolean removal = !entry.isPut();
    boolean isInSameInput = place != ABSENT && inputOf(place) == entry.input();
    if ((place == ABSENT && all == null && removal)
        || isOutlasted(entry, isInSameInput ? time : RowEntry.AT_ONCE, all, now)) {
      return;
    }
    if (all == null
        && window.isDue(entry.time(), now)
        && (place == ABSENT || (isInSameInput && replaces(entry, time, now)))) {
      if (!removal && !window.isOver(entry.time(), now)) {
        keepAlone(entry, position, place != ABSENT, now);
      } else if (place != ABSENT) {
        lone.delete();
        edges.remove(id);
      }
      return;
    }
    if (all == null) {
      all = new ArrayList<>(2);
      versions.put(id, all);
      if (place != ABSENT) {
        lone.delete();
        addVersion(all, log.entryAt(positionOf(place)), positionOf(place));
      }
    }
    addVersion(all, entry.copy(), position);
    resolve(id, all, now);
  }

  /** Lets up to {@code most} rows enter or leave the window, and returns how many it looked at. */
  int expire(long now, int most) {
    int count = 0;
    for (; count < most && expiries.next() <= now; count++) {
      long id = expiries.remove();
      List<Version> all = versions.isEmpty() ? null : versions.get(id);
      if (all != null) {
        resolve(id, all, now);
      } else if (lone.seek(id) && window.isOver(lone.get(TIME), now)) {
        lone.delete();
        edges.remove(id);
      }
    }
    return count;
  }

  /** Appends an old entry again if it is still needed, and returns how many it appended. */
  int keep(RowEntry entry, long position, byte[] group) {
    if (positionOf(placeOf(entry.id())) == position) {
      lone.set(PLACE, ~place(log.append(entry), entry));
      return 1;
    }
    List<Version> all = versions.isEmpty() ? null : versions.get(entry.id());
    if (all == null || all.stream().noneMatch(version -> version.position == position)) {
      return 0;
    }
    // Their order in the log says which replaces which, so they move together.
    all.forEach(version -> version.position = log.append(version.entry.within(group)));
    return all.size();
  }

  /** Tells the edge of an old entry's id again, if that entry still counts. */
  void repeat(RowEntry entry, long position, long now) {
    if (positionOf(placeOf(entry.id())) == position) {
      tell(entry, now);
    } else if (versions.containsKey(entry.id())) {
      tellBest(entry.id(), versions.get(entry.id()), now);
    }
  }

  @Override
  public void close() {
    account.close();
  }

  /** Returns the place of an id that has one row, and leaves the table's cursor at it. */
  private long placeOf(long id) {
    return lone.seek(id) ? ~lone.get(PLACE) : ABSENT;
  }

  /** The table's cursor must be at the entry's id. */
  private void keepAlone(RowEntry entry, long position, boolean replaces, long now) {
    if (replaces) {
      lone.set(PLACE, ~place(position, entry));
    } else {
      lone.insert(~place(position, entry));
    }
    if (window.moves()) {
      lone.set(TIME, entry.time());
      expireAt(entry.time() + window.length(), entry.id());
    }
    tell(entry, now);
  }

  private void tell(RowEntry entry, long now) {
    if (rules.excluded().dropsEdgeOf(entry)) {
      edges.remove(entry.id());
    } else {
      edges.put(entry.id(), entry.edge(), entry.time(), now);
    }
  }

  private void addVersion(List<Version> all, RowEntry entry, long position) {
    all.add(new Version(entry, position));
    count(all.subList(all.size() - 1, all.size()), 1);
  }

  private void count(List<Version> some, int sign) {
    versionCount += (long) sign * some.size();
    some.forEach(
        version -> account.add((long) sign * (BYTES_OF_A_VERSION + version.entry.length())));
  }

  /** Drops the versions that can never count again, and tells the best of the others. */
  private void resolve(long id, List<Version> all, long now) {
    count(all, -1);
    // A new version can only replace earlier ones; so can one whose time has just come.
    for (int later = 1; later < all.size(); later++) {
      RowEntry entry = all.get(later).entry;
      if (!window.byRowTimes() && !window.isDue(entry.time(), now)) {
        continue;
      }
      int before = all.size();
      all.subList(0, later)
          .removeIf(
              old -> old.entry.input() == entry.input() && replaces(entry, old.entry.time(), now));
      later -= before - all.size();
    }
    all.removeIf(
        version ->
            isDue(version, now)
                && (!version.entry.isPut() || window.isOver(version.entry.time(), now)));
    conflicts.remove(id);
    if (all.isEmpty()) {
      versions.remove(id);
      edges.remove(id);
    } else if (all.size() == 1 && isDue(all.get(0), now)) {
      versions.remove(id);
      keepAlone(all.get(0).entry, all.get(0).position, lone.seek(id), now);
    } else {
      count(all, 1);
      tellBest(id, all, now);
      if (window.moves()) {
        expireAt(nextChange(all, now), id);
      }
    }
  }

  /** Takes the last row of each input, and tells the heaviest of them, as a run does. */
  private void tellBest(long id, List<Version> all, long now) {
    Map<Integer, RowEntry> last = new HashMap<>();
    all.stream()
        .filter(version -> isDue(version, now))
        .forEach(version -> last.put(version.entry.input(), version.entry));
    List<RowEntry> candidates =
        last.values().stream()
            .filter(entry -> entry.isPut() && !rules.excluded().dropsEdgeOf(entry))
            .toList();
    if (candidates.stream()
            .map(RowEntry::edge)
            .map(edge -> List.of(edge.pairId(), edge.weight()))
            .distinct()
            .count()
        > 1) {
      conflicts.add(id);
    }
    candidates.stream()
        .filter(entry -> !entry.edge().isLoop() && entry.edge().weight() > 0)
        .min(Comparator.comparing(RowEntry::edge, HEAVIEST_FIRST).thenComparingLong(RowEntry::time))
        .ifPresentOrElse(
            best -> edges.put(id, best.edge(), best.time(), now), () -> edges.remove(id));
  }

  private long nextChange(List<Version> all, long now) {
    return all.stream()
        .mapToLong(version -> version.entry.time() + (isDue(version, now) ? window.length() : 0))
        .min()
        .orElseThrow();
  }

  /** Tells whether an entry ends an earlier row of its id and input for good. */
  private boolean replaces(RowEntry entry, long earlierTime, long now) {
    if (!window.isDue(entry.time(), now)) {
      return window.byRowTimes() && entry.kind() != RowEntry.PUT_PAIR;
    }
    return entry.kind() != RowEntry.PUT_PAIR || !window.moves() || entry.time() >= earlierTime;
  }

  /** Tells whether an equal row of the same pair is in the window, and will stay there longer. */
  private boolean isOutlasted(
      RowEntry entry, long loneTime, @Nullable List<Version> all, long now) {
    if (entry.kind() != RowEntry.PUT_PAIR || rules.weighted() || !window.moves()) {
      return false;
    }
    return all == null
        ? loneTime > entry.time()
        : (all.stream().allMatch(version -> version.entry.isPut())
            && all.stream()
                .anyMatch(
                    version ->
                        version.entry.input() == entry.input()
                            && isDue(version, now)
                            && version.entry.time() > entry.time()));
  }

  private boolean isDue(Version version, long now) {
    return window.isDue(version.entry.time(), now);
  }

  /** A row that was replaced stays in the queue, so the queue is rebuilt now and then. */
  private void expireAt(long time, long id) {
    expiries.add(time, id);
    if (expiries.size() > 2 * size() + SPARE_EXPIRIES) {
      expiries.clear();
      lone.forEach((other, since) -> expiries.add(since + window.length(), other));
      // Too early a time only has these looked at, and queued again.
      versions.keySet().forEach(other -> expiries.add(Long.MIN_VALUE, other));
    }
  }

  private static long place(long position, RowEntry entry) {
    return position << RowEntry.INPUT_BITS | entry.input();
  }

  private static long positionOf(long place) {
    return place >> RowEntry.INPUT_BITS;
  }

  private static int inputOf(long place) {
    return (int) (place & ((1 << RowEntry.INPUT_BITS) - 1));
  }
}
