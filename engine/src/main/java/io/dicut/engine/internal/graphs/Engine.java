package io.dicut.engine.internal.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.store.PageLog;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.sketch.internal.pass.Fingerprints;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Keeps the cuts of some graphs up to date. {@code watch}, {@code backtest} and the library all
 * drive this one class.
 *
 * <p>A driver hands it entries and the time, and calls {@link #catchUp}, {@link #repair}, {@link
 * #score} and {@link #publish} in that order. Each does a bounded amount of work. Before its store
 * is committed, the driver must call {@link #save}. An engine that is then opened on that store
 * goes on as this one would have. Not thread-safe, even for reading.
 */
public final class Engine implements AutoCloseable {
  private static final int EXPIRIES_LIKE_A_PAGE = 50;
  private static final int EXPIRIES_AT_A_SAVE = 20_000;
  private static final int PAGES_RECLAIMED_WITH_A_PAGE = 2;
  private static final long LEAST_STEPS = 20_000;

  private static final long STEPS_BETWEEN_SCORES = 1_000_000;

  private final Store store;
  private final long step;
  private final boolean isDurable;
  private final PageLog log;
  private final GraphSet graphs;
  private final Loader loader;
  private final LogKeeper keeper;
  private final Reporter reporter;
  private final RowEntry entry = new RowEntry();
  private long clock;
  private long expiredUpTo;
  private boolean hasChanged;
  private boolean hasAlerts;
  private int turn;

  /**
   * Opens an engine on what a store holds.
   *
   * @param now the time, unless the store has a later one
   * @param isDurable whether a later engine may be opened on the store
   */
  public Engine(EngineRules rules, Capacity capacity, Store store, long now, boolean isDurable) {
    this.store = store;
    this.isDurable = isDurable;
    step = rules.alerts().isOn() ? rules.alerts().step() : 0;
    Checkpoint stored = Checkpoint.read(store);
    clock = stored == null ? now : Math.max(now, stored.clock());
    expiredUpTo = stored == null ? now : stored.expiredUpTo();
    log = new PageLog(store, stored == null ? null : stored.pages());
    graphs = new GraphSet(rules, capacity, store, log);
    loader = new Loader(graphs, store, log, stored);
    keeper = new LogKeeper(graphs, log);
    reporter = new Reporter(graphs, rules, isDurable ? store : null);
  }

  /** Returns the time at which the window ends. */
  public long clock() {
    return clock;
  }

  /** Moves the clock on. It never runs backwards. */
  public void advanceClock(long now) {
    clock = Math.max(clock, now);
  }

  /** Logs and applies the entries in a range of bytes, and returns their number. */
  public int apply(ByteBuffer entries, int from, int to) {
    hasChanged |= from < to;
    for (int at = from; at < to && loader.isLoaded(); at += entry.length()) {
      TrackedGraph graph = graphs.find(entry.at(entries, at).group());
      if (graph != null && entry.kind() != RowEntry.REMOVE_ELSEWHERE) {
        graph.expect(entry);
      }
    }
    int count = 0;
    for (int at = from; at < to; at += entry.length(), count++) {
      long page = log.nextPage();
      long position = log.append(entry.at(entries, at));
      if (!loader.isLoaded()) {
        // The loader meets it in the log, and must gain on what arrives.
        load(1);
      } else {
        keeper.count(1);
        graphs.apply(entry, position, clock);
        keeper.reclaim(log.nextPage() == page ? 0 : PAGES_RECLAIMED_WITH_A_PAGE);
      }
    }
    return count;
  }

  /**
   * Applies entries whose times are the clock, and moves that on to {@code until}. The graphs are
   * scored several times in each span on the way, so the alerts do not depend on how fast the rows
   * come.
   */
  public int play(ByteBuffer entries, int from, int to, long until) {
    int count = 0;
    int start = from;
    for (int at = from; at < to && step > 0 && loader.isLoaded(); at += entry.length()) {
      long time = Math.min(entry.at(entries, at).time(), until);
      if (time > clock && Math.floorDiv(time, step) > Math.floorDiv(clock, step)) {
        count += apply(entries, start, at);
        start = at;
        score(true);
        entry.at(entries, at);
      }
      advanceClock(time);
    }
    advanceClock(until);
    return count + apply(entries, start, to);
  }

  /**
   * Fires and resolves the bursts of the graphs that have changed, and tells whether work is left.
   */
  public boolean score() {
    return score(false);
  }

  /** Tells whether an alert has fired or resolved, so that publishing should not wait. */
  public boolean hasAlerts() {
    return hasAlerts;
  }

  /**
   * Does about so many pages' worth of loading and expiring, and tells whether the graphs now have
   * the rows that count at the clock.
   */
  public boolean catchUp(int pages) {
    load(pages);
    if (!loader.isLoaded()) {
      return false;
    }
    hasChanged |= graphs.nextExpiry() <= clock;
    if (!graphs.expire(clock, EXPIRIES_LIKE_A_PAGE * pages)) {
      return false;
    }
    expiredUpTo = clock;
    loader.rebuild(pages, clock);
    return true;
  }

  /** Reclaims up to so many pages of the log, and tells whether more could go. */
  public boolean reclaim(int pages) {
    long oldest = log.oldestPage();
    boolean hasMore = keeper.reclaim(pages);
    hasChanged |= log.oldestPage() != oldest;
    return hasMore;
  }

  /**
   * Shares steps among the graphs that need some, and tells whether any did.
   *
   * @param spare whether they may be more than the changes have earned
   */
  public boolean repair(long steps, boolean spare) {
    List<Repairer> busy = repairers().filter(Repairer::isBusy).toList();
    long left = steps;
    for (int at = 0; at < busy.size() && left > 0; at++) {
      turn = (turn + 1) % busy.size();
      left -= busy.get(turn).work(Math.max(LEAST_STEPS, left / (busy.size() - at)), spare);
    }
    hasChanged |= !busy.isEmpty();
    return !busy.isEmpty() || loader.isRebuilding();
  }

  /**
   * Does all the repairs that the changes have earned, and so many steps more for each graph. It
   * uses no other thread, so the same calls give the same figures.
   */
  public void finishRepairs(long spareSteps) {
    repairers().forEach(repairer -> repairer.finish(spareSteps));
  }

  /** Holds every report back until its cut is repaired as a new one is, after a backlog. */
  public void expectFirstCuts() {
    repairers().forEach(Repairer::expectFirstCut);
  }

  /** Tells whether a parked graph that fits again is being built. */
  public boolean isRebuilding() {
    return loader.isRebuilding();
  }

  /** Tells whether every graph that fits has a cut that is worth publishing. */
  public boolean hasEveryCut() {
    return !isRebuilding() && repairers().allMatch(Repairer::hasFirstCut);
  }

  /** Returns a time before which no row enters or leaves the window. */
  public long nextExpiry() {
    return graphs.nextExpiry();
  }

  /** Has every graph report again, since something that the driver adds has changed. */
  public void touchAll() {
    graphs.held().forEach(graph -> graph.touched = true);
  }

  /** Tells whether publishing would say anything new. */
  public boolean hasNews() {
    return reporter.hasNews();
  }

  /** Tells whether the last call of {@link #publish} left some of its graphs for the next. */
  public boolean isInRound() {
    return reporter.isInRound();
  }

  /** Publishes the sides and report of each graph that has news, and tells whether that was all. */
  public boolean publish(int mostSides, int mostReports, EngineOutput out) {
    hasChanged |= reporter.hasNews();
    boolean isDone = reporter.publish(mostSides, mostReports, clock, out);
    hasAlerts &= !isDone;
    return isDone;
  }

  /** Publishes changed sides ahead of their reports, and tells whether that was all. */
  public boolean publishSides(int most, EngineOutput out) {
    hasChanged = true;
    return reporter.publishSides(most, out);
  }

  /** Returns a graph's cut, to be read only. There is none if it is unknown or past a limit. */
  public Optional<LiveGraph> cutOf(String graph) {
    return Optional.ofNullable(loader.isLoaded() ? graphs.find(graph) : null)
        .map(TrackedGraph::whole)
        .map(held -> held.cut);
  }

  /** Returns a vertex's side now or, while the graphs are loading, as it was last published. */
  public SideSink.Side sideOf(String graph, String vertex) {
    if (loader.isLoaded()) {
      return cutOf(graph)
          .map(cut -> cut.side(Fingerprints.ofName(vertex)))
          .orElse(SideSink.Side.GONE);
    }
    byte[] side = store.get(StoreKeys.side(graph.getBytes(UTF_8), vertex.getBytes(UTF_8)));
    return side == null
        ? SideSink.Side.GONE
        : side[0] == 1 ? SideSink.Side.SOURCE : SideSink.Side.SINK;
  }

  public Optional<Overflow> overflowOf(String graph) {
    TrackedGraph found = graphs.find(graph);
    return Optional.ofNullable(found == null ? graphs.abandoned().get(graph) : found.overflow());
  }

  /** Writes all that the store lacks. An idle engine writes nothing. */
  public void save() {
    if (hasChanged) {
      hasChanged = false;
      if (loader.isLoaded()) {
        // A start goes back to the time that the windows had reached, which is best the clock.
        expiredUpTo = graphs.expire(clock, EXPIRIES_AT_A_SAVE) ? clock : expiredUpTo;
        keeper.appendScores(isDurable);
        graphs.all().forEach(graph -> graph.alerts.save());
      }
      log.endPage();
      new Checkpoint(
              clock,
              expiredUpTo,
              log.extent(),
              loader.appliedPages(),
              !loader.isLoaded() || graphs.held().stream().anyMatch(graph -> graph.touched))
          .write(store);
      log.deleteReclaimed();
    }
  }

  /** Gives the graphs' heap back. */
  @Override
  public void close() {
    graphs.close();
  }

  private boolean score(boolean withFigure) {
    boolean isBusy = false;
    for (TrackedGraph graph : graphs.takeStirred()) {
      if (withFigure) {
        graphs.expire(graph, clock, isDurable ? EXPIRIES_AT_A_SAVE : Integer.MAX_VALUE);
      }
      graph.isStirred = false;
      TrackedGraph.Held held = graph.whole();
      if (held != null && graph.rows.nextExpiry() > clock) {
        if (withFigure) {
          judgeFigure(graph, held);
        }
        if (graph.alerts.review(held.cut, clock)) {
          graphs.stir(graph);
          isBusy = true;
        }
        graphs.expectExpiry(graph);
        if (graph.alerts.hasUnreported()) {
          graph.touched = true;
          graph.isKnown = true;
          hasAlerts = true;
        }
        hasChanged |= graph.alerts.hasUnsaved();
      }
    }
    return isBusy;
  }

  private void judgeFigure(TrackedGraph graph, TrackedGraph.Held held) {
    if (isDurable) {
      held.repairer.work(STEPS_BETWEEN_SCORES, true);
    } else {
      held.repairer.finish(0);
    }
    if (held.repairer.hasFirstCut()) {
      graph.alerts.judgeFigure(held.cut, clock);
    }
  }

  private void load(int pages) {
    loader.load(pages, clock);
    keeper.count(loader.takeEntries());
  }

  private Stream<Repairer> repairers() {
    return graphs.held().stream()
        .flatMap(graph -> Stream.ofNullable(graph.whole()))
        .map(held -> held.repairer);
  }
}
