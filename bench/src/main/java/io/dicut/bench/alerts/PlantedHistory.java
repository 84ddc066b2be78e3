package io.dicut.bench.alerts;

import io.dicut.engine.internal.alerts.AlertEvent;
import io.dicut.engine.internal.alerts.AlertRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Plays one history without plants, and then once for each plant, so that no plant teaches the
 * levels.
 */
public final class PlantedHistory {
  public static final String HEADING =
      "| History | Bursts | Largest net flow | Most counterparties | Bursts by shape |\n|---|---|---|---|---|";

  private final long span;
  private final long first;
  private final List<List<Row>> spans = new ArrayList<>();
  private final List<Integer> alerting = new ArrayList<>();

  public PlantedHistory(List<Row> rows, long span) {
    this.span = span;
    first = Math.floorDiv(rows.get(0).time(), span) * span;
    for (Row row : rows) {
      while (spans.size() <= (row.time() - first) / span) {
        spans.add(new ArrayList<>());
      }
      spans.get(spans.size() - 1).add(row);
    }
  }

  /**
   * Returns a row of the table: each method's share of plants named, and its alerts in a window
   * with no plant.
   */
  public String measure(String name, int plantsOfAShape) {
    double unplanted = play(spans, true).size();
    if (alerting.isEmpty()) {
      return "| " + name + " | too short to learn from | | | |";
    }
    double windows = (double) alerting.size() / AlertRules.SPANS;
    Random random = new Random(1);
    Map<Shape, Integer> named = new EnumMap<>(Shape.class);
    Map<PlainQuery, Integer> namedByQuery = new EnumMap<>(PlainQuery.class);
    for (Shape shape : Shape.values()) {
      for (int trial = 0; trial < plantsOfAShape; trial++) {
        int at = alerting.get(random.nextInt(alerting.size()));
        long from = first + at * span;
        Shape.Plant plant =
            shape.plant(
                spans.subList(Math.max(0, at - AlertRules.SPANS), at + 1).stream()
                    .flatMap(List::stream)
                    .toList(),
                from,
                span,
                random);
        List<List<Row>> planted = new ArrayList<>(spans.subList(0, at));
        planted.add(
            Stream.concat(spans.get(at).stream(), plant.rows().stream())
                .sorted(Comparator.comparingLong(Row::time))
                .toList());
        named.merge(
            shape,
            play(planted, false).stream()
                    .anyMatch(alert -> alert.at() >= from && plant.isNamedBy(alert))
                ? 1
                : 0,
            Integer::sum);
        for (PlainQuery query : PlainQuery.values()) {
          namedByQuery.merge(
              query, plant.names().contains(query.alerts(planted).get(at)) ? 1 : 0, Integer::sum);
        }
      }
    }
    double plants = (double) plantsOfAShape * Shape.values().length;
    Stream<String> queries =
        Stream.of(PlainQuery.values())
            .map(
                query -> {
                  List<String> alerts = query.alerts(spans);
                  return cell(
                      namedByQuery.getOrDefault(query, 0) / plants,
                      alerting.stream().filter(at -> !alerts.get(at).isEmpty()).count() / windows);
                });
    return "| %s | %s | %s | %s |"
        .formatted(
            name,
            cell(
                named.values().stream().mapToInt(count -> count).sum() / plants,
                unplanted / windows),
            queries.collect(Collectors.joining(" | ")),
            named.values());
  }

  private List<AlertEvent> play(List<List<Row>> played, boolean notesSpans) {
    try (Played engine = new Played(span, "")) {
      for (int at = 0; at < played.size(); at++) {
        if (notesSpans && engine.canAlert) {
          alerting.add(at);
        }
        played.get(at).forEach(engine::add);
        engine.report(first + (at + 1) * span - 1);
      }
      return engine.fired;
    }
  }

  private static String cell(double share, double alerts) {
    return String.format(Locale.ROOT, "%.2f, %.1f", share, alerts);
  }
}
