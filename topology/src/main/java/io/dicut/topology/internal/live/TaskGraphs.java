package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.GraphFullException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The graphs of one task, kept equal to its store. They are loaded a little at a time, so that no
 * transaction or poll waits long: first the stored rows, then the stored sides, so that no vertex
 * moves, and then the rows that have come meanwhile.
 */
final class TaskGraphs {
  private static final int SPARE_ENTRIES = 4096;
  private static final int PAGES_RECLAIMED_AT_ONCE = 2;

  private final LiveContext shared;
  private final KeyValueStore<Bytes, byte[]> store;
  private final RowLogStore log;
  private final long storedPages;
  private final Map<String, WatchedGraph> graphs = new LinkedHashMap<>();
  private final Map<String, String> failures = new TreeMap<>();
  private final Queue<String> unreportedFailures = new ArrayDeque<>();
  private long nextPage;
  private @Nullable Bytes nextSide = StoreKeys.of(StoreKeys.SIDE);
  private boolean loaded;
  private boolean pastMaxGraphs;
  private long loggedEntries;
  private long neededEntries;

  TaskGraphs(LiveContext shared, KeyValueStore<Bytes, byte[]> store) {
    this.shared = shared;
    this.store = store;
    log = new RowLogStore(store);
    nextPage = log.oldestPage();
    storedPages = log.newestPage();
    if (!shared.isGrouped()) {
      var unused = open("");
    }
  }

  boolean isLoaded() {
    return loaded;
  }

  Collection<WatchedGraph> all() {
    return graphs.values();
  }

  @Nullable WatchedGraph find(String name) {
    return graphs.get(name);
  }

  /** Returns why a graph is no longer kept, if it has passed a limit. */
  @Nullable String failureOf(String name) {
    return failures.get(name);
  }

  boolean hasUnreportedFailures() {
    return !unreportedFailures.isEmpty();
  }

  /** Returns the next graph whose failure has not been published. */
  @Nullable String takeFailure() {
    return unreportedFailures.poll();
  }

  /** Tells whether some graphs have been left out for {@code --max-graphs}. */
  boolean isPastMaxGraphs() {
    return pastMaxGraphs;
  }

  /** Tells an entry's graph that it is about to be added, which only makes that faster. */
  void expect(RowEntry entry) {
    WatchedGraph watched = loaded ? graphs.get(entry.group()) : null;
    if (watched != null) {
      watched.rows.expect(entry);
    }
  }

  /** Stores a change, and applies it unless earlier ones are still being loaded. */
  void add(RowEntry entry, long now) {
    long page = log.newestPage();
    long position = log.append(entry);
    if (!loaded) {
      load(1, now);
      return;
    }
    apply(entry, position, now);
    if (log.newestPage() != page) {
      reclaim(PAGES_RECLAIMED_AT_ONCE);
    }
  }

  /** Writes what has been added to the store. This must end every call from Streams. */
  void flush() {
    if (loaded && !log.isNewestEmpty()) {
      reclaim(PAGES_RECLAIMED_AT_ONCE);
    }
    log.endPage();
  }

  /** Loads about so many pages' worth. */
  void load(int pages, long now) {
    for (int left = pages; left > 0 && !loaded; left--) {
      if (nextPage >= storedPages && nextSide != null) {
        nextSide =
            StoreKeys.scan(store, nextSide, left * RowLogStore.PAGE_ENTRIES, this::restoreSide);
        if (nextSide != null) {
          return;
        }
      }
      if (nextPage == log.newestPage()) {
        log.endPage();
      }
      if (nextPage < log.newestPage()) {
        log.read(nextPage++, (entry, position) -> apply(entry, position, now));
      }
      loaded = nextSide == null && nextPage == log.newestPage() && log.isNewestEmpty();
    }
  }

  /**
   * Moves every graph's window to a time, and tells whether that is done within {@code most} rows.
   */
  boolean advance(long now, int most) {
    int left = most;
    for (WatchedGraph watched : List.copyOf(graphs.values())) {
      if (left > 0 && watched.rows.nextAlarm() <= now) {
        int allowed = left;
        int[] used = {0};
        change(watched, () -> used[0] = watched.rows.advance(now, allowed));

        left -= used[0];
      }
    }
    return left > 0;
  }

  /**
   * Deletes old pages while over half of the log is dead, and tells whether more could go. While a
   * graph is left out, nothing says which of its rows are live, so all are kept.
   */
  boolean reclaim(int pages) {
    for (int left = pages;
        failures.isEmpty()
            && loggedEntries > 2 * neededEntries + SPARE_ENTRIES
            && log.oldestPage() < log.newestPage();
        left--) {
      if (left == 0) {
        return true;
      }
      int entries =
          log.reclaimOldest(
              (entry, position) -> {
                // A removal from the future waits in each graph that has its id.
                for (WatchedGraph watched :
                    entry.kind() == RowEntry.REMOVE_ELSEWHERE
                        ? graphs.values()
                        : Stream.ofNullable(graphs.get(entry.group())).toList()) {
                  loggedEntries += watched.rows.keep(entry, position, watched.name);
                }
              });
      loggedEntries -= entries;
    }
    return false;
  }

  /** Forgets a graph that has no rows, so that memory follows the live groups. */
  void forget(WatchedGraph watched) {
    graphs.remove(watched.name);
    watched.close();
  }

  void close() {
    graphs.values().forEach(WatchedGraph::close);
    graphs.clear();
  }

  private void apply(RowEntry entry, long position, long now) {
    loggedEntries++;
    if (entry.kind() == RowEntry.REMOVE_ELSEWHERE) {
      String spared = entry.group();
      graphs.values().stream()
          .filter(watched -> !watched.name.equals(spared))
          .toList()
          .forEach(watched -> apply(watched, entry, position, now));
      return;
    }
    String name = entry.group();
    WatchedGraph watched = graphs.get(name);
    watched = watched == null && entry.isPut() ? open(name) : watched;
    if (watched != null) {
      apply(watched, entry, position, now);
    }
  }

  private void apply(WatchedGraph watched, RowEntry entry, long position, long now) {
    change(watched, () -> watched.rows.apply(entry, position, now));
    watched.touched |= entry.kind() != RowEntry.REMOVE_ELSEWHERE;
  }

  private void restoreSide(Bytes key, byte[] side) {
    int length = ByteBuffer.wrap(key.get()).getShort(1);
    String name = new String(key.get(), 1 + Short.BYTES, length, UTF_8);
    WatchedGraph watched = graphs.containsKey(name) ? graphs.get(name) : open(name);
    if (watched != null) {
      change(
          watched,
          () ->
              watched.graph.restoreSide(
                  Arrays.copyOfRange(key.get(), 1 + Short.BYTES + length, key.get().length),
                  side[0] == 1));
    }
  }

  /** Runs a change of a graph. One that passes a limit is given up, and the others go on. */
  private void change(WatchedGraph watched, Runnable change) {
    neededEntries -= watched.rows.size();
    try {
      change.run();
      neededEntries += watched.rows.size();
      watched.touched |= watched.rows.takeChanged();
    } catch (InvalidInputException e) {
      forget(watched);
      fail(
          watched.name,
          e instanceof GraphFullException full
              ? LiveSettings.explain(full)
              : String.valueOf(e.getMessage()));
    }
  }

  private @Nullable WatchedGraph open(String name) {
    if (pastMaxGraphs || failures.containsKey(name)) {
      return null;
    }
    if (!shared.graphSlots.tryAcquire()) {
      // Some of a later graph's rows could have been passed over, so no more are opened at all.
      pastMaxGraphs = true;
      fail(
          name,
          "this instance has reached its limit of "
              + shared.settings.get(Catalog.MAX_GRAPHS)
              + " graphs, so this and all later new ones of its task are left out; raise --max-graphs");
      return null;
    }
    WatchedGraph watched = new WatchedGraph(name, shared, store, log);
    graphs.put(name, watched);
    return watched;
  }

  private void fail(String name, String cause) {
    failures.put(
        name,
        cause
            + ". Its records are still stored, and count once it is restarted with room for them");
    unreportedFailures.add(name);
  }
}
