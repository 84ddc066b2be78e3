package io.dicut.topology.internal.result;

import io.dicut.avro.DrivingVertex;
import io.dicut.avro.RunResult;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the results of one live graph, and keeps the state that its alerts need. {@code watch}
 * and {@code backtest} share it, so a backtest shows the alerts that would have fired.
 */
public final class LiveAlerts {
  public static final String REGIME = "live";

  private final boolean weighted;
  private final double move;
  private final double gap;
  private final Optional<Double> threshold;
  private final Settings settings;
  private @Nullable Double baseline;
  private @Nullable String lastSide;
  private boolean marked;

  public LiveAlerts(Settings settings) {
    this.settings = settings;
    weighted = settings.isGiven(Catalog.WEIGHT_FIELD);
    gap = LiveSettings.gap(settings);
    move = settings.get(Catalog.MOVE);
    threshold = settings.find(Catalog.THRESHOLD);
  }

  /** Returns the estimate that moves are measured from, once there is one. */
  public @Nullable Double baseline() {
    return baseline;
  }

  /** Returns the last side of the threshold that was not unsure. */
  public @Nullable String lastSide() {
    return lastSide;
  }

  /** Resumes from stored values. The drivers then explain only the move since the restart. */
  public void restore(@Nullable Double storedBaseline, @Nullable String storedSide) {
    baseline = storedBaseline;
    lastSide = storedSide;
  }

  /** Fills in a result's figures and alerts. A result that has moved becomes the next baseline. */
  public void complete(RunResult result, LiveGraph graph) {
    result.setStatus(Results.COMPLETED);
    result.setRegime(REGIME);
    result.setAlgorithm(REGIME);
    result.setEstimate(graph.estimate());
    result.setLower(graph.estimate());
    result.setUpper(graph.upper());
    result.setConfidence(1.0);
    result.setEdges(graph.edges());
    result.setEdgesExact(true);
    result.setStoredEdges(graph.edges());
    result.setVertices(graph.vertices());
    result.setTotalWeight(weighted ? graph.totalWeight() : null);
    result.setSwitched(graph.takeSwitches());
    result.setLeadingSources(
        graph.leadingSources().stream()
            .map(leader -> Results.vertex(leader, result, null))
            .toList());
    result.setLeadingSinks(
        graph.leadingSinks().stream().map(leader -> Results.vertex(leader, result, null)).toList());
    // An empty graph raises no alert, and never becomes the baseline.
    if (graph.edges() == 0) {
      warn(
          result,
          WarningCode.EMPTY_GRAPH.warning("the graph has no edges, so the figures say nothing"));
      return;
    }
    if (graph.estimate() < 0.25) {
      warn(
          result,
          WarningCode.POOR_CUT.warning(
              "the cut holds under a quarter of the weight, since its repairs have fallen behind the changes"));
    }
    if (!graph.solverFits() && graph.upper() - graph.estimate() > gap) {
      warn(
          result,
          WarningCode.SOLVER_SKIPPED.warning(
              "the bounds stay wide, since the heap has no room to solve a copy of the graph; give more, as in DICUT_OPTS=-Xmx8g"));
    }
    flagMove(result, graph);
    threshold.ifPresent(level -> flagThreshold(result, level));
  }

  private void warn(RunResult result, Warning warning) {
    Results.warn(result, List.of(warning), settings);
  }

  private void flagMove(RunResult result, LiveGraph graph) {
    if (baseline != null) {
      result.setPreviousEstimate(baseline);
      result.setMoved(
          Math.abs(graph.estimate() - baseline) >= move && graph.estimate() != baseline);
      result.setDrivers(
          graph.drivers().stream()
              .map(driver -> new DrivingVertex(driver.name(), driver.change()))
              .toList());
    }
    if (baseline == null || result.getMoved()) {
      baseline = graph.estimate();
      marked = false;
    }
    if (!marked) {
      graph.markBaseline();
      marked = true;
    }
  }

  private void flagThreshold(RunResult result, double level) {
    String side = Results.thresholdSide(result, level);
    result.setThresholdSide(side);
    if (!side.equals("unsure")) {
      if (lastSide != null && !side.equals(lastSide)) {
        result.setThresholdCrossed(side.equals("above") ? "up" : "down");
      }
      lastSide = side;
    }
  }
}
