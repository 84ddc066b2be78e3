package io.dicut.engine.internal.graphs;

import io.dicut.engine.internal.alerts.AlertStatus;
import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.live.VertexChange;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One graph's figures at one moment.
 *
 * @param graph its group; empty if there is only one
 * @param switched how many vertices have changed side since the last report
 * @param conflicts how many ids have different edges in several inputs
 */
public record GraphReport(
    String graph,
    long edges,
    long vertices,
    double totalWeight,
    double estimate,
    double upper,
    long switched,
    List<Leader> leadingSources,
    List<Leader> leadingSinks,
    Move move,
    int conflicts,
    double effectiveEdges,
    AlertStatus alerts,
    List<Warning> warnings) {

  /**
   * How the estimate stands to its baseline and to the threshold.
   *
   * @param thresholdSide above, below or unsure
   * @param thresholdCrossed up or down
   */
  public record Move(
      @Nullable Double baseline,
      boolean moved,
      List<VertexChange> drivers,
      @Nullable String thresholdSide,
      @Nullable String thresholdCrossed) {
    static final Move NONE = new Move(null, false, List.of(), null, null);
  }

  /** An empty graph never becomes the baseline. */
  public static GraphReport ofEmpty(String graph, AlertStatus alerts) {
    return new GraphReport(
        graph,
        0,
        0,
        0,
        0,
        0,
        0,
        List.of(),
        List.of(),
        Move.NONE,
        0,
        0,
        alerts,
        List.of(
            WarningCode.EMPTY_GRAPH.warning("the graph has no edges, so the figures say nothing")));
  }

  /** Says whether two bounds put the optimum above or below a threshold, or leave that unsure. */
  public static String thresholdSide(
      @Nullable Double lower, @Nullable Double upper, double threshold) {
    if (lower != null && lower >= threshold) {
      return "above";
    }
    return upper != null && upper < threshold ? "below" : "unsure";
  }
}
