package io.dicut.engine.internal.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.live.VertexChange;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * One graph's baseline and its last side of the threshold, kept equal to the store.
 *
 * <p>Drivers are measured from the <em>mark</em>, a moment at which the graph noted its vertices'
 * scores. That is the baseline's moment, unless those scores were lost and the graph was marked
 * again later. The log's scores carry the number of their mark.
 */
final class Baseline {
  private static final byte VERSION = 1;

  // A score's rounding error is about 2^-52 of the weight at the mark. Past this ratio it shows.
  private static final double MOST_LOSS_OF_WEIGHT = 1e9;

  private final EngineRules rules;
  private final Store store;
  private final byte[] graph;
  private double estimate = Double.NaN;
  private String lastSide = "";
  private long mark;
  private double markedEstimate = Double.NaN;
  private double markedWeight;
  private boolean hasOldKey;
  private boolean isOfOtherEdges;

  Baseline(EngineRules rules, Store store, byte[] graph) {
    this.rules = rules;
    this.store = store;
    this.graph = graph;
    byte[] stored = store.get(StoreKeys.of(StoreKeys.BASELINE, graph));
    if (stored != null) {
      ByteBuffer state = ByteBuffer.wrap(stored);
      StoreKeys.requireVersion(state.get(), VERSION);
      mark = state.getLong();
      markedEstimate = state.getDouble();
      markedWeight = state.getDouble();
      isOfOtherEdges = state.getLong() != rules.excluded().fingerprint();
      readAlerts(state);
      if (isOfOtherEdges) {
        dropMark();
      }
    } else {
      stored = store.get(StoreKeys.of(StoreKeys.BASELINE_WITHOUT_DRIVERS, graph));
      hasOldKey = stored != null;
      if (stored != null) {
        readAlerts(ByteBuffer.wrap(stored));
      }
    }
  }

  /** Returns the number of the mark. */
  long mark() {
    return mark;
  }

  /** Tells whether it was stored under another list of excluded vertices. */
  boolean isOfOtherEdges() {
    return isOfOtherEdges;
  }

  boolean isMarked() {
    return !Double.isNaN(markedEstimate);
  }

  /** Measures a graph's drivers from the stored mark, once its scores are restored. */
  void resume(LiveGraph cut) {
    if (isMarked()) {
      cut.baselineScores().resume(markedEstimate);
    }
  }

  /** Notes that the scores are no longer kept up. */
  void dropMark() {
    if (isMarked()) {
      mark++;
      markedEstimate = Double.NaN;
      save();
    }
  }

  /** Forgets the scores of a graph that has emptied. They add up to 0, so later drivers add up. */
  void dropScores() {
    if (isMarked()) {
      mark++;
      markedWeight = 0;
      save();
    }
  }

  /** Judges a graph that has edges. If it has moved, it becomes the next baseline. */
  GraphReport.Move judge(LiveGraph cut, List<Warning> warnings) {
    double now = cut.estimate();
    boolean isFirst = Double.isNaN(estimate);
    Double previous = isFirst ? null : estimate;
    boolean moved = Math.abs(now - estimate) >= rules.move() && now != estimate;
    List<VertexChange> drivers = cut.drivers();
    if (moved) {
      doubtDrivers(cut).ifPresent(warnings::add);
    }
    Double threshold = rules.threshold();
    String side = threshold == null ? null : GraphReport.thresholdSide(now, cut.upper(), threshold);
    boolean isNewSide = side != null && !side.equals("unsure") && !side.equals(lastSide);
    String crossed =
        isNewSide && !lastSide.isEmpty() ? ("above".equals(side) ? "up" : "down") : null;
    lastSide = isNewSide && side != null ? side : lastSide;
    estimate = isFirst || moved ? now : estimate;
    boolean marks = isFirst || moved || !isMarked();
    if (marks) {
      cut.markBaseline();
      mark++;
      markedEstimate = now;
      markedWeight = cut.totalWeight();
    }
    if (marks || isNewSide) {
      save();
    }
    return new GraphReport.Move(previous, moved, drivers, side, crossed);
  }

  private Optional<Warning> doubtDrivers(LiveGraph cut) {
    String cause =
        !(Math.abs(markedEstimate - estimate) < 1e-9)
            ? "the graph was built anew since its baseline, so the drivers explain only a part of this move"
            : markedWeight > MOST_LOSS_OF_WEIGHT * cut.totalWeight()
                ? "weights that dwarf the rest have left since the baseline, so rounding hides the drivers of this move"
                : null;
    return Optional.ofNullable(cause)
        .map(
            text ->
                WarningCode.DRIVERS_INCOMPLETE.warning(text + "; those of the next will add up"));
  }

  private void readAlerts(ByteBuffer state) {
    estimate = state.getDouble();
    // The side of another threshold says nothing about this one.
    boolean sameThreshold = Double.compare(state.getDouble(), threshold()) == 0;
    lastSide = sameThreshold ? UTF_8.decode(state).toString() : "";
  }

  private void save() {
    byte[] side = lastSide.getBytes(UTF_8);
    store.put(
        StoreKeys.of(StoreKeys.BASELINE, graph),
        ByteBuffer.allocate(1 + 6 * Long.BYTES + side.length)
            .put(VERSION)
            .putLong(mark)
            .putDouble(markedEstimate)
            .putDouble(markedWeight)
            .putLong(rules.excluded().fingerprint())
            .putDouble(estimate)
            .putDouble(threshold())
            .put(side)
            .array());
    if (hasOldKey) {
      hasOldKey = false;
      store.put(StoreKeys.of(StoreKeys.BASELINE_WITHOUT_DRIVERS, graph), null);
    }
  }

  private double threshold() {
    return Objects.requireNonNullElse(rules.threshold(), Double.NaN);
  }
}
