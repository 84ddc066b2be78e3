package io.dicut.engine.internal.alerts;

import io.dicut.sketch.internal.live.Bursts;
import io.dicut.sketch.internal.live.Flow;
import io.dicut.sketch.internal.live.LiveGraph;
import java.util.ArrayList;
import java.util.List;

/**
 * Fires and resolves one graph's threshold and shift. The figure also moves when rows leave, and
 * rises as a graph gets sparser. So these fire only if recent rows have pushed it.
 */
final class FigureAlerts {

  // With fewer edges than this share of the usual, a high figure is that of a quiet time.
  private static final double QUIET = 0.75;

  private record Sample(long time, double estimate, long edges) {}

  private final AlertRules rules;
  private final AlertBook book;
  private final RowTimes times;
  private final List<Sample> samples = new ArrayList<>();

  FigureAlerts(AlertRules rules, AlertBook book, RowTimes times) {
    this.rules = rules;
    this.book = book;
    this.times = times;
  }

  /**
   * Judges a cut.
   *
   * @param mayScan whether there are steps for reading all recent rows
   */
  void judge(LiveGraph cut, Bursts bursts, long now, boolean mayScan) {
    if (cut.edges() == 0) {
      samples.clear();
    } else {
      sample(now, cut);
    }
    resolve(cut, now);
    boolean isTelling =
        mayScan
            && !book.isFull()
            && cut.effectiveEdges() >= rules.minEdges()
            && times.isSteady(now, cut.edges());
    Double threshold = rules.threshold();
    if (isTelling
        && threshold != null
        && cut.estimate() >= threshold
        && mayFire(AlertKind.THRESHOLD)
        && (!times.hasWindow()
            || (cut.edges() >= QUIET * book.levels.usualEdges()
                && bursts.recentPush(threshold) > 0))) {
      book.fire(
          AlertKind.THRESHOLD,
          now,
          cut.estimate(),
          threshold,
          bursts.describeRecent(true),
          cut.estimate());
    }
    double move = move(now);
    double score = Math.abs(move) * Math.sqrt(cut.effectiveEdges());
    if (isTelling
        && times.hasHistory(now)
        && move != 0
        && Math.abs(move) - Math.max(0, Math.signum(move) * moveOfDensity(cut)) >= rules.move()
        && !book.levels.isOfNoAccount(AlertKind.SHIFT, score)
        && (!times.hasWindow() || cut.edges() >= QUIET * book.levels.usualEdges())
        && bursts.recentPush(cut.estimate() - move) / cut.totalWeight() / move >= 0.5
        && book.levels.passes(AlertKind.SHIFT, score, move > 0 ? 1 : -1)
        && mayFire(AlertKind.SHIFT)) {
      double level =
          Math.max(book.levels.of(AlertKind.SHIFT), rules.move() * Math.sqrt(cut.effectiveEdges()));
      Flow flow = bursts.describeRecent(move > 0);
      // A burst that moves the figure is one event, and its own alert says more.
      if (flow.heaviest().flatMap(leader -> book.find(alert -> alert.isLedBy(leader))).isEmpty()) {
        book.fire(AlertKind.SHIFT, now, score, level, flow, move);
      }
    }
  }

  /** Resolves a threshold that the bounds have left, and a shift that time has caught up with. */
  void resolve(LiveGraph cut, long now) {
    for (OpenAlert alert : book.open()) {
      double level = alert.fired.level();
      if (alert.kind() == AlertKind.THRESHOLD
          && (!rules.isOn(alert.kind())
              || !Double.valueOf(level).equals(rules.threshold())
              || cut.upper() < level - rules.move())) {
        book.resolve(alert, now, cut.estimate());
      } else if (alert.kind() == AlertKind.SHIFT && now >= alert.fired.firedAt() + rules.span()) {
        // Within a span of firing, a fall is only the same rows turning older.
        double score =
            Math.max(0, move(now) * Math.signum(alert.fired.change()))
                * Math.sqrt(cut.effectiveEdges());
        if (score < level / 2) {
          book.resolve(alert, now, score);
        }
      }
    }
  }

  /** A random graph's best cut lies above a quarter by about one over the root of its edges. */
  private double moveOfDensity(LiveGraph cut) {
    Sample before = samples.get(0);
    return (before.estimate - 0.25) * (Math.sqrt((double) before.edges / cut.edges()) - 1);
  }

  private boolean mayFire(AlertKind kind) {
    return rules.isOn(kind) && book.find(alert -> alert.kind() == kind).isEmpty();
  }

  private void sample(long now, LiveGraph cut) {
    int size = samples.size();
    if (size >= 2 && samples.get(size - 1).time - samples.get(size - 2).time < rules.step()) {
      samples.remove(size - 1);
    }
    samples.add(new Sample(now, cut.estimate(), cut.edges()));
  }

  /** Returns how far the last estimate is from that of a span ago, or 0 if that is not known. */
  private double move(long now) {
    while (samples.size() >= 2 && samples.get(1).time <= now - rules.span()) {
      samples.remove(0);
    }
    return samples.isEmpty() || samples.get(0).time > now - rules.span()
        ? 0
        : samples.get(samples.size() - 1).estimate - samples.get(0).estimate;
  }
}
