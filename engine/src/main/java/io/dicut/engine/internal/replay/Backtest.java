package io.dicut.engine.internal.replay;

import io.dicut.engine.internal.graphs.Capacity;
import io.dicut.engine.internal.graphs.Engine;
import io.dicut.engine.internal.graphs.EngineOutput;
import io.dicut.engine.internal.graphs.EngineRules;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.engine.internal.graphs.Overflow;
import io.dicut.engine.internal.intake.Intake;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.intake.RowClock;
import io.dicut.engine.internal.store.ScratchStore;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.SideSink;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Plays a timeline through an engine, with the rows' times as its clock. The heap holds only the
 * window, and the same history gives the same figures.
 */
public final class Backtest implements AutoCloseable {
  // These stand in for the idle time that a live graph would have between two results.
  private static final long SPARE_STEPS = 1_000_000;
  private static final int ALL_PAGES = 1 << 24;
  private static final int BATCH_BYTES = 2048;
  private static final int BATCHES_BETWEEN_SAVES = 1000;

  private final Timeline timeline;
  private final EngineRules rules;
  private final HeapBudget heap;
  private final int maxGraphs;
  private final List<ScratchStore> stores = new ArrayList<>();
  private final Engine engine;
  private final ByteBuffer batch = ByteBuffer.allocate(BATCH_BYTES + Intake.MOST_BYTES_OF_A_ROW);
  private final Int2ObjectMap<Intake> intakes = new Int2ObjectOpenHashMap<>();
  private final SortedMap<String, GraphReport> reports = new TreeMap<>();
  private final Timeline.Player player = this::play;
  private long now;
  private long batches;

  /** A graph is past a limit at the end of a step. */
  public static final class OverflowException extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    private final transient Overflow overflow;

    OverflowException(Overflow overflow) {
      super(overflow.cause());
      this.overflow = overflow;
    }

    public Overflow overflow() {
      return overflow;
    }
  }

  public Backtest(Timeline timeline, EngineRules rules, HeapBudget heap, int maxGraphs) {
    this.timeline = timeline;
    this.rules = rules;
    this.heap = heap;
    this.maxGraphs = maxGraphs;
    engine = new Engine(rules, new Capacity(heap, maxGraphs), newStore(), RowClock.UNSET, false);
    engine.catchUp(1);
  }

  /**
   * Moves on to the window that ends just before {@code until}, and returns the report of every
   * graph so far, in the order of their names.
   *
   * @throws OverflowException if a graph is then past a limit
   */
  public List<GraphReport> advance(long until) {
    for (now = timeline.nextTime(); now < until; now = timeline.nextTime()) {
      timeline.playNext(player);
      if (batch.position() >= BATCH_BYTES) {
        applyBatch();
      }
    }
    now = until - 1;
    applyBatch();
    while (!engine.catchUp(ALL_PAGES) || engine.isRebuilding()) {
      engine.save();
    }
    engine.finishRepairs(SPARE_STEPS);
    // An empty graph goes on reporting, unless there are too many to remember.
    reports.values().removeIf(report -> reports.size() > maxGraphs && report.edges() == 0);
    engine.touchAll();
    engine.publish(Integer.MAX_VALUE, Integer.MAX_VALUE, new Collector());
    engine.reclaim(ALL_PAGES);
    return List.copyOf(reports.values());
  }

  @Override
  public void close() {
    engine.close();
    stores.forEach(ScratchStore::close);
  }

  private void play(int input, RowChange row) {
    Intake intake = intakes.get(input);
    if (intake == null) {
      boolean keysMove = rules.grouped() && timeline.versions() == Timeline.Versions.ALL;
      intake = new Intake(input, rules.window(), keysMove ? newStore() : null, batch);
      intakes.put(input, intake);
    }
    intake.add(row, Math.max(RowClock.UNSET, now));
  }

  private void applyBatch() {
    if (Thread.currentThread().isInterrupted()) {
      throw new DicutException("interrupted");
    }
    engine.play(batch, 0, batch.position(), now);
    batch.clear();
    if (++batches % BATCHES_BETWEEN_SAVES == 0) {
      engine.catchUp(BATCHES_BETWEEN_SAVES);
      engine.save();
    }
  }

  private ScratchStore newStore() {
    stores.add(new ScratchStore(heap));
    return stores.get(stores.size() - 1);
  }

  private final class Collector implements EngineOutput {
    @Override
    public void side(String graph, byte[] vertex, SideSink.Side side) {}

    @Override
    public void report(GraphReport report) {
      reports.put(report.graph(), report);
    }

    @Override
    public void overflow(String graph, Overflow overflow) {
      throw new OverflowException(overflow);
    }
  }
}
