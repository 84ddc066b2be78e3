package io.dicut.bench.alerts;

import io.dicut.engine.internal.alerts.AlertEvent;
import io.dicut.engine.internal.alerts.AlertRules;
import io.dicut.engine.internal.graphs.Capacity;
import io.dicut.engine.internal.graphs.Engine;
import io.dicut.engine.internal.graphs.EngineOutput;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.engine.internal.graphs.Overflow;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.intake.RowClock;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.ScratchStore;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The engine, driven as a backtest drives it. */
final class Played implements EngineOutput, AutoCloseable {
  final List<AlertEvent> fired = new ArrayList<>();
  final HeapBudget heap = HeapBudget.ofHeap(0);
  boolean canAlert;

  private final ScratchStore store = new ScratchStore(new HeapBudget(Long.MAX_VALUE));
  private final Engine engine;
  private final ByteBuffer batch = ByteBuffer.allocate(2048 + RowEntry.LONGEST);
  private final NamedEdge edge = new NamedEdge();
  private long rows;
  private long now;

  /** The window is 24 spans, and ordinary traffic may alert once in each. */
  Played(long span, String levels) {
    Settings settings =
        Settings.DEFAULTS
            .with(Catalog.WINDOW, AlertRules.SPANS * span / 1000 + "s")
            .with(Catalog.ALERT_EVERY, AlertRules.SPANS * span / 1000 + "s")
            .with(Catalog.TIME_FIELD, "time")
            .with(Catalog.WEIGHT_FIELD, "weight");
    engine =
        new Engine(
            LiveSettings.rules(
                levels.isEmpty() ? settings : settings.with(Catalog.ALERT_LEVEL, levels),
                ExcludedVertices.NONE),
            new Capacity(heap, 1),
            store,
            RowClock.UNSET,
            false);
    engine.catchUp(1);
  }

  void add(Row row) {
    now = row.time();
    edge.set(row.source(), row.target(), row.weight());
    RowEntry.write(batch, RowEntry.PUT, 0, Ranks.mix(++rows), now, RowChange.NO_GROUP, edge);
    if (batch.position() >= 2048) {
      flush();
    }
  }

  /** Publishes a result at a time. */
  void report(long time) {
    now = time;
    flush();
    engine.catchUp(1 << 24);
    engine.finishRepairs(0);
    engine.touchAll();
    engine.publish(Integer.MAX_VALUE, 1, this);
    engine.reclaim(1 << 24);
    engine.save();
  }

  @Override
  public void side(String graph, byte[] vertex, SideSink.Side side) {}

  @Override
  public void report(GraphReport report) {
    report.alerts().events().stream().filter(AlertEvent::isFiring).forEach(fired::add);
    canAlert = report.alerts().isScoring() && report.alerts().spansToLearn() == 0;
  }

  @Override
  public void overflow(String graph, Overflow overflow) {
    throw new IllegalStateException(overflow.cause());
  }

  @Override
  public void close() {
    engine.close();
    store.close();
  }

  private void flush() {
    engine.play(batch, 0, batch.position(), now);
    batch.clear();
  }
}
