package io.dicut.engine.internal.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.engine.internal.alerts.AlertEvent;
import io.dicut.engine.internal.alerts.AlertKind;
import io.dicut.engine.internal.alerts.AlertRules;
import io.dicut.engine.internal.intake.Intake;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.engine.internal.store.ScratchStore;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Ranks;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An engine on a store that outlives restarts, with all that it has published. */
final class DrivenEngine implements EngineOutput, AutoCloseable {
  final Map<String, GraphReport> reports = new HashMap<>();
  final Map<String, Overflow> overflows = new HashMap<>();
  final Map<String, SideSink.Side> sides = new HashMap<>();
  final ScratchStore store = new ScratchStore(new HeapBudget(Long.MAX_VALUE));

  WindowRule window = WindowRule.NONE;
  EngineRules.Excluded excluded = EngineRules.Excluded.NONE;
  boolean grouped;
  Double threshold;
  double gap = 0.005;
  long maxEdges = Long.MAX_VALUE;
  int maxGraphs = 1000;
  long spareSteps = 10_000_000;
  long span = 100;
  long alertEvery = 2400;
  Map<AlertKind, Double> levels = Map.of();
  final List<AlertEvent> alerts = new ArrayList<>();
  HeapBudget heap = new HeapBudget(1L << 30);
  long now = 1_000_000;
  Engine engine;

  private final ByteBuffer entries = ByteBuffer.allocate(Intake.MOST_BYTES_OF_A_ROW);

  /** Commits, if an engine runs, and opens a new one under the present settings. */
  DrivenEngine start() {
    if (engine != null) {
      engine.save();
      engine.close();
    }
    EngineRules rules =
        new EngineRules(
            window,
            grouped,
            true,
            excluded,
            gap,
            0.01,
            threshold,
            maxEdges,
            new AlertRules(span, alertEvery, levels, 30, 0.01, threshold));
    engine = new Engine(rules, new Capacity(heap, maxGraphs), store, now, true);
    return this;
  }

  void put(String graph, long id, Object source, Object target, double weight) {
    NamedEdge edge = new NamedEdge();
    edge.set(source.toString(), target.toString(), weight);
    apply(row(graph, id).put(edge));
  }

  void remove(String graph, long id) {
    apply(row(graph, id).remove());
  }

  /** Does all the work that there is, publishes, and returns the report of the unnamed graph. */
  GraphReport publish() {
    engine.advanceClock(now);
    int turns = 0;
    while (!engine.catchUp(10) || engine.isRebuilding()) {
      assertThat(turns++).as("turns to catch up").isLessThan(100_000);
    }
    engine.finishRepairs(spareSteps);
    engine.publish(Integer.MAX_VALUE, Integer.MAX_VALUE, this);
    engine.reclaim(1000);
    engine.save();
    return reports.get("");
  }

  int pages() {
    byte[] first = StoreKeys.of(StoreKeys.PAGE, 0);
    return store
        .range(first, StoreKeys.of(StoreKeys.PAGE, Long.MAX_VALUE), Integer.MAX_VALUE)
        .size();
  }

  @Override
  public void side(String graph, byte[] vertex, SideSink.Side side) {
    sides.compute(
        graph + "/" + new String(vertex, UTF_8),
        (key, old) -> side == SideSink.Side.GONE ? null : side);
  }

  @Override
  public void report(GraphReport report) {
    overflows.remove(report.graph());
    reports.put(report.graph(), report);
    alerts.addAll(report.alerts().events());
  }

  @Override
  public void overflow(String graph, Overflow overflow) {
    reports.remove(graph);
    overflows.put(graph, overflow);
  }

  @Override
  public void close() {
    engine.close();
    store.close();
    assertThat(heap.used()).as("heap that was not given back").isZero();
  }

  private RowChange row(String graph, long id) {
    return new RowChange().of(Ranks.mix(id), RowChange.IdKind.LOCAL, graph.getBytes(UTF_8), now);
  }

  private void apply(RowChange row) {
    new Intake(0, window, null, entries.clear()).add(row, now);
    engine.advanceClock(now);
    engine.apply(entries, 0, entries.position());
  }
}
