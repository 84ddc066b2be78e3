package io.dicut.topology.internal.config;

import io.dicut.sketch.internal.live.GraphFullException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Turns settings into what the live cut takes, for {@code watch} and {@code backtest}. */
public final class LiveSettings {
  private LiveSettings() {}

  /** Returns a maker of empty graphs that share a budget. */
  public static Supplier<LiveGraph> graphs(Settings settings, HeapBudget budget) {
    double gap = settings.isGiven(Catalog.GAP) ? settings.get(Catalog.GAP) : LiveGraph.DEFAULT_GAP;
    long maxEdges = settings.find(Catalog.MAX_EDGES).orElse(Long.MAX_VALUE);
    return () -> new LiveGraph(gap, maxEdges, budget);
  }

  /** Returns the settings that shape a live result. */
  public static Map<String, String> given(Settings settings) {
    Map<String, String> given = settings.travelling();
    Stream.of(Catalog.GROUP_BY, Catalog.MOVE, Catalog.GAP)
        .forEach(
            setting -> settings.text(setting).ifPresent(text -> given.put(setting.name(), text)));
    return given;
  }

  /** Words a graph's limit with the remedy. */
  public static String explain(GraphFullException full) {
    return full.getMessage()
        + (full.isOutOfHeap() ? "; give more heap, as in DICUT_OPTS=-Xmx8g" : "; raise --max-edges")
        + ", or keep fewer edges with --window or --where";
  }
}
