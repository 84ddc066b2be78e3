package io.dicut.app.report;

import io.dicut.avro.RunResult;
import io.dicut.rows.internal.text.Text;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Summarises a backtest: the range of its estimates, its crossings of the threshold, and its
 * warnings.
 */
public final class FigureSummary {
  private static final int MOST_CROSSINGS = 50;
  private static final int MOST_GRAPHS = 20;

  private final Map<String, DoubleSummaryStatistics> ranges = new TreeMap<>();
  private final Set<String> decided = new HashSet<>();
  private final List<String> crossings = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private long crossingCount;
  private long unsure;

  public void add(RunResult result) {
    if (result.getEdges() == 0) {
      return;
    }
    String graph = result.getGraph() == null ? "" : " in " + Text.quote(result.getGraph());
    ranges
        .computeIfAbsent(graph, unused -> new DoubleSummaryStatistics())
        .accept(result.getEstimate());
    warnings.addAll(result.getWarnings());
    String side = Objects.requireNonNullElse(result.getThresholdSide(), "");
    unsure += side.equals("unsure") ? 1 : 0;
    boolean first = (side.equals("above") || side.equals("below")) && decided.add(graph);
    if ((result.getThresholdCrossed() != null || (first && side.equals("above")))
        && crossingCount++ < MOST_CROSSINGS) {
      crossings.add(
          "  %s%s: %s, at %s%s"
              .formatted(
                  result.getUntil(),
                  graph,
                  first ? "above from the start" : "went " + side,
                  figure(result.getEstimate()),
                  Summary.drivers(result).map(drivers -> "; " + drivers).orElse("")));
    }
  }

  public List<String> lines(Optional<Double> threshold) {
    List<String> lines = new ArrayList<>();
    ranges.entrySet().stream()
        .limit(MOST_GRAPHS)
        .forEach(range -> lines.add(describe(range.getKey(), range.getValue())));
    threshold.ifPresent(
        level -> {
          lines.add(
              "The threshold of %s was crossed %s%s"
                  .formatted(
                      level,
                      Summary.count(crossingCount, "time"),
                      crossings.isEmpty() ? "." : ":"));
          lines.addAll(crossings);
          if (crossingCount > crossings.size()) {
            lines.add("  and " + (crossingCount - crossings.size()) + " more");
          }
          if (unsure > 0) {
            lines.add("It lay within the bounds at " + Summary.count(unsure, "step") + ".");
          }
        });
    warnings.forEach(warning -> lines.add("Warning: " + Text.printable(warning)));
    return lines;
  }

  private static String describe(String graph, DoubleSummaryStatistics range) {
    return "The figure%s ran from %s to %s, with a mean of %s."
        .formatted(
            graph, figure(range.getMin()), figure(range.getMax()), figure(range.getAverage()));
  }

  private static String figure(double value) {
    return Summary.figure(value, RoundingMode.HALF_EVEN);
  }
}
