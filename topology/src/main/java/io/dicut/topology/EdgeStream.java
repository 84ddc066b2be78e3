package io.dicut.topology;

import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.live.read.Extractors;
import io.dicut.topology.internal.live.task.LiveSetup;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.streams.kstream.KStream;

/**
 * A stream whose records are the edges of a graph. {@link #cut} adds its live cut to the topology:
 *
 * <pre>{@code
 * CutStreams<String, Payment> cut =
 *     EdgeStream.of(payments, Payment::payer, Payment::payee)
 *         .weight(Payment::amount)
 *         .time(Payment::paidAt)
 *         .window(Duration.ofHours(24), WindowClock.ROWS)
 *         .cut("flow");
 * }</pre>
 *
 * <p>Each record is an edge of its own, unless it is given an id. A name, id or group must have
 * from 1 to 4,096 bytes in UTF-8, and a weight must be 0 or from 1e-100 to 1e100. Any other record
 * is an {@link io.dicut.sketch.InvalidInputException} in the stream thread, which a {@code
 * ProcessingExceptionHandler} may skip. Immutable: each method returns a new instance.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class EdgeStream<K, V> {
  private final KStream<K, V> stream;
  private final Extractors<K, V> extractors;
  private final Settings settings;
  private final ExcludedVertices excluded;

  private EdgeStream(
      KStream<K, V> stream,
      Extractors<K, V> extractors,
      Settings settings,
      ExcludedVertices excluded) {
    this.stream = stream;
    this.extractors = extractors;
    this.settings = settings;
    this.excluded = excluded;
  }

  /** Reads each value as an edge from one name to another. */
  public static <K, V> EdgeStream<K, V> of(
      KStream<K, V> stream,
      Function<? super V, String> source,
      Function<? super V, String> target) {
    return new EdgeStream<>(
        stream,
        new Extractors<>(source, target, null, null, null, null, null),
        Settings.DEFAULTS,
        ExcludedVertices.NONE);
  }

  /** Gives the edges weights. One that weighs 0 does not count. By default each weighs 1. */
  public EdgeStream<K, V> weight(ToDoubleFunction<? super V> weight) {
    return with(extractors.withWeight(weight), settings.with(Catalog.WEIGHT_FIELD, "weight"));
  }

  /** Gives the edges the times that a window judges. By default they have their timestamps. */
  public EdgeStream<K, V> time(Function<? super V, Instant> time) {
    return with(extractors.withTime(time), settings.with(Catalog.TIME_FIELD, "time"));
  }

  /** Has a record replace the earlier ones with its id, all of which must be in its partition. */
  public EdgeStream<K, V> id(Function<? super V, String> id) {
    return with(extractors.withId(id, null), settings.with(Catalog.ID_FIELD, "id"));
  }

  /** Takes the id from the key, as a table does. A null value then deletes its edge. */
  public EdgeStream<K, V> idFromKey(Function<? super K, String> id) {
    return with(extractors.withId(null, id), settings.with(Catalog.ID_FIELD, "key"));
  }

  /** Keeps a graph for each group, such as a currency or a tenant. */
  public EdgeStream<K, V> groupBy(Function<? super V, String> group) {
    return with(extractors.withGroup(group), settings.with(Catalog.GROUP_BY, "group"));
  }

  /** Counts only the edges from the last {@code length}, which is at least a millisecond. */
  public EdgeStream<K, V> window(Duration length, WindowClock clock) {
    return with(
        extractors,
        settings
            .with(Catalog.WINDOW, length.toMillis() + "ms")
            .with(Catalog.CLOCK, clock.name().toLowerCase(Locale.ROOT)));
  }

  /** Leaves out the edges at these names. The list may change from one start to the next. */
  public EdgeStream<K, V> exclude(Collection<String> vertices) {
    return new EdgeStream<>(stream, extractors, settings, ExcludedVertices.of(vertices));
  }

  /** Has each result say whether the best cut is above or below this share. */
  public EdgeStream<K, V> threshold(double share) {
    return with(extractors, settings.with(Catalog.THRESHOLD, Double.toString(share)));
  }

  /** Marks a result as moved once its estimate is this far from the baseline. Default: 0.01. */
  public EdgeStream<K, V> move(double distance) {
    return with(extractors, settings.with(Catalog.MOVE, Double.toString(distance)));
  }

  /** Sets how long a row is recent, for bursts. Default: a 24th of the window, or else an hour. */
  public EdgeStream<K, V> span(Duration length) {
    return with(extractors, settings.with(Catalog.SPAN, length.toMillis() + "ms"));
  }

  /**
   * Sets about how often a graph's ordinary traffic may alert. Default: a day, or a longer window.
   */
  public EdgeStream<K, V> alertEvery(Duration period) {
    return with(extractors, settings.with(Catalog.ALERT_EVERY, period.toMillis() + "ms"));
  }

  /**
   * Fixes the level of one kind of alert, which then needs no learning.
   *
   * @param kind shift, fan-in, fan-out, block or volume
   * @param level above 0; an infinite one turns the kind off
   */
  public EdgeStream<K, V> alertLevel(String kind, double level) {
    String earlier = settings.text(Catalog.ALERT_LEVEL).map(text -> text + ",").orElse("");
    return with(
        extractors,
        settings.with(
            Catalog.ALERT_LEVEL,
            earlier + kind + "=" + (level == Double.POSITIVE_INFINITY ? "off" : level)));
  }

  /** Sets the effective edges that a threshold or shift alert needs. Default: 30. */
  public EdgeStream<K, V> alertMinEdges(int edges) {
    return with(extractors, settings.with(Catalog.ALERT_MIN_EDGES, Integer.toString(edges)));
  }

  /** Sets the time from one result of a graph to its next. Default: a second. */
  public EdgeStream<K, V> every(Duration period) {
    return with(extractors, settings.with(Catalog.EVERY, period.toMillis() + "ms"));
  }

  /** Limits each graph's edges, and each instance's graphs. Default: the heap, and 10,000. */
  public EdgeStream<K, V> limit(long maxEdges, int maxGraphs) {
    return with(
        extractors,
        settings
            .with(Catalog.MAX_EDGES, Long.toString(maxEdges))
            .with(Catalog.MAX_GRAPHS, Integer.toString(maxGraphs)));
  }

  /**
   * Adds the live cut to the topology. The edges are stored as they were read, so after a change to
   * one of the functions or the window, give another name or reset the application.
   *
   * @param name starts the names of the stores and a repartition topic, and must be unique in the
   *     topology
   */
  public CutStreams<K, V> cut(String name) {
    return new CutStreams<>(stream, extractors, LiveSetup.of(name, settings, excluded, null));
  }

  private EdgeStream<K, V> with(Extractors<K, V> newExtractors, Settings newSettings) {
    return new EdgeStream<>(stream, newExtractors, newSettings, excluded);
  }
}
