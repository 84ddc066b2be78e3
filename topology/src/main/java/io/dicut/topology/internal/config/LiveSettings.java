package io.dicut.topology.internal.config;

import io.dicut.engine.internal.alerts.AlertRules;
import io.dicut.engine.internal.graphs.EngineRules;
import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.LiveGraph;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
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
    alertRules(settings);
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
    return "build the graph anew with --generation "
        + (settings.get(Catalog.GENERATION) + 1)
        + ", which keeps the results";
  }

  /** Tells whether the window ends at the latest row's time. */
  public static boolean followsRows(Settings settings) {
    return settings.get(Catalog.CLOCK) == LiveClock.ROWS && Window.moves(settings);
  }

  /** Returns the times of the rows that may count at some moment or later. */
  public static TimeRange timesRead(Settings settings, Instant now) {
    TimeRange window = Window.at(now, settings);
    return !Window.moves(settings)
        ? window
        : new TimeRange(
            followsRows(settings) ? Long.MIN_VALUE + 1 : window.since(), Long.MAX_VALUE);
  }

  /**
   * Returns the settings to sample a topic with. A window that follows the rows may be anywhere.
   */
  public static Settings forSample(Settings settings) {
    return followsRows(settings) ? settings.without(Catalog.WINDOW) : settings;
  }

  public static EngineRules rules(Settings settings, ExcludedVertices excluded) {
    return new EngineRules(
        new WindowRule(
            Window.moves(settings) ? settings.get(Catalog.WINDOW).toMillis() : 0,
            settings.isGiven(Catalog.TIME_FIELD)),
        settings.isGiven(Catalog.GROUP_BY),
        settings.isGiven(Catalog.WEIGHT_FIELD),
        excluded.isEmpty()
            ? EngineRules.Excluded.NONE
            : new EngineRules.Excluded(excluded::contains, excluded.fingerprint() | 1),
        settings.isGiven(Catalog.GAP) ? settings.get(Catalog.GAP) : LiveGraph.DEFAULT_GAP,
        settings.get(Catalog.MOVE),
        settings.find(Catalog.THRESHOLD).orElse(null),
        settings.find(Catalog.MAX_EDGES).orElse(Long.MAX_VALUE),
        alertRules(settings));
  }

  public static AlertRules alertRules(Settings settings) {
    long window = Window.moves(settings) ? settings.get(Catalog.WINDOW).toMillis() : 0;
    long span =
        settings
            .find(Catalog.SPAN)
            .map(Duration::toMillis)
            .orElse(
                window == 0
                    ? Duration.ofHours(1).toMillis()
                    : Math.max(1, window / AlertRules.SPANS));
    if (settings.isGiven(Catalog.SPAN) && window > 0 && 2 * span > window) {
      throw new InvalidInputException(
          "--span must be at most half of the window, since a burst is judged by the older rows");
    }
    return new AlertRules(
        span,
        settings
            .find(Catalog.ALERT_EVERY)
            .map(Duration::toMillis)
            .orElse(Math.max(window, Duration.ofDays(1).toMillis())),
        settings.find(Catalog.ALERT_LEVEL).orElse(Map.of()),
        settings.get(Catalog.ALERT_MIN_EDGES),
        settings.get(Catalog.MOVE),
        settings.find(Catalog.THRESHOLD).orElse(null));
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
    if (followsRows(settings)) {
      given.put(Catalog.CLOCK.name(), "rows");
    }
    if (settings.get(Catalog.GENERATION) > 0) {
      given.put(Catalog.GENERATION.name(), settings.get(Catalog.GENERATION).toString());
    }
    return given;
  }
}
