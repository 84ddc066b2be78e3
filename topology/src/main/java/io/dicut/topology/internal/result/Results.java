package io.dicut.topology.internal.result;

import io.dicut.avro.LeadingVertex;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.serdes.internal.json.PlainJson;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Leader;
import io.dicut.topology.internal.config.Settings;
import io.dicut.warnings.internal.Warning;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Fills in the result record, for topics and for files alike. */
public final class Results {
  public static final String COMPLETED = "completed";
  public static final String FAILED = "failed";

  private Results() {}

  /** Returns the record of a run, with its times and no outcome yet. */
  public static RunResult of(
      String runId,
      Map<String, String> settings,
      Instant startedAt,
      List<Instant> passEnds,
      Instant finishedAt) {
    RunResult result = new RunResult();
    result.setRunId(runId);
    result.setSettings(settings);
    result.setStartedAt(startedAt);
    result.setFinishedAt(finishedAt);
    List<Long> passMillis = new ArrayList<>();
    Instant from = startedAt;
    for (Instant end : passEnds) {
      passMillis.add(Math.max(0, end.toEpochMilli() - from.toEpochMilli()));
      from = end;
    }
    result.setPassMillis(passMillis);
    result.setPasses(passEnds.size());
    result.setConstants(Map.of());
    result.setLeadingSources(List.of());
    result.setLeadingSinks(List.of());
    result.setHeaviestSwitched(List.of());
    result.setDrivers(List.of());
    result.setAlerts(List.of());
    result.setOpenAlerts(List.of());
    result.setAlertLevels(Map.of());
    result.setOffsets(List.of());
    result.setWarnings(new ArrayList<>());
    return result;
  }

  public static void complete(RunResult result, Estimate estimate) {
    result.setStatus(COMPLETED);
    result.setEstimate(estimate.estimate());
    estimate.lower().ifPresent(result::setLower);
    estimate.upper().ifPresent(result::setUpper);
    result.setConfidence(estimate.confidence());
    estimate.samplingError().ifPresent(result::setSamplingError);
    result.setEdges(estimate.edges());
    result.setEdgesExact(estimate.edgesExact());
    result.setRegime(estimate.regime().label());
    result.setStoredEdges(estimate.storedEdges());
    result.setBudget(estimate.budget());
    result.setPasses(estimate.passes());
    result.setAlgorithm(estimate.algorithm().label());
    result.setSeed(estimate.seed());
    estimate.effectiveSamples().ifPresent(result::setEffectiveSamples);
    estimate.coreValue().ifPresent(result::setCoreValue);
    result.setConstants(new TreeMap<>(estimate.constants()));
    estimate.vertices().ifPresent(result::setVertices);
    estimate.totalWeight().ifPresent(result::setTotalWeight);
    estimate.stopReason().ifPresent(reason -> result.setStopReason(reason.label()));
    result.setLeadingSources(
        estimate.leadingSources().stream().map(leader -> vertex(leader, result, null)).toList());
    result.setLeadingSinks(
        estimate.leadingSinks().stream().map(leader -> vertex(leader, result, null)).toList());
    result.getWarnings().addAll(estimate.warnings());
  }

  /** Appends the warnings that the settings do not ignore to a result. */
  public static void warn(RunResult result, List<Warning> warnings, Settings settings) {
    result.setWarnings(printedAfter(result.getWarnings(), warnings, settings));
  }

  /** Appends the warnings that the settings do not ignore to a run, whose result repeats them. */
  public static void warn(RunStarted run, List<Warning> warnings, Settings settings) {
    run.setWarnings(printedAfter(run.getWarnings(), warnings, settings));
  }

  private static List<String> printedAfter(
      List<String> earlier, List<Warning> warnings, Settings settings) {
    List<String> printed = new ArrayList<>(earlier);
    for (Warning warning : warnings) {
      if (!settings.ignores(warning.code())) {
        printed.add(warning.print());
      }
    }
    return printed;
  }

  /** Returns a side's name in results, cut files and cut topics. */
  public static String side(boolean source) {
    return source ? "source" : "sink";
  }

  public static String json(RunResult result) {
    return PlainJson.write(result);
  }

  public static void fail(RunResult result, String error, boolean badInput) {
    result.setStatus(FAILED);
    result.setError(error);
    result.setBadInput(badInput);
  }

  public static boolean isCompleted(RunResult result) {
    return COMPLETED.equals(result.getStatus());
  }

  /** Returns a completed result, and throws the error of a failed one. */
  public static RunResult orThrow(RunResult result) {
    if (isCompleted(result)) {
      return result;
    }
    throw result.getBadInput()
        ? new InvalidInputException(result.getError())
        : new DicutException(result.getError());
  }

  /** Returns a vertex as a result lists it, with weights only if the result has them. */
  public static LeadingVertex vertex(Leader leader, RunResult result, @Nullable String side) {
    boolean weighted = result.getTotalWeight() != null;
    return new LeadingVertex(
        leader.name(),
        leader.outDegree(),
        leader.inDegree(),
        weighted ? leader.outWeight() : null,
        weighted ? leader.inWeight() : null,
        side);
  }
}
