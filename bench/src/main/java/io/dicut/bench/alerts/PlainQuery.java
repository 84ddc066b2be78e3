package io.dicut.bench.alerts;

import io.dicut.engine.internal.alerts.AlertRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one would write in SQL: the top vertex of each span, against a level that is learnt as the
 * alerts' are.
 */
enum PlainQuery {
  NET_FLOW,
  COUNTERPARTIES;

  private static final int PERIODS = 4;

  Map<String, Double> scores(List<Row> span) {
    Map<String, Double> scores = new HashMap<>();
    Set<Set<String>> pairs = new HashSet<>();
    for (Row row : span) {
      if (this == NET_FLOW || pairs.add(Set.of(row.source(), row.target()))) {
        scores.merge(row.source(), this == NET_FLOW ? -row.weight() : 1, Double::sum);
        scores.merge(row.target(), this == NET_FLOW ? row.weight() : 1, Double::sum);
      }
    }
    scores.replaceAll((vertex, score) -> Math.abs(score));
    return scores;
  }

  /**
   * Returns the vertex that each span alerts on, or an empty name. One alert in 24 spans is
   * allowed.
   */
  List<String> alerts(List<List<Row>> spans) {
    List<Double> peaks = new ArrayList<>();
    List<String> alerts = new ArrayList<>();
    for (List<Row> span : spans) {
      Map.Entry<String, Double> top =
          scores(span).entrySet().stream()
              .max(Map.Entry.comparingByValue())
              .orElse(Map.entry("", 0.0));
      List<Double> last =
          peaks.subList(Math.max(0, peaks.size() - PERIODS * AlertRules.SPANS), peaks.size());
      double level =
          last.stream()
              .sorted(Comparator.reverseOrder())
              .skip(Math.max(0, last.size() / AlertRules.SPANS - 1))
              .findFirst()
              .orElse(Double.MAX_VALUE);
      alerts.add(top.getValue() > level ? top.getKey() : "");
      peaks.add(top.getValue());
    }
    return alerts;
  }
}
