package io.dicut.engine.internal.alerts;

import io.dicut.engine.internal.store.Store;
import io.dicut.sketch.internal.live.Bursts;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * One graph's alerts. Work that reads all recent rows is paid for in steps, which arrivals earn, so
 * it stays a bounded share and a backtest repeats exactly.
 */
public final class GraphAlerts implements AutoCloseable {
  private static final long STEPS_OF_A_ROW = 100;
  private static final long STEPS_OF_A_REVIEW = 200_000;

  private final AlertRules rules;
  private final boolean isOn;
  private final RowTimes times;
  private final AlertBook book;
  private final BurstAlerts bursts;
  private final FigureAlerts figure;

  // Each is a debt, which must be paid off before the next scan.
  private long searchSteps;
  private long figureSteps;
  private boolean isStirred = true;
  private boolean isScoring;
  // An open shift resolves as time passes, even if no row comes or goes.
  private long nextLook = Long.MAX_VALUE;

  public GraphAlerts(AlertRules rules, long window, HeapBudget heap, Store store, byte[] graph) {
    this.rules = rules;
    isOn = rules.isOn();
    times = new RowTimes(rules.span(), window, heap);
    book = new AlertBook(rules, store, graph);
    bursts = new BurstAlerts(rules, book);
    figure = new FigureAlerts(rules, book, times);
  }

  /** Takes note of a row that counts, and tells whether it is recent. */
  public boolean put(long id, long time, long now) {
    isStirred = true;
    searchSteps -= STEPS_OF_A_ROW;
    figureSteps -= STEPS_OF_A_ROW;
    return isOn && times.put(id, time, now);
  }

  public void remove(long id, boolean wasTheLast) {
    isStirred = true;
    times.remove(id);
    if (wasTheLast) {
      times.startAfresh();
    }
  }

  /** Returns when time alone may next change something. */
  public long nextAgeing() {
    return Math.min(nextLook, times.nextAgeing());
  }

  /** Ages up to {@code most} rows, and returns how many it looked at. */
  public int age(long now, int most, LongConsumer aged) {
    int count = times.age(now, most, aged);
    isStirred |= count > 0;
    nextLook = nextLook <= now ? Long.MAX_VALUE : nextLook;
    return count;
  }

  /** Fires and resolves bursts, and tells whether a search for blocks still waits for its steps. */
  public boolean review(LiveGraph cut, long now) {
    if (isStirred) {
      isScoring = isOn && times.hasHistory(now);
      Bursts scores = cut.bursts();
      searchSteps = Math.max(0, searchSteps - STEPS_OF_A_REVIEW);
      if (isScoring) {
        book.levels.moveTo(now, cut.edges());
        bursts.fire(scores, now, searchSteps == 0);
      } else {
        scores.scoreArrivals((star, hub, score) -> {});
      }
      bursts.resolve(scores, now);
      searchSteps += scores.steps();
      isStirred = isScoring && bursts.wantsSearch(scores);
    }
    if (book.find(alert -> alert.kind() == AlertKind.SHIFT).isPresent()) {
      figure.resolve(cut, now);
      nextLook = now + rules.step();
    }
    return isStirred;
  }

  /** Fires and resolves the threshold and the shift, by a cut that has been repaired. */
  public void judgeFigure(LiveGraph cut, long now) {
    figureSteps = Math.max(0, figureSteps - 10 * STEPS_OF_A_REVIEW);
    Bursts scores = cut.bursts();
    figure.judge(cut, scores, now, isOn && figureSteps == 0);
    figureSteps += scores.steps();
  }

  /**
   * Judges a cut that is being reported, and returns what that report is to say.
   *
   * @param isUnlimited whether the report may have more events than fit a record
   */
  public AlertStatus report(LiveGraph cut, long now, boolean isUnlimited) {
    judgeFigure(cut, now);
    review(cut, now);
    List<AlertEvent> events = book.takeEvents(isUnlimited);
    return new AlertStatus(
        events,
        book.openAsReported(),
        book.levels.all(),
        book.levels.spansToLearn(),
        isScoring || !isOn,
        bursts.leavesSomeOut());
  }

  /** Tells whether an alert has fired or resolved that no report has had. */
  public boolean hasUnreported() {
    return book.hasUnreported();
  }

  /** Tells whether every alert that has fired has been reported as resolved. */
  public boolean isSettled() {
    return book.isEmpty();
  }

  public boolean hasUnsaved() {
    return book.hasUnsaved();
  }

  public void save() {
    book.save();
  }

  @Override
  public void close() {
    times.close();
  }
}
