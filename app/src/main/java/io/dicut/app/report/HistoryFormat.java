package io.dicut.app.report;

import io.dicut.avro.RunResult;
import io.dicut.rows.internal.text.Text;
import io.dicut.topology.internal.result.Alerts;
import io.dicut.topology.internal.result.Results;
import java.math.RoundingMode;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways to print results, one to a line. */
public enum HistoryFormat {
  TABLE,
  JSON,
  CSV;

  public Optional<String> header() {
    return switch (this) {
      case TABLE ->
          Optional.of(
              row(
                  "FINISHED",
                  "RUN",
                  "TOPIC",
                  "ESTIMATE",
                  "LOWER",
                  "UPPER",
                  "EDGES",
                  "REGIME",
                  "NOTES"));
      case JSON -> Optional.empty();
      case CSV ->
          Optional.of(
              "finishedAt,runId,topic,status,estimate,lower,upper,confidence,edges,edgesExact,"
                  + "regime,algorithm,seed,rejects,moved,thresholdCrossed,warnings,error,thresholdSide,vertices,totalWeight,since,until,switched,graph,lag,drivers,effectiveEdges,alerts");
    };
  }

  public String line(RunResult result) {
    return switch (this) {
      case TABLE -> tableRow(result);
      case JSON -> Results.json(result);
      case CSV -> csvRow(result);
    };
  }

  /** Returns the header for {@code watch} and {@code backtest}, whose table has fewer columns. */
  public Optional<String> liveHeader(boolean grouped) {
    return this == TABLE
        ? Optional.of(
            liveRow(
                "TIME", grouped ? "GRAPH" : null, "ESTIMATE", "UPPER", "EDGES", "WEIGHT", "NOTES"))
        : header();
  }

  public String liveLine(RunResult result) {
    return this != TABLE
        ? line(result)
        : Text.printable(
            liveRow(
                result.getFinishedAt().toString(),
                result.getGraph(),
                figure(result.getEstimate(), RoundingMode.HALF_EVEN),
                figure(result.getUpper(), RoundingMode.CEILING),
                Objects.toString(result.getEdges(), "-"),
                result.getTotalWeight() == null ? "-" : Summary.amount(result.getTotalWeight()),
                notes(result)));
  }

  private static String notes(RunResult result) {
    List<String> notes = new ArrayList<>();
    if (result.getError() != null) {
      notes.add("failed: " + result.getError());
    }
    result
        .getAlerts()
        .forEach(
            alert ->
                notes.add(
                    Alerts.isFiring(alert)
                        ? "ALERT " + alert.getKind() + ": " + alert.getText()
                        : "resolved: "
                            + alert.getKind()
                            + (alert.getLeader() == null ? "" : " at " + alert.getLeader())));
    if (result.getThresholdSide() != null) {
      notes.add("threshold: " + result.getThresholdSide());
    }
    if (result.getMoved()) {
      notes.add("moved");
    }
    if (result.getThresholdCrossed() != null) {
      notes.add("crossed the threshold going " + result.getThresholdCrossed());
    }
    if (result.getMoved() || result.getThresholdCrossed() != null) {
      Summary.drivers(result).ifPresent(notes::add);
    }
    if (result.getLag() != null && result.getLag() > 0) {
      notes.add("lag " + result.getLag());
    }
    if (!result.getWarnings().isEmpty()) {
      notes.add(Summary.count(result.getWarnings().size(), "warning"));
    }
    return String.join("; ", notes);
  }

  private static String tableRow(RunResult result) {
    Long edges = result.getEdges();
    return Text.printable(
        row(
            result.getFinishedAt().truncatedTo(ChronoUnit.SECONDS),
            result.getRunId(),
            Objects.toString(result.getTopic(), "-")
                + (result.getGraph() == null ? "" : "/" + result.getGraph()),
            figure(result.getEstimate(), RoundingMode.HALF_EVEN),
            figure(result.getLower(), RoundingMode.FLOOR),
            figure(result.getUpper(), RoundingMode.CEILING),
            edges == null ? "-" : (result.getEdgesExact() ? "" : "~") + edges,
            Objects.toString(result.getRegime(), "-"),
            notes(result)));
  }

  private static String csvRow(RunResult result) {
    return Stream.<@Nullable Object>of(
            result.getFinishedAt(),
            result.getRunId(),
            result.getTopic(),
            result.getStatus(),
            result.getEstimate(),
            result.getLower(),
            result.getUpper(),
            result.getConfidence(),
            result.getEdges(),
            result.getEdgesExact(),
            result.getRegime(),
            result.getAlgorithm(),
            result.getSeed(),
            result.getRejects(),
            result.getMoved(),
            result.getThresholdCrossed(),
            String.join("; ", result.getWarnings()),
            result.getError(),
            result.getThresholdSide(),
            result.getVertices(),
            result.getTotalWeight(),
            result.getSince(),
            result.getUntil(),
            result.getSwitched(),
            result.getGraph(),
            result.getLag(),
            result.getDrivers().stream()
                .map(driver -> driver.getName() + " " + driver.getChange())
                .collect(Collectors.joining("; ")),
            result.getEffectiveEdges(),
            result.getAlerts().stream()
                .map(alert -> alert.getKind() + ": " + alert.getText())
                .collect(Collectors.joining("; ")))
        .map(cell -> cell instanceof String text ? Csv.text(text) : Objects.toString(cell, ""))
        .collect(Collectors.joining(","));
  }

  private static String figure(@Nullable Double value, RoundingMode rounding) {
    return value == null ? "-" : Summary.figure(value, rounding);
  }

  private static String liveRow(String time, @Nullable String graph, Object... cells) {
    return (String.format("%-24s", time)
            + (graph == null ? "" : String.format("  %-12s", graph))
            + String.format(Locale.ROOT, "  %8s  %6s  %9s  %16s  %s", cells))
        .stripTrailing();
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%-20s  %-14s  %-16s  %8s  %6s  %6s  %13s  %-6s  %s", cells)
        .stripTrailing();
  }
}
