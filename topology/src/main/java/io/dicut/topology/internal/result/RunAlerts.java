package io.dicut.topology.internal.result;

import io.dicut.avro.RunResult;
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
  // Two seeds anneal one whole graph to cuts that differ by less than this.
  private static final double SOLVER_NOISE = 0.002;

  // Likewise for two sweeps that stop short of their bounds.
  private static final double SWEEP_NOISE = 0.01;

  private RunAlerts() {}

  /** Tells whether two runs measured the same thing in the same way. */
  public static boolean areComparable(RunResult first, RunResult second) {
    return method(first).equals(method(second));
  }

  /**
   * Sets a result's alerts, against the last of the earlier ones that can serve as its baseline.
   */
  public static void flag(RunResult result, List<RunResult> earlier, Optional<Double> threshold) {
    if (result.getEdges() == 0) {
      return;
    }
    threshold.ifPresent(
        level ->
            result.setThresholdSide(
                result.getLower() != null && result.getLower() >= level
                    ? "above"
                    : result.getUpper() != null && result.getUpper() < level ? "below" : "unsure"));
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
    // Regimes find cuts of different worth on one graph, so between two only the bounds can tell.
    // The same goes for two seeds on the same records.
    boolean estimatesTell =
        Objects.equals(result.getRegime(), previous.getRegime()) && !readTheSame(result, previous);
    result.setMoved(
        estimatesTell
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
    // Two standard deviations of a mean of values in [0, 1], at the most.
    Double samples = result.getEffectiveSamples();
    return samples == null ? 0 : 1 / Math.sqrt(Math.max(1, samples));
  }
}
