package io.dicut.topology.internal.result;

import io.dicut.avro.RunResult;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.sketch.Regime;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Flags how a completed result differs from the one before it. */
public final class RunAlerts {
  // On a graph that is solved whole, the cuts of two seeds differ by less than this.
  private static final double SOLVER_NOISE = 0.002;

  // The same limit for two sweeps that stop before their bounds meet.
  private static final double SWEEP_NOISE = 0.01;

  private RunAlerts() {}

  /** Tells whether two runs measured the same thing in the same way. */
  public static boolean areComparable(RunResult first, RunResult second) {
    return method(first).equals(method(second));
  }

  /** Sets a result's alerts, by comparing it with the last comparable one of {@code earlier}. */
  public static void flag(RunResult result, List<RunResult> earlier, Optional<Double> threshold) {
    if (result.getEdges() == 0) {
      return;
    }
    threshold.ifPresent(
        level ->
            result.setThresholdSide(
                GraphReport.thresholdSide(result.getLower(), result.getUpper(), level)));
    earlier.stream()
        .filter(old -> Results.isCompleted(old) && old.getEdges() > 0 && areComparable(old, result))
        .reduce((older, newer) -> newer)
        .ifPresent(previous -> compare(result, previous, threshold));
  }

  private static void compare(RunResult result, RunResult previous, Optional<Double> threshold) {
    double now = result.getEstimate();
    double before = previous.getEstimate();
    result.setPreviousEstimate(before);
    // The two runs' errors are independent, so their margins add in quadrature.
    double margin = Math.hypot(error(result), error(previous));
    // Two regimes, or two seeds, find different cuts in the same graph. Their estimates then say
    // nothing about a change, and only bounds that do not overlap do.
    boolean estimatesCompare =
        Objects.equals(result.getRegime(), previous.getRegime()) && !readTheSame(result, previous);
    result.setMoved(
        estimatesCompare
            ? Math.abs(now - before) > Math.max(margin, SOLVER_NOISE)
            : liesAbove(result, previous) || liesAbove(previous, result));
    threshold
        .filter(level -> (now >= level) != (before >= level))
        .ifPresent(level -> result.setThresholdCrossed(now >= level ? "up" : "down"));
  }

  private static Map<String, String> method(RunResult result) {
    Map<String, String> settings = new HashMap<>(result.getSettings());
    Stream.of(
            Catalog.SEED,
            Catalog.THRESHOLD,
            Catalog.KEEP_CUT,
            Catalog.CUT_TOPIC,
            Catalog.IGNORE_WARNING)
        .map(Setting::name)
        .forEach(settings::remove);
    return settings;
  }

  private static boolean readTheSame(RunResult first, RunResult second) {
    return !first.getOffsets().isEmpty()
        && first.getOffsets().equals(second.getOffsets())
        && Objects.equals(first.getSince(), second.getSince())
        && Objects.equals(first.getUntil(), second.getUntil())
        && first.getEdges().equals(second.getEdges())
        && Objects.equals(first.getVertices(), second.getVertices());
  }

  private static boolean liesAbove(RunResult high, RunResult low) {
    return high.getLower() != null && low.getUpper() != null && high.getLower() > low.getUpper();
  }

  private static double error(RunResult result) {
    if (Regime.SWEPT.label().equals(result.getRegime())) {
      return Math.min(SWEEP_NOISE, result.getUpper() - result.getLower());
    }
    if (result.getSamplingError() != null) {
      return result.getSamplingError();
    }
    // At most two standard deviations of a mean of values from 0 to 1.
    Double samples = result.getEffectiveSamples();
    return samples == null ? 0 : 1 / Math.sqrt(Math.max(1, samples));
  }
}
