package io.dicut.topology.internal.result;

import io.dicut.avro.Alert;
import io.dicut.avro.AlertVertex;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.alerts.AlertKind;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fires and resolves the threshold alert of repeated runs. Each result hands what is open to the
 * next.
 */
public final class ThresholdAlerts {
  private ThresholdAlerts() {}

  /** Sets the alerts of a completed result, from the last comparable one of {@code earlier}. */
  public static void update(RunResult result, List<RunResult> earlier, Settings settings) {
    List<Alert> open =
        new ArrayList<>(
            earlier.stream()
                .filter(old -> Results.isCompleted(old) && RunAlerts.areComparable(old, result))
                .reduce((older, newer) -> newer)
                .map(RunResult::getOpenAlerts)
                .orElse(List.of()));
    List<Alert> events = new ArrayList<>();
    Double threshold = settings.find(Catalog.THRESHOLD).orElse(null);
    if (!open.isEmpty()) {
      boolean isSame = threshold != null && threshold == open.get(0).getLevel();
      if (!isSame
          || (result.getUpper() != null
              && result.getUpper() < open.get(0).getLevel() - settings.get(Catalog.MOVE))) {
        events.add(
            Alerts.resolved(
                open.remove(0),
                result.getFinishedAt(),
                result.getEstimate(),
                isSame ? "" : "the threshold has changed"));
      }
    }
    if (open.isEmpty()
        && threshold != null
        && "above".equals(result.getThresholdSide())
        && result.getEdges() >= settings.get(Catalog.ALERT_MIN_EDGES)) {
      Alert fired = fire(result, threshold);
      events.add(fired);
      open.add(Alerts.withoutVertices(fired));
    }
    result.setAlerts(events);
    result.setOpenAlerts(open);
  }

  /** A run does not know which rows are recent, so the alert names the cut's leading vertices. */
  private static Alert fire(RunResult result, double threshold) {
    List<AlertVertex> sources =
        result.getLeadingSources().stream()
            .map(leader -> vertex(leader.getName(), leader.getOutWeight(), leader.getOutDegree()))
            .toList();
    List<AlertVertex> sinks =
        result.getLeadingSinks().stream()
            .map(leader -> vertex(leader.getName(), leader.getInWeight(), leader.getInDegree()))
            .toList();
    Optional<String> leader =
        Stream.concat(sources.stream(), sinks.stream())
            .max(Comparator.comparingDouble(AlertVertex::getWeight))
            .map(AlertVertex::getName);
    String kind = AlertKind.THRESHOLD.label();
    return new Alert(
        kind + "-" + result.getRunId(),
        Alerts.FIRING,
        kind,
        result.getTopic(),
        null,
        result.getFinishedAt(),
        result.getFinishedAt(),
        result.getEstimate(),
        threshold,
        leader.map(Alerts::leader).orElse(null),
        sources,
        sinks,
        (long) sources.size(),
        (long) sinks.size(),
        result.getEdges(),
        Objects.requireNonNullElse(result.getTotalWeight(), (double) result.getEdges()),
        AlertText.threshold(result.getEstimate(), threshold)
            + leader
                .map(name -> " Its heaviest vertex is " + AlertText.name(name) + ".")
                .orElse(""));
  }

  private static AlertVertex vertex(String name, @Nullable Double weight, long edges) {
    return new AlertVertex(name, weight == null ? edges : weight, edges, null, null);
  }
}
