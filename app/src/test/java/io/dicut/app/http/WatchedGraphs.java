package io.dicut.app.http;

import io.dicut.app.support.Http;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.graphs.Capacity;
import io.dicut.engine.internal.graphs.Engine;
import io.dicut.engine.internal.graphs.EngineOutput;
import io.dicut.engine.internal.graphs.EngineRules;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.engine.internal.graphs.Overflow;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.ScratchStore;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.InstanceStatus;
import io.dicut.topology.internal.result.LiveResults;
import io.dicut.topology.internal.result.Results;
import java.net.URI;
import java.nio.ByteBuffer;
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
  private final HeapBudget heap = HeapBudget.ofHeap(0);
  private final Map<String, Engine> graphs = new HashMap<>();
  private final ByteBuffer entry = ByteBuffer.allocate(RowEntry.LONGEST);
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
    edge.set(payer, payee, amount);
    apply(graph, RowEntry.PUT, ++ids, edge);
    return ids;
  }

  synchronized void reverse(String graph, long payment) {
    apply(graph, RowEntry.REMOVE, payment, null);
  }

  /** Each graph has an engine of its own, so that a test can publish it alone. */
  private void apply(String graph, byte kind, long id, NamedEdge edge) {
    RowEntry.write(entry.clear(), kind, 0, id, 0, RowChange.NO_GROUP, edge);
    EngineRules rules =
        LiveSettings.rules(settings.without(Catalog.GROUP_BY), ExcludedVertices.NONE);
    Engine engine =
        graphs.computeIfAbsent(
            graph,
            unused -> new Engine(rules, new Capacity(heap, 1), new ScratchStore(heap), 0, false));
    engine.catchUp(1);
    engine.apply(entry, 0, entry.position());
  }

  /** Writes the graph's result as of so many seconds ago. */
  synchronized RunResult publish(String graph, long secondsAgo) {
    RunResult result = begin(graph, secondsAgo);
    Engine engine = graphs.get(graph);
    engine.finishRepairs(100_000_000);
    engine.touchAll();
    engine.publish(
        Integer.MAX_VALUE,
        1,
        new EngineOutput() {
          @Override
          public void side(String name, byte[] vertex, SideSink.Side side) {}

          @Override
          public void report(GraphReport report) {
            new LiveResults(settings).complete(result, report);
          }

          @Override
          public void overflow(String name, Overflow overflow) {
            throw new AssertionError(overflow);
          }
        });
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
  public synchronized List<byte[]> names(String graph, int most) {
    return Optional.ofNullable(graphs.get(graph))
        .flatMap(engine -> engine.cutOf(""))
        .map(live -> live.names(most))
        .orElse(List.of());
  }

  @Override
  public synchronized Lookup lookUp(String graph, String name, int shown) {
    return Optional.ofNullable(graphs.get(graph))
        .flatMap(engine -> engine.cutOf(""))
        .flatMap(live -> live.lookUp(name, shown, 1000))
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
