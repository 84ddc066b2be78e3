package io.dicut.topology.internal.result;

import io.dicut.avro.Alert;
import io.dicut.avro.AlertVertex;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.alerts.AlertEvent;
import io.dicut.engine.internal.alerts.AlertStatus;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.internal.live.Flow;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the engine's alerts as records. */
public final class Alerts {
  public static final String FIRING = "firing";
  public static final String RESOLVED = "resolved";

  private static final int LONGEST_LEADER = 200;

  private final @Nullable String topic;
  private final AlertText text;

  Alerts(Settings settings) {
    topic = settings.find(Catalog.TOPIC).orElse(null);
    text =
        new AlertText(
            LiveSettings.alertRules(settings).span(), settings.isGiven(Catalog.WEIGHT_FIELD));
  }

  public static boolean isFiring(Alert alert) {
    return FIRING.equals(alert.getStatus());
  }

  /** Returns the record that ends an open alert. */
  public static Alert resolved(Alert open, Instant at, double score, String why) {
    return Alert.newBuilder(open)
        .setStatus(RESOLVED)
        .setAt(at)
        .setScore(score)
        .setText(AlertText.resolved(open.getText(), why))
        .build();
  }

  static Alert withoutVertices(Alert alert) {
    return Alert.newBuilder(alert).setSources(List.of()).setSinks(List.of()).build();
  }

  static String leader(String name) {
    return Text.shorten(name, LONGEST_LEADER);
  }

  void report(AlertStatus status, RunResult result) {
    result.setAlerts(
        status.events().stream().map(event -> record(event, result.getGraph(), true)).toList());
    result.setOpenAlerts(
        status.open().stream().map(event -> record(event, result.getGraph(), false)).toList());
    Map<String, Double> levels = new LinkedHashMap<>();
    status.levels().forEach((kind, level) -> levels.put(kind.label(), level));
    result.setAlertLevels(levels);
    result.setSpansToLearn(status.spansToLearn());
    result.setScoring(status.isScoring());
  }

  private Alert record(AlertEvent event, @Nullable String graph, boolean withVertices) {
    Flow flow = event.flow();
    String sentence = text.of(event);
    return new Alert(
        event.id(),
        event.isFiring() ? FIRING : RESOLVED,
        event.kind().label(),
        topic,
        graph,
        Instant.ofEpochMilli(event.at()),
        Instant.ofEpochMilli(event.firedAt()),
        event.score(),
        event.level(),
        event.leader().map(party -> leader(party.name())).orElse(null),
        withVertices ? vertices(flow.sources()) : List.of(),
        withVertices ? vertices(flow.sinks()) : List.of(),
        flow.sourceCount(),
        flow.sinkCount(),
        flow.edges(),
        flow.weight(),
        event.isFiring() ? sentence : AlertText.resolved(sentence, ""));
  }

  private static List<AlertVertex> vertices(List<Flow.Party> parties) {
    return parties.stream()
        .map(
            party ->
                new AlertVertex(
                    party.name(),
                    party.weight(),
                    party.edges(),
                    party.olderPeers(),
                    party.olderWeight()))
        .toList();
  }
}
