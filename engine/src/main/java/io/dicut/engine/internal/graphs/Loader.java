package io.dicut.engine.internal.graphs;

import io.dicut.engine.internal.store.PageLog;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds graphs from the store, a little at a time, so that no transaction or poll waits long.
 *
 * <p>A start goes back to the moment of the last commit: the rows at that clock, then the published
 * sides, so that no vertex moves, and then the baselines. Only then come the rows that have arrived
 * meanwhile. So the drivers explain all that has changed since, as if there had been no stop.
 */
final class Loader {
  private static final byte[] ALL_SIDES = StoreKeys.of(StoreKeys.SIDE);

  private final GraphSet graphs;
  private final Store store;
  private final PageLog log;
  private final @Nullable Checkpoint stored;
  private final long pagesBeforeSides;
  private final Deque<TrackedGraph> rebuilding = new ArrayDeque<>();
  private long nextPage;
  private byte @Nullable [] nextSide = ALL_SIDES;
  private boolean loaded;
  private long entries;

  Loader(GraphSet graphs, Store store, PageLog log, @Nullable Checkpoint stored) {
    this.graphs = graphs;
    this.store = store;
    this.log = log;
    this.stored = stored;
    nextPage = log.oldestPage();
    pagesBeforeSides = stored == null ? log.nextPage() : stored.appliedPages();
  }

  boolean isLoaded() {
    return loaded;
  }

  boolean isRebuilding() {
    return !rebuilding.isEmpty();
  }

  /** Returns the pages whose changes the stored scores take into account. */
  long appliedPages() {
    return loaded ? log.nextPage() : pagesBeforeSides;
  }

  /** Returns how many entries the start has read since this was last asked. */
  long takeEntries() {
    long taken = entries;
    entries = 0;
    return taken;
  }

  /** Loads about so many pages' worth of what the store held at the start. */
  void load(int pages, long now) {
    for (int left = pages; left > 0 && !loaded; left--) {
      if (nextPage < pagesBeforeSides) {
        loadPage(stored == null ? now : stored.expiredUpTo());
      } else if (nextSide != null) {
        nextSide = store.scan(ALL_SIDES, nextSide, left * PageLog.PAGE_ENTRIES, this::restoreSide);
        if (nextSide != null) {
          return;
        }
        store.forEach(StoreKeys.OVERFLOWED, (key, unused) -> markKnown(StoreKeys.graph(key)));
        graphs.resumeBaselines();
        graphs.held().stream()
            .filter(
                graph ->
                    (stored != null && stored.hasUnreported()) || graph.baseline.isOfOtherEdges())
            .forEach(TrackedGraph::unfreezeSides);
      } else if (log.reaches(nextPage)) {
        loadPage(now);
      }
      loaded = nextSide == null && !log.reaches(nextPage);
    }
  }

  /** Does about so many pages' worth of building the parked graphs that fit again. */
  void rebuild(int pages, long now) {
    if (rebuilding.isEmpty() && !graphs.parked().isEmpty()) {
      rebuilding.addAll(graphs.unparkWhatFits());
      boolean hasRows = rebuilding.stream().anyMatch(graph -> graph.rows.size() > 0);
      nextPage = hasRows ? 0 : Long.MAX_VALUE;
    }
    for (int left = pages; left > 0 && !rebuilding.isEmpty(); left--) {
      // What is reclaimed meanwhile is met again at the end of the log.
      nextPage = Math.max(nextPage, log.oldestPage());
      if (log.reaches(nextPage)) {
        log.read(nextPage++, (entry, position) -> repeat(entry, position, now));
        continue;
      }
      nextPage = Long.MAX_VALUE;
      TrackedGraph graph = rebuilding.element();
      byte[] prefix = StoreKeys.side(graph.encodedName, new byte[0]);
      byte[] from = Objects.requireNonNullElse(nextSide, prefix);
      nextSide =
          graph.held() == null
              ? null
              : store.scan(prefix, from, PageLog.PAGE_ENTRIES, this::restoreSide);
      if (nextSide == null) {
        rebuilding.remove().isBeingRebuilt = false;
        graph.unfreezeSides();
      }
    }
  }

  private void loadPage(long now) {
    entries +=
        log.read(
            nextPage++,
            (entry, position) -> {
              if (entry.kind() == RowEntry.SCORE) {
                restoreScore(entry);
              } else {
                graphs.apply(entry, position, now);
              }
            });
  }

  private void repeat(RowEntry entry, long position, long now) {
    TrackedGraph graph = entry.isPut() ? graphs.find(entry.group()) : null;
    if (graph != null && graph.isBeingRebuilt) {
      graph.rows.repeat(entry, position, now);
      graphs.review(graph);
    }
  }

  private void restoreScore(RowEntry entry) {
    TrackedGraph graph = graphs.open(entry.group());
    if (graph != null) {
      TrackedGraph.Held held = graph.held();
      if (held != null && entry.id() == graph.baseline.mark()) {
        graph.isKnown = true;
        held.cut.baselineScores().restore(entry.edge(), entry.edge().weight());
      }
      graphs.review(graph);
    }
  }

  private void restoreSide(byte[] key, byte[] side) {
    TrackedGraph graph = graphs.open(StoreKeys.graphOfSide(key));
    if (graph != null) {
      graph.restoreSide(StoreKeys.vertexOfSide(key), side[0] == 1);
      graphs.review(graph);
    }
  }

  private void markKnown(String name) {
    TrackedGraph graph = graphs.open(name);
    if (graph != null) {
      graph.isKnown = true;
    }
  }
}
