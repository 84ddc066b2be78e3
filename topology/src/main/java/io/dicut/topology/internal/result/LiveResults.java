package io.dicut.topology.internal.result;

import io.dicut.avro.DrivingVertex;
import io.dicut.avro.LeadingVertex;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.engine.internal.graphs.Overflow;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.sketch.Leader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Writes the engine's reports as results, for {@code watch}, the library and {@code backtest}. */
public final class LiveResults {
  public static final String REGIME = "live";

  private final Settings settings;
  private final Map<String, String> given;
  private final Alerts alerts;

  public LiveResults(Settings settings) {
    this.settings = settings;
    given = LiveSettings.given(settings);
    alerts = new Alerts(settings);
  }

  /** Returns the cause of an overflow, with the remedy. */
  public static String explain(Overflow overflow) {
    return overflow.cause()
        + switch (overflow.limit()) {
          case EDGES -> "; raise --max-edges, or keep fewer edges with --window or --where";
          case HEAP ->
              "; give more heap, as in DICUT_OPTS=-Xmx8g, or keep fewer edges with --window or --where";
          case GRAPHS ->
              "; raise --max-graphs, leave some out with --where, or group by a field with fewer values";
        };
  }

  /** The same for a graph whose rows are in a store. */
  public static String explainStored(Overflow overflow) {
    return explain(overflow)
        + ". Its records are still stored, and count once there is room for them";
  }

  /** Returns a graph's result with no outcome yet. */
  public RunResult begin(String runId, Instant at, String graph) {
    RunResult result = Results.of(runId, given, at, List.of(), at);
    result.setGraph(settings.isGiven(Catalog.GROUP_BY) ? graph : null);
    return result;
  }

  public void complete(RunResult result, GraphReport report) {
    result.setStatus(Results.COMPLETED);
    result.setRegime(REGIME);
    result.setAlgorithm(REGIME);
    result.setEstimate(report.estimate());
    result.setLower(report.estimate());
    result.setUpper(report.upper());
    result.setConfidence(1.0);
    result.setEdges(report.edges());
    result.setEdgesExact(true);
    result.setStoredEdges(report.edges());
    result.setVertices(report.vertices());
    result.setTotalWeight(settings.isGiven(Catalog.WEIGHT_FIELD) ? report.totalWeight() : null);
    result.setSwitched(report.switched());
    result.setLeadingSources(vertices(report.leadingSources(), result));
    result.setLeadingSinks(vertices(report.leadingSinks(), result));
    GraphReport.Move move = report.move();
    result.setPreviousEstimate(move.baseline());
    result.setMoved(move.moved());
    result.setDrivers(
        move.drivers().stream()
            .map(
                driver ->
                    new DrivingVertex(
                        driver.name(), driver.change(), driver.arrived(), driver.expired()))
            .toList());
    result.setThresholdSide(move.thresholdSide());
    result.setThresholdCrossed(move.thresholdCrossed());
    result.setEffectiveEdges(report.effectiveEdges());
    alerts.report(report.alerts(), result);
    Results.warn(result, report.warnings(), settings);
    if (report.conflicts() > 0) {
      Identity identity = RunSettings.rules(settings).identity(true);
      Results.warn(
          result, List.of(KeyWarnings.differInPartitions(report.conflicts(), identity)), settings);
    }
  }

  private static List<LeadingVertex> vertices(List<Leader> leaders, RunResult result) {
    return leaders.stream().map(leader -> Results.vertex(leader, result, null)).toList();
  }
}
