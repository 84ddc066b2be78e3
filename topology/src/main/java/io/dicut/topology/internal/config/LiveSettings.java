package io.dicut.topology.internal.config;

import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.GraphFullException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Derives the live cut's parameters from the settings, for {@code watch} and {@code backtest}. */
public final class LiveSettings {
  /** The tasks that the graphs of {@code --group-by} are spread over. */
  private static final int GROUPED_PARTITIONS = 12;

  private LiveSettings() {}

  /** Returns the settings with the defaults that differ from those of a run. */
  public static Settings withDefaults(Settings given) {
    return Settings.DEFAULTS
        .with(Catalog.APPLICATION_ID, "dicut-live")
        .with(Catalog.EVERY, "1s")
        .overriddenBy(given);
  }

  /** Refuses settings that no live topology could meet. */
  public static void check(Settings settings) {
    RunSettings.checkRows(settings);
    if (settings.get(Catalog.EVERY).isZero()) {
      throw new InvalidInputException(
          "--every must be the time from one result to the next, not off");
    }
  }

  /** Returns how many tasks hold graphs. */
  public static int partitions(Settings settings) {
    return settings.isGiven(Catalog.GROUP_BY) ? GROUPED_PARTITIONS : 1;
  }

  /** Returns how to read records, with their groups. Rows at excluded vertices are kept. */
  public static Decoding decoding(Settings settings, TimeRange window) {
    Decoding plain = RunSettings.decoding(settings, window);
    return new Decoding(
        plain.format(),
        plain
            .rules()
            .withExcluded(ExcludedVertices.NONE)
            .with(RowRules.GROUP, settings.find(Catalog.GROUP_BY).orElse(null)),
        plain.keySerde(),
        plain.valueSerde(),
        plain.serdeProperties());
  }

  /** Returns the advice for when the stored edges no longer match the settings. */
  public static String startAfresh(Settings settings) {
    return "give another --application-id, or read the topic afresh after 'dicut clean --application-id "
        + settings.get(Catalog.APPLICATION_ID)
        + " --keep-results'";
  }

  public static double gap(Settings settings) {
    return settings.isGiven(Catalog.GAP) ? settings.get(Catalog.GAP) : LiveGraph.DEFAULT_GAP;
  }

  /** Returns a factory of empty graphs that share a heap budget. */
  public static Supplier<LiveGraph> graphs(Settings settings, HeapBudget budget) {
    double gap = gap(settings);
    long maxEdges = settings.find(Catalog.MAX_EDGES).orElse(Long.MAX_VALUE);
    return () -> new LiveGraph(gap, maxEdges, budget);
  }

  /** Returns the settings that affect a live result, to be recorded in it. */
  public static Map<String, String> given(Settings settings) {
    Map<String, String> given = settings.sentWithRun();
    // A properties file may have the settings of serve too.
    Catalog.all().stream()
        .filter(
            setting ->
                setting.group() != Setting.Group.ROWS
                    && setting.group() != Setting.Group.EDGES
                    && !setting.equals(Catalog.ON_ERROR))
        .forEach(setting -> given.remove(setting.name()));
    Stream.of(Catalog.GROUP_BY, Catalog.MOVE, Catalog.GAP)
        .forEach(
            setting -> settings.text(setting).ifPresent(text -> given.put(setting.name(), text)));
    return given;
  }

  /** Returns the message for a full graph, with the remedy. */
  public static String explain(GraphFullException full) {
    return full.getMessage()
        + (full.isOutOfHeap() ? "; give more heap, as in DICUT_OPTS=-Xmx8g" : "; raise --max-edges")
        + ", or keep fewer edges with --window or --where";
  }
}
