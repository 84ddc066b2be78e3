package io.dicut.topology;

import io.dicut.avro.Alert;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Exclusions;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.live.LiveTopology;
import io.dicut.topology.internal.live.cut.ActiveTasks;
import io.dicut.topology.internal.live.read.GivenSerde;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.result.WarningCodes;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.KStream;
import org.jspecify.annotations.Nullable;

/**
 * The live cut behind a stream of records whose fields are named by settings, as for {@code dicut
 * watch}. For a stream of your own objects, {@link EdgeStream} is simpler and faster.
 *
 * <p>Results come on the wall clock, at most one for each graph in {@code dicut.every}. None comes
 * while the input has a backlog from before the start, and none has a {@code lag}. Use {@code
 * processing.guarantee=exactly_once_v2} to write each once, and {@code
 * isolation.level=read_committed} to read them.
 */
public final class LiveStreams {
  private final KStream<String, RunResult> results;
  private final KStream<String, VertexSide> sides;
  private final LiveTopology topology;
  private @Nullable KStream<String, Alert> alerts;

  private LiveStreams(
      String name, KStream<byte[], byte[]> edges, Settings settings, Settings decoding) {
    LiveSettings.check(settings);
    WarningCodes.check(settings);
    LiveSetup setup = LiveSetup.of(name, settings, Exclusions.of(settings), null);
    topology =
        LiveTopology.ofRecords(
            edges, setup, decoding, WireFormats.registry(settings), new ActiveTasks());
    results = topology.results();
    sides = topology.sides();
  }

  /**
   * Adds the live cut behind a stream of records, which are read as {@code dicut watch} reads a
   * topic's. A bad record is an {@link io.dicut.sketch.InvalidInputException} in the stream thread,
   * unless {@code dicut.on.error} is {@code skip}.
   *
   * @param name starts the names of the stores and a repartition topic, and must be unique in the
   *     topology
   */
  public static LiveStreams of(String name, KStream<byte[], byte[]> edges, DicutConfig config) {
    return new LiveStreams(name, edges, config.settings(), config.settings());
  }

  /**
   * The same for typed records. They are read in the form that the serdes give them or, where that
   * is binary data of no known format, by their properties.
   */
  public static <K, V> LiveStreams of(
      String name, KStream<K, V> edges, Serde<K> keys, Serde<V> values, DicutConfig config) {
    String topic = config.settings().find(Catalog.TOPIC).orElse(name);
    return new LiveStreams(
        name,
        edges.map(
            (key, value) ->
                KeyValue.pair(
                    key == null ? null : keys.serializer().serialize(topic, key),
                    value == null ? null : values.serializer().serialize(topic, value))),
        config.settings(),
        GivenSerde.in(config.settings(), keys, values));
  }

  /** Returns the results. The key is {@code dicut.topic} and, with groups, a tab and the graph. */
  public KStream<String, RunResult> results() {
    return results;
  }

  /** Returns each alert when it fires, and again when it resolves. The key is its id. */
  public KStream<String, Alert> alerts() {
    if (alerts == null) {
      alerts = topology.alertsIn(results);
    }
    return alerts;
  }

  /**
   * Returns each vertex's side whenever it changes, or null once it has no edges. The key is the
   * vertex or, with groups, the graph, a tab and the vertex. The sides so far give exactly the
   * estimate of the result that follows them.
   */
  public KStream<String, VertexSide> sides() {
    return sides;
  }
}
