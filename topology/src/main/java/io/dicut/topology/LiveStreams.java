package io.dicut.topology;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.live.LiveContext;
import io.dicut.topology.internal.live.LiveTopology;
import io.dicut.topology.internal.result.WarningCodes;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/**
 * The live cut as a piece of your own topology: a stream of edges in, results and sides out. It
 * needs only Streams' default clients, and runs under {@code TopologyTestDriver}.
 *
 * <p>Results come on the wall clock, at most one for each graph in {@code dicut.every}. A topology
 * cannot tell when it has caught up with its input, so the first results cover only what has been
 * read, and none has a {@code lag}. Use {@code processing.guarantee=exactly_once_v2} to write each
 * once, and {@code isolation.level=read_committed} to read them.
 */
public final class LiveStreams {
  private final LiveTopology topology;

  private LiveStreams(LiveTopology topology) {
    this.topology = topology;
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
    Settings settings = config.settings();
    LiveSettings.check(settings);
    WarningCodes.check(settings);
    LiveTopology topology =
        LiveTopology.behind(
            edges, name, new LiveContext(settings, WireFormats.registry(settings), null));
    settings
        .find(Catalog.DEAD_LETTER_TOPIC)
        .ifPresent(
            topic ->
                topology
                    .deadLetters()
                    .to(topic, Produced.with(Serdes.ByteArray(), Serdes.ByteArray())));
    return new LiveStreams(topology);
  }

  /** The same for typed records, which are read in the form that the serdes give them. */
  public static <K, V> LiveStreams of(
      String name, KStream<K, V> edges, Serde<K> keys, Serde<V> values, DicutConfig config) {
    String topic = config.settings().find(Catalog.TOPIC).orElse(name);
    return of(
        name,
        edges.map(
            (key, value) ->
                KeyValue.pair(
                    key == null ? null : keys.serializer().serialize(topic, key),
                    value == null ? null : values.serializer().serialize(topic, value))),
        config);
  }

  /** Returns the results. The key is {@code dicut.topic} and, with groups, a tab and the graph. */
  public KStream<String, RunResult> results() {
    return topology.results();
  }

  /**
   * Returns each vertex's side whenever it changes, or null once it has no edges. The key is the
   * vertex or, with groups, the graph, a tab and the vertex. The sides so far give exactly the
   * estimate of the result that follows them.
   */
  public KStream<String, VertexSide> sides() {
    return topology.sides();
  }
}
