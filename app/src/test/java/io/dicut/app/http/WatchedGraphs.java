package io.dicut.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.app.support.Http;
import io.dicut.avro.RunResult;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.InstanceStatus;
import io.dicut.topology.internal.result.LiveAlerts;
import io.dicut.topology.internal.result.Results;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** Real live graphs behind the real server, as {@code watch} shows them, with no broker. */
final class WatchedGraphs implements InstanceStatus, InstanceStatus.Live, AutoCloseable {
  final Http http;
  final Map<String, Lookup> refusals = new HashMap<>();
  volatile long lag;

  private final Settings settings;
  private final History history = new History("payments");
  private final StatusServer server;
  private final HeapBudget budget = HeapBudget.ofHeap(0);
  private final Map<String, LiveGraph> graphs = new HashMap<>();
  private final Map<String, LiveAlerts> alerts = new HashMap<>();
  private long ids;

  WatchedGraphs(boolean grouped) {
    Settings plain =
        Settings.DEFAULTS
            .with(Catalog.HTTP_PORT, "0")
            .with(Catalog.WEIGHT_FIELD, "amount")
            .with(Catalog.THRESHOLD, "0.76");
    settings = grouped ? plain.with(Catalog.GROUP_BY, "currency") : plain;
    server = StatusServer.bind(settings, history);
    server.show(this);
    http = new Http(URI.create(server.address().orElseThrow()));
  }

  synchronized long pay(String graph, String payer, String payee, double amount) {
    NamedEdge edge = new NamedEdge();
    edge.setSource(payer.getBytes(UTF_8), 0, payer.getBytes(UTF_8).length);
    edge.setTarget(payee.getBytes(UTF_8), 0, payee.getBytes(UTF_8).length);
    edge.setWeight(amount);
    graphs.computeIfAbsent(graph, unused -> new LiveGraph(0.005, 100_000, budget)).put(++ids, edge);
    return ids;
  }

  synchronized void reverse(String graph, long payment) {
    graphs.get(graph).remove(payment);
  }

  /** Writes the graph's result as of so many seconds ago. */
  synchronized RunResult publish(String graph, long secondsAgo) {
    RunResult result = begin(graph, secondsAgo);
    graphs.get(graph).settle();
    alerts
        .computeIfAbsent(graph, unused -> new LiveAlerts(settings))
        .complete(result, graphs.get(graph));
    history.add(result);
    return result;
  }

  synchronized void fail(String graph, String error) {
    RunResult result = begin(graph, 0);
    Results.fail(result, error, true);
    history.add(result);
  }

  private RunResult begin(String graph, long secondsAgo) {
    // Padded, since the id orders results of one millisecond.
    RunResult result =
        Results.of("%09d".formatted(++ids), Map.of(), Instant.now(), List.of(), Instant.now());
    result.setFinishedAt(Instant.now().minusSeconds(secondsAgo));
    result.setTopic("payments");
    result.setGraph(settings.isGiven(Catalog.GROUP_BY) ? graph : null);
    return result;
  }

  @Override
  public synchronized Lookup lookUp(String graph, String name) {
    return Optional.ofNullable(graphs.get(graph))
        .flatMap(live -> live.lookUp(name, 10, 1000))
        .<Lookup>map(Lookup.Found::new)
        .orElse(refusals.getOrDefault(graph, new Lookup.Unknown()));
  }

  @Override
  public OptionalLong lag() {
    return OptionalLong.of(lag);
  }

  @Override
  public Optional<Live> live() {
    return Optional.of(this);
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public Optional<String> obstacle() {
    return Optional.empty();
  }

  @Override
  public Optional<DicutException> failure() {
    return Optional.empty();
  }

  @Override
  public Map<String, Map<MetricName, ? extends Metric>> metrics() {
    return Map.of();
  }

  @Override
  public void close() {
    server.close();
  }
}
