package io.dicut.app.report;

import io.dicut.avro.Alert;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.alerts.AlertRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.topology.internal.result.Alerts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Ends a backtest: the alerts that would have fired, how often, and the levels that were learnt.
 */
public final class AlertSummary {
  private static final int MOST_ALERTS = 50;
  private static final MathContext UPWARD = new MathContext(3, RoundingMode.CEILING);

  private final List<String> listed = new ArrayList<>();
  private final Map<String, Map<String, Double>> levelsByGraph = new HashMap<>();
  private final Set<String> learning = new HashSet<>();
  private long count;

  public void add(RunResult result) {
    String graph = Objects.requireNonNullElse(result.getGraph(), "");
    for (Alert alert : result.getAlerts()) {
      if (Alerts.isFiring(alert) && count++ < MOST_ALERTS) {
        listed.add(
            "  %s  %s%s: %s"
                .formatted(
                    alert.getAt().truncatedTo(ChronoUnit.SECONDS),
                    alert.getKind(),
                    graph.isEmpty() ? "" : " in " + Text.quote(graph),
                    alert.getText()));
      }
    }
    if (result.getSpansToLearn() > 0) {
      learning.add(graph);
    } else {
      learning.remove(graph);
      levelsByGraph.put(graph, result.getAlertLevels());
    }
  }

  /** Returns the lines for a history of that length. */
  public List<String> lines(Duration played) {
    List<String> lines = new ArrayList<>();
    double perDay = (double) count * Duration.ofDays(1).toMillis() / played.toMillis();
    lines.add(
        count == 0
            ? "No alert would have fired."
            : "%s would have fired, or %s a day:"
                .formatted(Summary.count(count, "alert"), plain(perDay, new MathContext(2))));
    lines.addAll(listed);
    if (count > listed.size()) {
      lines.add("  and " + (count - listed.size()) + " more, which --json lists");
    }
    if (!learning.isEmpty()) {
      lines.add(
          (levelsByGraph.isEmpty()
                  ? "No level was learnt"
                  : Summary.count(learning.size(), "graph") + " learnt no levels")
              + ": that takes rows in half of a window, and then "
              + AlertRules.SPANS
              + " spans more.");
    }
    Map<String, Double> highest = new TreeMap<>();
    levelsByGraph
        .values()
        .forEach(levels -> levels.forEach((kind, level) -> highest.merge(kind, level, Math::max)));
    // A shift that has never been large enough to score has no level to give.
    highest.values().removeIf(level -> level == 0);
    if (!highest.isEmpty()) {
      lines.add(
          (levelsByGraph.size() > 1
                  ? "To start watch with the highest level of any graph:"
                  : "To start watch with these levels:")
              + highest.entrySet().stream()
                  .map(
                      level ->
                          " --alert-level "
                              + level.getKey()
                              + "="
                              + plain(level.getValue(), UPWARD))
                  .collect(Collectors.joining()));
    }
    return lines;
  }

  private static String plain(double value, MathContext digits) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(digits).stripTrailingZeros();
    return value < 1e15 ? rounded.toPlainString() : rounded.toString().replace("+", "");
  }
}
