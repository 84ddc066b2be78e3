package io.dicut.app.report;

import io.dicut.avro.LeadingVertex;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.Regime;
import io.dicut.sketch.StopReason;
import io.dicut.topology.internal.result.LiveResults;
import io.dicut.topology.internal.result.Results;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A completed result in a few sentences, for the terminal and the page. */
public final class Summary {
  private static final int LEADERS_SHOWN = 3;
  private static final int LONGEST_NAME = 40;
  private static final double WIDE = 0.03;

  private Summary() {}

  /** Returns what was found and how sure it is. */
  public static List<String> findings(RunResult result) {
    if (result.getEdges() == 0 && result.getEdgesExact()) {
      return Stream.concat(
              Stream.of("Max-DICUT estimate: 0. The graph has no edges."), window(result).stream())
          .toList();
    }
    List<String> lines = new ArrayList<>();
    if (result.getThresholdSide() != null) {
      lines.add(side(result.getThresholdSide()));
    }
    lines.add("Max-DICUT estimate: " + figure(result.getEstimate(), RoundingMode.HALF_EVEN));
    String edges = (result.getEdgesExact() ? "" : "about ") + count(result.getEdges(), "edge");
    if (result.getTotalWeight() != null) {
      edges =
          "the weight of "
              + edges
              + " ("
              + (isCertain(result) ? "" : "about ")
              + amount(result.getTotalWeight())
              + " in all)";
    }
    if (result.getLower() == null || result.getUpper() == null) {
      lines.add("This is the paper's output on " + edges + ". Its constants here prove no bounds.");
    } else {
      lines.add(
          format(
              "The best cut found has %.1f%% of %s running from its sources to its sinks.",
              100 * result.getEstimate(), edges));
      lines.add(bounds(result));
    }
    lines.add(method(result));
    window(result).ifPresent(lines::add);
    if (result.getStopReason() != null) {
      lines.add(stop(result));
    }
    if (!isCertain(result)
        && result.getUpper() != null
        && result.getLower() != null
        && result.getUpper() - result.getLower() > WIDE) {
      lines.add(
          "With a few more passes, --algorithm sweep gives the cut itself and certain bounds, often within 0.01.");
    }
    if (result.getSwitched() != null && !isLive(result)) {
      lines.add(
          "The cut is published; "
              + format("%,d", result.getSwitched())
              + " of its vertices changed side.");
    }
    if (result.getMoved()) {
      lines.add(
          format(
              "It has moved from %.4f, by %s.",
              result.getPreviousEstimate(),
              isLive(result) ? "--move or more" : "more than sampling error"));
    }
    if (result.getThresholdCrossed() != null) {
      lines.add(
          "The estimate has crossed the threshold, going "
              + result.getThresholdCrossed()
              + ("unsure".equals(result.getThresholdSide()) ? ", which may be noise." : "."));
    }
    return lines;
  }

  /** Returns one line of JSON, or else the findings, the leading vertices and the warnings. */
  public static List<String> lines(RunResult result, boolean json) {
    if (json) {
      return List.of(Results.json(result));
    }
    List<String> lines = new ArrayList<>(findings(result));
    if (!result.getLeadingSources().isEmpty()) {
      lines.add("Leading sources: " + leaders(result.getLeadingSources()));
    }
    if (!result.getLeadingSinks().isEmpty()) {
      lines.add("Leading sinks: " + leaders(result.getLeadingSinks()));
    }
    result.getWarnings().forEach(warning -> lines.add("Warning: " + Text.printable(warning)));
    return lines;
  }

  private static String side(String side) {
    return side.equals("unsure")
        ? "Unsure: the threshold lies within the bounds."
        : (side.equals("above") ? "Above" : "Below") + " the threshold.";
  }

  private static Optional<String> window(RunResult result) {
    String since = result.getSince() == null ? "" : " from " + result.getSince();
    String until = result.getUntil() == null ? "" : " until " + result.getUntil();
    return Optional.of(since + until)
        .filter(times -> !times.isEmpty())
        .map(times -> "The window holds the records stamped" + times + ".");
  }

  /** Names the vertices with the largest part in a live result's move, if it has any. */
  static Optional<String> drivers(RunResult result) {
    if (result.getDrivers().isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        result.getDrivers().stream()
            .limit(LEADERS_SHOWN)
            .map(driver -> format("%s %+.4f", name(driver.getName()), driver.getChange()))
            .collect(Collectors.joining(", ", "driven by ", "")));
  }

  static String amount(double weight) {
    return format(weight == 0 || (weight >= 1 && weight < 1e15) ? "%,.2f" : "%.4g", weight)
        .replaceFirst("\\.00$", "");
  }

  private static String bounds(RunResult result) {
    if (result.getLower().equals(result.getUpper()) && isCertain(result)) {
      return "That is the optimum: no cut does better.";
    }

    String range = "The optimum lies " + between(result.getLower(), result.getUpper());
    String percent =
        BigDecimal.valueOf(result.getConfidence())
            .movePointRight(2)
            .stripTrailingZeros()
            .toPlainString();
    return isCertain(result) && result.getEdgesExact()
        ? range + ", for certain."
        : range + ", with " + percent + "% confidence.";
  }

  private static String method(RunResult result) {
    if (isLive(result)) {
      return format("The live cut holds every edge, between %,d vertices.", result.getVertices());
    }
    String kept =
        isWhole(result)
            ? "The whole graph fitted the budget"
            : isCertain(result)
                ? format("Every edge was read, between %,d vertices", result.getVertices())
                : "The sketch kept " + count(result.getStoredEdges(), "edge");
    return format(
        "%s (%s regime, %s, %d passes, seed %d).",
        kept, result.getRegime(), result.getAlgorithm(), result.getPasses(), result.getSeed());
  }

  private static String leaders(List<LeadingVertex> leaders) {
    return leaders.stream()
        .limit(LEADERS_SHOWN)
        .map(
            leader ->
                format(
                    "%s (%s out, %s in)",
                    name(leader.getName()),
                    total(leader.getOutWeight(), leader.getOutDegree()),
                    total(leader.getInWeight(), leader.getInDegree())))
        .collect(Collectors.joining(", "));
  }

  /** Describes a sweep's bounds so far. */
  public static String afterPass(int pass, double lower, double upper) {
    return "After pass " + pass + " the optimum lies " + between(lower, upper);
  }

  /** Rounds outward, so that the printed interval holds whenever the real one does. */
  private static String between(double lower, double upper) {
    return "between "
        + figure(lower, RoundingMode.FLOOR)
        + " and "
        + figure(upper, RoundingMode.CEILING);
  }

  private static String name(String vertex) {
    return Text.printable(Text.shorten(vertex, LONGEST_NAME));
  }

  private static String total(@Nullable Double weight, long edges) {
    return weight == null ? format("%,d", edges) : amount(weight);
  }

  private static String stop(RunResult result) {
    if (StopReason.GAP.label().equals(result.getStopReason())) {
      return "The sweep stopped because its bounds are within --gap.";
    }
    String why =
        StopReason.MAX_PASSES.label().equals(result.getStopReason())
            ? "The sweep stopped at --max-passes."
            : "The sweep stopped because neither bound was moving.";
    return result.getLower() < 0.5
        ? why
            + " Its upper bound is never below 1/2, so the cut may be nearer the optimum than that shows."
        : why;
  }

  private static boolean isCertain(RunResult result) {
    return isWhole(result) || isLive(result) || Regime.SWEPT.label().equals(result.getRegime());
  }

  private static boolean isLive(RunResult result) {
    return LiveResults.REGIME.equals(result.getRegime());
  }

  private static boolean isWhole(RunResult result) {
    return Regime.WHOLE.label().equals(result.getRegime());
  }

  static String figure(double value, RoundingMode rounding) {
    return BigDecimal.valueOf(value).setScale(4, rounding).toPlainString();
  }

  public static String count(long count, String noun) {
    return format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
