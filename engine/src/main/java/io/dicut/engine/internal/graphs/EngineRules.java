package io.dicut.engine.internal.graphs;

import io.dicut.engine.internal.alerts.AlertRules;
import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.engine.internal.store.RowEntry;
import org.jspecify.annotations.Nullable;

/**
 * What an engine computes.
 *
 * @param grouped whether there is a graph for each group, and not just one
 * @param weighted whether two rows of one pair can differ
 * @param excluded the vertices whose edges do not count
 * @param gap the distance between the bounds that is close enough
 * @param move how far the estimate must be from its baseline to have moved
 */
public record EngineRules(
    WindowRule window,
    boolean grouped,
    boolean weighted,
    Excluded excluded,
    double gap,
    double move,
    @Nullable Double threshold,
    long maxEdges,
    AlertRules alerts) {

  /**
   * A set of names.
   *
   * @param fingerprint tells one set from another, and is 0 for the empty one
   */
  public record Excluded(RowEntry.NameTest contains, long fingerprint) {
    public static final Excluded NONE = new Excluded((name, offset, length) -> false, 0);

    boolean dropsEdgeOf(RowEntry entry) {
      return fingerprint != 0 && entry.touches(contains);
    }
  }
}
