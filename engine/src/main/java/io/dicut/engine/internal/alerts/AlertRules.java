package io.dicut.engine.internal.alerts;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * When a graph alerts. Times are in milliseconds.
 *
 * @param span how long a row is recent
 * @param every about how often ordinary traffic may alert
 * @param fixedLevels the levels that are not learnt; an infinite one turns its kind off
 * @param minEdges the effective edges that the figure needs to be alerted on
 * @param move the least move of the estimate that counts
 */
public record AlertRules(
    long span,
    long every,
    Map<AlertKind, Double> fixedLevels,
    double minEdges,
    double move,
    @Nullable Double threshold) {

  /** A window has this many spans by default, and a level is learnt from at least as many. */
  public static final int SPANS = 24;

  private static final int STEPS_IN_A_SPAN = 8;

  /** Tells whether any kind can fire. If none can, no row need be told from an older one. */
  public boolean isOn() {
    return (threshold != null && isOn(AlertKind.THRESHOLD))
        || AlertKind.SCORED.stream().anyMatch(this::isOn);
  }

  /** Returns how often the rows are scored where time is theirs, and so can run at any speed. */
  public long step() {
    return Math.max(1, span / STEPS_IN_A_SPAN);
  }

  boolean isOn(AlertKind kind) {
    return fixedLevels.getOrDefault(kind, 0.0) < Double.POSITIVE_INFINITY;
  }

  boolean learns(AlertKind kind) {
    return !fixedLevels.containsKey(kind);
  }

  /** Returns the spans in which each learnt kind may alert once. */
  long spansForEachAlert() {
    return Math.max(1, AlertKind.SCORED.stream().filter(this::learns).count() * every / span);
  }
}
