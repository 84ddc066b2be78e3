package io.dicut.app.report;

import io.dicut.avro.RunResult;
import io.dicut.rows.internal.text.Text;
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
                  + "regime,algorithm,seed,rejects,moved,thresholdCrossed,warnings,error,thresholdSide,vertices,totalWeight,since,until,switched");
    };
  }

  public String line(RunResult result) {
    return switch (this) {
      case TABLE -> tableRow(result);
      case JSON -> Results.json(result);
      case CSV -> csvRow(result);
    };
  }

  private static String tableRow(RunResult result) {
    List<String> notes = new ArrayList<>();
    if (result.getError() != null) {
      notes.add("failed: " + result.getError());
    }
    if (result.getThresholdSide() != null) {
      notes.add("threshold: " + result.getThresholdSide());
    }
    if (result.getMoved()) {
      notes.add("moved");
    }
    if (result.getThresholdCrossed() != null) {
      notes.add("crossed the threshold going " + result.getThresholdCrossed());
    }
    if (!result.getWarnings().isEmpty()) {
      notes.add(Summary.count(result.getWarnings().size(), "warning"));
    }
    Long edges = result.getEdges();
    return Text.printable(
        row(
            result.getFinishedAt().truncatedTo(ChronoUnit.SECONDS),
            result.getRunId(),
            Objects.toString(result.getTopic(), "-"),
            figure(result.getEstimate(), RoundingMode.HALF_EVEN),
            figure(result.getLower(), RoundingMode.FLOOR),
            figure(result.getUpper(), RoundingMode.CEILING),
            edges == null ? "-" : (result.getEdgesExact() ? "" : "~") + edges,
            Objects.toString(result.getRegime(), "-"),
            String.join("; ", notes)));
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
            result.getSwitched())
        .map(cell -> cell instanceof String text ? Csv.text(text) : Objects.toString(cell, ""))
        .collect(Collectors.joining(","));
  }

  private static String figure(@Nullable Double value, RoundingMode rounding) {
    return value == null ? "-" : Summary.figure(value, rounding);
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%-20s  %-14s  %-16s  %8s  %6s  %6s  %13s  %-6s  %s", cells)
        .stripTrailing();
  }
}
