package io.dicut.files.internal.backtest;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.pass.NamedEdge;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Plays a timeline through one live graph for each group. The heap holds only the window: one
 * cursor adds the rows, and a second follows it to remove them. The same file gives the same
 * figures.
 */
public final class Backtest {
  // The extra repair steps that stand in for the idle time that watch
  // would have between two results.
  private static final long SPARE_STEPS = 1_000_000;

  /** Receives each graph at the end of each step, in the order of the groups' names. */
  public interface Listener {
    void step(long until, String group, LiveGraph graph);
  }

  private static final class Series {
    final LiveGraph graph;
    // How many rows in the window a pair has beyond its first.
    final Long2IntMap repeats = new Long2IntOpenHashMap(0);

    Series(LiveGraph graph) {
      this.graph = graph;
    }
  }

  private final Timeline timeline;
  private final Supplier<LiveGraph> graphs;
  private final Int2ObjectMap<Series> byNumber = new Int2ObjectOpenHashMap<>();
  private final SortedMap<String, Series> byGroup = new TreeMap<>();
  private final Timeline.Cursor entering;
  private final Timeline.Cursor leaving;
  private final Timeline.Cursor.Rows enter = this::enter;
  private final Timeline.Cursor.Rows leave = this::leave;

  public Backtest(Timeline timeline, Supplier<LiveGraph> graphs) {
    this.timeline = timeline;
    this.graphs = graphs;
    entering = timeline.cursor();
    leaving = timeline.cursor();
  }

  /**
   * Moves on to the window that ends at {@code until}.
   *
   * @param window its length in milliseconds; without one the graphs only grow
   * @throws GraphFullException if a graph outgrows its limit or the heap
   */
  public void advance(long until, Optional<Long> window, Listener listener) {
    while (entering.time() < until) {
      expire(window.isEmpty() ? Long.MIN_VALUE : entering.time() + 1 - window.get());
      entering.next(enter);
      if (Thread.currentThread().isInterrupted()) {
        throw new DicutException("interrupted");
      }
    }
    expire(window.isEmpty() ? Long.MIN_VALUE : until - window.get());
    byGroup.forEach(
        (group, series) -> {
          LiveGraph graph = series.graph;
          graph.grant(SPARE_STEPS);
          graph.repair(Long.MAX_VALUE);
          if (graph.isSolverDue()) {
            graph.adopt(graph.copyForSolver().solve());
            graph.grant(SPARE_STEPS);
            graph.repair(Long.MAX_VALUE);
          }
          graph.drainSides(Integer.MAX_VALUE, (name, side) -> {});
          listener.step(until, group, graph);
        });
  }

  private void expire(long since) {
    while (leaving.time() < since) {
      leaving.next(leave);
    }
  }

  private void enter(int group, long id, NamedEdge edge) {
    Series series = byNumber.get(group);
    if (series == null) {
      series = new Series(graphs.get());
      byNumber.put(group, series);
      byGroup.put(timeline.group(group), series);
    }
    if (!series.graph.put(id, edge) && timeline.repeatsIds() && !edge.isLoop()) {
      series.repeats.mergeInt(id, 1, Integer::sum);
    }
  }

  private void leave(int group, long id, NamedEdge edge) {
    Series series = byNumber.get(group);
    int repeats = series.repeats.remove(id);
    if (repeats == 0) {
      series.graph.remove(id);
    } else if (repeats > 1) {
      series.repeats.put(id, repeats - 1);
    }
  }
}
