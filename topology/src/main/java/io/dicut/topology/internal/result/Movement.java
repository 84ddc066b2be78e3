package io.dicut.topology.internal.result;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Flags how a completed result differs from the one before it. */
public final class Movement {
  // Two seeds anneal one whole graph to cuts that differ by less than this.
  private static final double SOLVER_NOISE = 0.002;

  private Movement() {}

  /** Tells whether two runs measured the same thing in the same way. */
  public static boolean areComparable(RunResult first, RunResult second) {
    return method(first).equals(method(second));
  }

  public static void flag(RunResult result, RunResult previous, Optional<Double> threshold) {
    double now = result.getEstimate();
    double before = previous.getEstimate();
    result.setPreviousEstimate(before);
    // The two runs' errors are independent, so their margins add in quadrature.
    double margin = Math.hypot(error(result), error(previous));
    result.setMoved(Math.abs(now - before) > Math.max(margin, SOLVER_NOISE));
    threshold
        .filter(level -> (now >= level) != (before >= level))
        .ifPresent(level -> result.setThresholdCrossed(now >= level ? "up" : "down"));
  }

  private static Map<String, String> method(RunResult result) {
    Map<String, String> settings = new HashMap<>(result.getSettings());
    Stream.of(Catalog.SEED, Catalog.THRESHOLD, Catalog.KEEP_CUT, Catalog.CUT_TOPIC)
        .map(Setting::name)
        .forEach(settings::remove);
    return settings;
  }

  private static double error(RunResult result) {
    if (result.getSamplingError() != null) {
      return result.getSamplingError();
    }
    // Two standard deviations of a mean of values in [0, 1], at the most.
    Double samples = result.getEffectiveSamples();
    return samples == null ? 0 : 1 / Math.sqrt(Math.max(1, samples));
  }
}
