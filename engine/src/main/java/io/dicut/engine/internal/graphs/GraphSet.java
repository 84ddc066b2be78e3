package io.dicut.engine.internal.graphs;

import io.dicut.engine.internal.store.PageLog;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.Store;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The graphs of one engine. It takes each entry to its graph, and keeps them all within the heap.
 *
 * <p>If the heap cannot even hold the rows of the parked graphs, the largest is <em>abandoned</em>:
 * its entries are still logged, but nothing is known of them. A new group might be that one, so
 * none is opened from then on.
 */
final class GraphSet implements AutoCloseable {
  // Expiring a few rows with each new one keeps the memory to the window between two ticks.
  private static final int EXPIRED_WITH_AN_ENTRY = 8;

  private static final int SPARE_STIRRED = 64;

  private final EngineRules rules;
  private final Capacity capacity;
  private final Store store;
  private final PageLog log;
  private final Map<String, TrackedGraph> graphs = new LinkedHashMap<>();
  private final Set<TrackedGraph> held = new LinkedHashSet<>();
  private final Set<TrackedGraph> parked = new LinkedHashSet<>();
  private final Map<String, Overflow> abandoned = new LinkedHashMap<>();
  private List<TrackedGraph> stirred = new ArrayList<>();
  private long rows;
  private long nextExpiry = Long.MAX_VALUE;
  private boolean baselinesResumed;

  GraphSet(EngineRules rules, Capacity capacity, Store store, PageLog log) {
    this.rules = rules;
    this.capacity = capacity;
    this.store = store;
    this.log = log;
    if (!rules.grouped()) {
      var unused = open("");
    }
  }

  Collection<TrackedGraph> all() {
    return graphs.values();
  }

  /** Returns the graphs that have a cut. */
  Collection<TrackedGraph> held() {
    return held;
  }

  Collection<TrackedGraph> parked() {
    return parked;
  }

  Map<String, Overflow> abandoned() {
    return abandoned;
  }

  @Nullable TrackedGraph find(String name) {
    return graphs.get(name);
  }

  /** Returns the live rows of all graphs. */
  long rows() {
    return rows;
  }

  /** Returns a time before which no row enters or leaves the window. */
  long nextExpiry() {
    return nextExpiry;
  }

  /** Returns a graph, which is made if it is new, unless graphs are no longer opened. */
  @Nullable TrackedGraph open(String name) {
    TrackedGraph graph = graphs.get(name);
    if (graph == null && abandoned.isEmpty()) {
      graph = new TrackedGraph(name, rules, capacity, store, log);
      graphs.put(name, graph);
      held.add(graph);
      if (baselinesResumed) {
        resumeBaseline(graph);
      }
    }
    return graph;
  }

  /** Measures drivers from the stored baselines, now and in every graph that is opened later. */
  void resumeBaselines() {
    baselinesResumed = true;
    held.forEach(GraphSet::resumeBaseline);
  }

  /** Applies an entry of a row that is at that position of the log. */
  void apply(RowEntry entry, long position, long now) {
    String name = entry.group();
    if (entry.kind() == RowEntry.REMOVE_ELSEWHERE) {
      for (TrackedGraph graph : List.copyOf(graphs.values())) {
        if (!graph.name.equals(name) && graphs.containsKey(graph.name)) {
          apply(graph, entry, position, now);
        }
      }
      return;
    }
    TrackedGraph graph = entry.isPut() ? open(name) : graphs.get(name);
    if (graph != null) {
      graph.touched = true;
      apply(graph, entry, position, now);
    }
  }

  /** Moves every window to a time, and tells whether that is done within {@code most} rows. */
  boolean expire(long now, int most) {
    if (nextExpiry <= now) {
      nextExpiry = Long.MAX_VALUE;
      int left = most;
      for (TrackedGraph graph : List.copyOf(graphs.values())) {
        left -= expire(graph, now, Math.max(0, left));
      }
    }
    return nextExpiry > now;
  }

  /** Moves one graph's window on, and returns how many rows it looked at. */
  int expire(TrackedGraph graph, long now, int most) {
    long before = graph.rows.size();
    int count = graph.expire(now, most);
    rows += graph.rows.size() - before;
    review(graph);
    return count;
  }

  /** Returns the graphs that may have changed since this was last asked. */
  List<TrackedGraph> takeStirred() {
    List<TrackedGraph> taken = stirred;
    stirred = new ArrayList<>();
    taken.removeIf(graph -> !graph.equals(graphs.get(graph.name)));
    return taken;
  }

  /** Takes note of all that a change may have done to a graph. */
  void review(TrackedGraph graph) {
    expectExpiry(graph);
    if (graph.rows.size() == 0 && !graph.isKnown) {
      forget(graph);
    } else if (graph.held() == null && held.remove(graph)) {
      parked.add(graph);
    } else {
      stir(graph);
    }
  }

  void expectExpiry(TrackedGraph graph) {
    nextExpiry = Math.min(nextExpiry, graph.nextExpiry());
  }

  void stir(TrackedGraph graph) {
    if (!graph.isStirred) {
      graph.isStirred = true;
      stirred.add(graph);
    }
  }

  /** Gives an empty cut to each parked graph that fits again, and returns those. */
  List<TrackedGraph> unparkWhatFits() {
    List<TrackedGraph> fitting = parked.stream().filter(TrackedGraph::unpark).toList();
    fitting.forEach(parked::remove);
    held.addAll(fitting);
    return fitting;
  }

  /** Forgets a graph, so that memory follows the live groups. */
  void forget(TrackedGraph graph) {
    graph.alerts.save();
    drop(graph);
    // While nobody asks, as during a backlog, the list must not keep forgotten graphs.
    if (stirred.size() > 2 * graphs.size() + SPARE_STIRRED) {
      stirred = takeStirred();
    }
  }

  private void drop(TrackedGraph graph) {
    rows -= graph.rows.size();
    graphs.remove(graph.name);
    held.remove(graph);
    parked.remove(graph);
    graph.close();
  }

  @Override
  public void close() {
    List.copyOf(graphs.values()).forEach(this::drop);
  }

  private void apply(TrackedGraph graph, RowEntry entry, long position, long now) {
    graph.prefetchExpected();
    long before = graph.rows.size();
    graph.expire(now, EXPIRED_WITH_AN_ENTRY);
    graph.rows.apply(entry, position, now);
    rows += graph.rows.size() - before;
    boolean grew = graph.rows.size() > before;
    if (grew && graph.held() != null && capacity.freeBytes() < 0) {
      graph.park(Overflow.ofRows(before, capacity));
    }
    review(graph);
    if (grew && graph.held() == null && isCrowdingOut(graph)) {
      abandonLargest();
    }
  }

  /** A large parked graph goes before the heap is full, so that the others never feel it. */
  private boolean isCrowdingOut(TrackedGraph graph) {
    long share = capacity.heap().limit() / 16;
    return capacity.freeBytes() < (graph.rows.bytes() > 4 * share ? share : -share / 2);
  }

  private void abandonLargest() {
    TrackedGraph largest =
        Collections.max(parked, Comparator.comparingLong(graph -> graph.rows.bytes()));
    Overflow why = Objects.requireNonNull(largest.overflow());
    abandoned.put(
        largest.name,
        why.limit() == Overflow.Limit.HEAP ? why : Overflow.ofRows(largest.rows.size(), capacity));
    forget(largest);
  }

  private static void resumeBaseline(TrackedGraph graph) {
    graph.baseline.resume(Objects.requireNonNull(graph.held()).cut);
  }
}
