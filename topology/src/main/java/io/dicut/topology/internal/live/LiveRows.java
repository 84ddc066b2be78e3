package io.dicut.topology.internal.live;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.pass.NamedEdge;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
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
 * Decides which rows of one graph count now, by the rules of a run, and keeps the graph to those.
 *
 * <p>Most ids have one row, of which only the position in the log and the time are kept. An id has
 * several <em>versions</em> if it occurs in several partitions, if a row is stamped in the future,
 * or if a pair's later row is the older one. Those are kept whole, and the edge is worked out from
 * them whenever one comes or goes.
 */
final class LiveRows {
  private static final int PARTITION_BITS = 14;
  private static final int SPARE_ALARMS = 1024;
  private static final long ABSENT = -1;

  /**
   * How rows replace each other.
   *
   * @param window its length in milliseconds if it moves, and else 0
   * @param weighted whether two rows of one pair can differ
   * @param byTimeField whether a row from the future replaces the earlier ones at once, not when
   *     its time comes
   * @param mostVersions the most versions that the heap is trusted to hold
   */
  record Rules(long window, boolean weighted, boolean byTimeField, long mostVersions) {}

  private static final class Version {
    final RowEntry entry;
    long position;

    Version(RowEntry entry, long position) {
      this.entry = entry;
      this.position = position;
    }
  }

  private final LiveGraph graph;
  private final RowLogStore log;
  private final Rules rules;
  private final RowPlaces places = new RowPlaces();
  private final Long2LongOpenHashMap times = new Long2LongOpenHashMap(0);
  private final Long2ObjectOpenHashMap<List<Version>> versions = new Long2ObjectOpenHashMap<>(0);
  private final LongSet conflicts = new LongOpenHashSet(0);
  private final LongArrayList expectedIds = new LongArrayList();
  private final LongArrayList expectedVertices = new LongArrayList();
  private AlarmQueue alarms = new AlarmQueue();
  private long versionCount;
  private boolean changed;

  LiveRows(LiveGraph graph, RowLogStore log, Rules rules) {
    this.graph = graph;
    this.log = log;
    this.rules = rules;
    places.defaultReturnValue(ABSENT);
    times.defaultReturnValue(RowEntry.AT_ONCE);
  }

  /** Returns how many entries of the log are still needed. */
  long size() {
    return places.size() + versionCount;
  }

  /** Returns how many ids have different edges in several partitions. */
  int conflicts() {
    return conflicts.size();
  }

  /** Tells whether the graph has changed since this was last asked. */
  boolean takeChanged() {
    boolean was = changed;
    changed = false;
    return was;
  }

  /** Returns when a row may next enter or leave the window. */
  long nextAlarm() {
    return alarms.next();
  }

  /** Announces an entry of the next batch. All that were announced are prefetched together. */
  void expect(RowEntry entry) {
    expectedIds.add(entry.id());
    if (entry.isPut()) {
      NamedEdge edge = entry.edge();
      expectedVertices.add(edge.source());
      expectedVertices.add(edge.target());
    }
  }

  /** Applies an entry that is at that position of the log. */
  void apply(RowEntry entry, long position, long now) {
    prefetchExpected();
    long id = entry.id();
    long place = places.get(id);
    List<Version> all = place == ABSENT && !versions.isEmpty() ? versions.get(id) : null;
    boolean removal = !entry.isPut();
    if ((place == ABSENT && all == null && removal) || isOutlasted(entry, place, all, now)) {
      return;
    }
    if (all == null
        && isDue(entry, now)
        && (place == ABSENT
            || (partitionOf(place) == entry.partition() && replaces(entry, times.get(id), now)))) {
      if (removal || isOver(entry.time(), now)) {
        remove(id);
      } else {
        keepAlone(entry, position);
      }
      return;
    }
    if (all == null) {
      all = new ArrayList<>(2);
      versions.put(id, all);
      if (place != ABSENT) {
        all.add(new Version(log.entryAt(place >>> PARTITION_BITS), place >>> PARTITION_BITS));
        versionCount++;
        places.remove(id);
        times.remove(id);
      }
    }
    all.add(new Version(entry.copy(), position));
    if (++versionCount > rules.mostVersions) {
      throw new InvalidInputException(
          "the graph has more than "
              + rules.mostVersions
              + " rows that are stamped in the future or repeat in several partitions; check the rows' times, or give more heap");
    }
    resolve(id, all, now);
  }

  /**
   * Lets up to {@code most} rows enter or leave the window, and returns how many were looked at.
   */
  int advance(long now, int most) {
    int count = 0;
    for (; count < most && alarms.next() <= now; count++) {
      long id = alarms.remove();
      List<Version> all = versions.isEmpty() ? null : versions.get(id);
      if (all != null) {
        resolve(id, all, now);
      } else if (places.containsKey(id) && isOver(times.get(id), now)) {
        remove(id);
      }
    }
    return count;
  }

  /**
   * Appends an entry of the oldest page again if it is still needed, and returns how many it
   * appended.
   */
  int keep(RowEntry entry, long position, String group) {
    long place = places.get(entry.id());
    if (place != ABSENT && place >>> PARTITION_BITS == position) {
      places.put(entry.id(), place(log.append(entry), entry));
      return 1;
    }
    List<Version> all = versions.getOrDefault(entry.id(), List.of());
    if (all.stream().noneMatch(version -> version.position == position)) {
      return 0;
    }
    // Their order in the log says which replaces which, so they move together.
    all.forEach(version -> version.position = log.append(version.entry.within(group)));
    return all.size();
  }

  private void prefetchExpected() {
    if (!expectedIds.isEmpty()) {
      places.prefetch(expectedIds);
      graph.prefetch(expectedIds, expectedVertices);
      expectedIds.clear();
      expectedVertices.clear();
    }
  }

  private void keepAlone(RowEntry entry, long position) {
    changed |= graph.put(entry.id(), entry.edge());
    places.put(entry.id(), place(position, entry));
    if (rules.window > 0) {
      times.put(entry.id(), entry.time());
      setAlarm(entry.time() + rules.window, entry.id());
    }
  }

  private void remove(long id) {
    changed |= graph.remove(id);
    places.remove(id);
    times.remove(id);
  }

  /** Drops the versions that can never count again, and gives the graph the best of the others. */
  private void resolve(long id, List<Version> all, long now) {
    versionCount -= all.size();
    // A new version can only replace earlier ones; so can one whose time has just come.
    for (int later = all.size() - 1; later > 0; later--) {
      RowEntry entry = all.get(later).entry;
      int before = all.size();
      all.subList(0, later)
          .removeIf(
              old ->
                  old.entry.partition() == entry.partition()
                      && replaces(entry, old.entry.time(), now));
      later -= before - all.size();
    }
    all.removeIf(
        version ->
            isDue(version.entry, now)
                && (!version.entry.isPut() || isOver(version.entry.time(), now)));
    conflicts.remove(id);
    if (all.isEmpty() || (all.size() == 1 && isDue(all.get(0).entry, now))) {
      versions.remove(id);
      if (all.isEmpty()) {
        changed |= graph.remove(id);
      } else {
        keepAlone(all.get(0).entry, all.get(0).position);
      }
      return;
    }
    versionCount += all.size();
    putBest(id, all, now);
    if (rules.window > 0) {
      setAlarm(nextChange(all, now), id);
    }
  }

  /** Takes the last row of each partition, and puts the heaviest of them, as a run does. */
  private void putBest(long id, List<Version> all, long now) {
    Map<Integer, NamedEdge> last = new HashMap<>();
    all.stream()
        .filter(version -> isDue(version.entry, now))
        .forEach(version -> last.put(version.entry.partition(), version.entry.edge()));
    if (last.values().stream().map(edge -> List.of(edge.pairId(), edge.weight())).distinct().count()
        > 1) {
      conflicts.add(id);
    }
    last.values().stream()
        .filter(edge -> !edge.isLoop() && edge.weight() > 0)
        .min(
            Comparator.comparingDouble((NamedEdge edge) -> -edge.weight())
                .thenComparingLong(NamedEdge::source)
                .thenComparingLong(NamedEdge::target))
        .ifPresentOrElse(edge -> changed |= graph.put(id, edge), () -> changed |= graph.remove(id));
  }

  private long nextChange(List<Version> all, long now) {
    return all.stream()
        .mapToLong(version -> version.entry.time() + (isDue(version.entry, now) ? rules.window : 0))
        .min()
        .orElseThrow();
  }

  /** Tells whether an entry ends an earlier row of its id and partition for good. */
  private boolean replaces(RowEntry entry, long earlierTime, long now) {
    if (!isDue(entry, now)) {
      return rules.byTimeField && entry.kind() != RowEntry.PUT_PAIR;
    }
    return entry.kind() != RowEntry.PUT_PAIR || rules.window == 0 || entry.time() >= earlierTime;
  }

  /**
   * Tells whether an equal row of the same pair is in the window already, and will stay there
   * longer.
   */
  private boolean isOutlasted(RowEntry entry, long place, @Nullable List<Version> all, long now) {
    if (entry.kind() != RowEntry.PUT_PAIR || rules.weighted || rules.window == 0) {
      return false;
    }
    return all == null
        ? (place != ABSENT
            && partitionOf(place) == entry.partition()
            && times.get(entry.id()) > entry.time())
        : (all.stream().allMatch(version -> version.entry.isPut())
            && all.stream()
                .anyMatch(
                    version ->
                        version.entry.partition() == entry.partition()
                            && isDue(version.entry, now)
                            && version.entry.time() > entry.time()));
  }

  private boolean isDue(RowEntry entry, long now) {
    return rules.window == 0 || entry.time() <= now;
  }

  private boolean isOver(long time, long now) {
    return rules.window > 0 && time <= now - rules.window;
  }

  /**
   * The alarm of a row that was replaced stays in the queue, so the queue is rebuilt now and then.
   */
  private void setAlarm(long time, long id) {
    alarms.add(time, id);
    if (alarms.size() > 2 * size() + SPARE_ALARMS) {
      alarms = new AlarmQueue();
      times
          .long2LongEntrySet()
          .fastForEach(row -> alarms.add(row.getLongValue() + rules.window, row.getLongKey()));
      // An alarm that rings early only has these looked at, and set again.
      versions.keySet().forEach(other -> alarms.add(Long.MIN_VALUE, other));
    }
  }

  private static long place(long position, RowEntry entry) {
    return position << PARTITION_BITS | entry.partition();
  }

  private static int partitionOf(long place) {
    return (int) (place & ((1 << PARTITION_BITS) - 1));
  }
}
