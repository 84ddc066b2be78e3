package io.dicut.engine.internal.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.store.Encoded;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.internal.live.Flow;
import io.dicut.sketch.internal.pass.Fingerprints;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One graph's levels, its open alerts and its unreported events, kept equal to the store. */
final class AlertBook {
  /** The most alerts that one graph may have open. */
  static final int MOST_OPEN = 100;

  private static final byte VERSION = 1;

  // These keep a result, and a value of the store, far below Kafka's megabyte.
  private static final int EVENTS_IN_A_REPORT = 8;
  private static final int CHARACTERS_ON_A_SIDE = 6000;

  final Levels levels;

  private final Store store;
  private final byte[] graph;
  private final Map<String, OpenAlert> open = new LinkedHashMap<>();
  private final Deque<AlertEvent> unreported = new ArrayDeque<>();
  private final Map<String, Encoded.@Nullable Writer> unsaved = new LinkedHashMap<>();
  private long count;

  AlertBook(AlertRules rules, Store store, byte[] graph) {
    this.store = store;
    this.graph = graph;
    byte[] stored = store.get(StoreKeys.of(StoreKeys.LEVELS, graph));
    levels =
        stored == null
            ? new Levels(rules)
            : Encoded.read(stored, VERSION, (in, version) -> read(in, rules));
  }

  List<OpenAlert> open() {
    return List.copyOf(open.values());
  }

  Optional<OpenAlert> find(Predicate<OpenAlert> wanted) {
    return open.values().stream().filter(wanted).findFirst();
  }

  boolean isFull() {
    return open.size() >= MOST_OPEN;
  }

  boolean hasUnreported() {
    return !unreported.isEmpty();
  }

  OpenAlert fire(AlertKind kind, long now, double score, double level, Flow flow, double change) {
    long hash =
        Fingerprints.ofPair(
            Fingerprints.ofPair(Fingerprints.ofName(graph, 0, graph.length), now), ++count);
    Flow shown =
        new Flow(
            shortened(flow.sources()),
            shortened(flow.sinks()),
            flow.sourceCount(),
            flow.sinkCount(),
            flow.edges(),
            flow.weight());
    OpenAlert alert =
        new OpenAlert(
            new AlertEvent(
                kind.label() + "-" + HexFormat.of().toHexDigits(hash),
                true,
                kind,
                now,
                now,
                score,
                level,
                shown,
                change));
    open.put(alert.fired.id(), alert);
    update(alert);
    report(alert.fired);
    return alert;
  }

  void update(OpenAlert alert) {
    unsaved.put(alert.fired.id(), alert::writeTo);
  }

  void resolve(OpenAlert alert, long now, double score) {
    open.remove(alert.fired.id());
    unsaved.put(alert.fired.id(), null);
    report(alert.fired.resolved(now, score));
  }

  /** Returns the events for one report. */
  List<AlertEvent> takeEvents(boolean all) {
    List<AlertEvent> events = new ArrayList<>();
    while ((all || events.size() < EVENTS_IN_A_REPORT) && !unreported.isEmpty()) {
      events.add(unreported.element());
      unsaved.put(nameOf(unreported.remove()), null);
    }
    return events;
  }

  /** Returns the alerts that are open for one who has read every report. */
  List<AlertEvent> openAsReported() {
    Map<String, AlertEvent> reported = new LinkedHashMap<>();
    open.forEach((id, alert) -> reported.put(id, alert.fired));
    unreported.stream()
        .filter(event -> !event.isFiring())
        .forEach(event -> reported.put(event.id(), event.asFired()));
    unreported.stream().filter(AlertEvent::isFiring).forEach(event -> reported.remove(event.id()));
    return List.copyOf(reported.values());
  }

  boolean isEmpty() {
    return open.isEmpty() && unreported.isEmpty();
  }

  boolean hasUnsaved() {
    return !unsaved.isEmpty() || levels.isDirty;
  }

  void save() {
    if (!hasUnsaved()) {
      return;
    }
    unsaved.forEach(
        (name, value) ->
            store.put(keyOf(name), value == null ? null : Encoded.write(VERSION, value)));
    unsaved.clear();
    levels.isDirty = false;
    store.put(
        StoreKeys.of(StoreKeys.LEVELS, graph),
        Encoded.write(
            VERSION,
            out -> {
              out.writeLong(count);
              for (Collection<String> names :
                  List.of(open.keySet(), unreported.stream().map(AlertBook::nameOf).toList())) {
                out.writeInt(names.size());
                for (String name : names) {
                  out.writeUTF(name);
                }
              }
              levels.writeTo(out);
            }));
  }

  private Levels read(DataInputStream in, AlertRules rules) throws IOException {
    count = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      String id = in.readUTF();
      Optional.ofNullable(store.get(keyOf(id)))
          .ifPresent(
              bytes ->
                  open.put(
                      id,
                      Encoded.read(
                          bytes, VERSION, (fields, version) -> OpenAlert.readFrom(fields))));
    }
    for (int left = in.readInt(); left > 0; left--) {
      Optional.ofNullable(store.get(keyOf(in.readUTF())))
          .ifPresent(
              bytes ->
                  unreported.add(
                      Encoded.read(
                          bytes, VERSION, (fields, version) -> AlertEvent.readFrom(fields))));
    }
    return Levels.readFrom(in, rules);
  }

  private void report(AlertEvent event) {
    unreported.add(event);
    unsaved.put(nameOf(event), event::writeTo);
  }

  private static String nameOf(AlertEvent event) {
    return event.id() + (event.isFiring() ? "+" : "-");
  }

  private byte[] keyOf(String name) {
    return StoreKeys.within(StoreKeys.ALERT, graph, name.getBytes(UTF_8));
  }

  /** Keeps the heaviest parties whose names fit, and at least one. */
  private static List<Flow.Party> shortened(List<Flow.Party> parties) {
    int kept = 0;
    for (int left = CHARACTERS_ON_A_SIDE; kept < parties.size() && left > 0; kept++) {
      left -= parties.get(kept).name().length();
    }
    return parties.subList(0, kept);
  }
}
