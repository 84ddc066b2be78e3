package io.dicut.topology;

import io.dicut.avro.Alert;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.DicutSerdes;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.topology.internal.live.LiveTopology;
import io.dicut.topology.internal.live.cut.SideKeys;
import io.dicut.topology.internal.live.read.Extractors;
import io.dicut.topology.internal.live.read.ObjectSource;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.Passenger;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.ValueJoiner;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * What the live cut of an {@link EdgeStream} gives. Under {@code TopologyTestDriver}, all of it
 * follows each record at once. On a cluster, use {@code processing.guarantee=exactly_once_v2} to
 * count each record once.
 *
 * @param <K> the type of the edges' keys
 * @param <V> the type of their values
 */
public final class CutStreams<K, V> {
  private final String name;
  private final LiveTopology topology;
  private final KStream<String, RunResult> results;
  private @Nullable KTable<String, VertexSide> sides;
  private @Nullable KStream<String, Alert> alerts;

  // The tasks read this when they start, which is after the topology has been built.
  private volatile ObjectSource.@Nullable Serializers<K, V> joined;

  CutStreams(KStream<K, V> edges, Extractors<K, V> extractors, LiveSetup setup) {
    name = setup.name();
    topology =
        LiveTopology.ofObjects(
            edges, setup, parts -> new ObjectSource<>(parts, extractors, joined));
    results = topology.results();
  }

  /** Returns the key of a vertex in {@link #sides()}, where there are groups. */
  public static String sideKey(String group, String vertex) {
    return SideKeys.of(group, vertex);
  }

  /**
   * Returns a result for each graph that has changed, about once a second. None comes while the
   * input has a backlog from before the start. The key is empty or, with groups, a tab and the
   * group.
   */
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
   * Returns the side of each vertex that has an edge, by its name or its {@link #sideKey}. The
   * table has a store and a repartition topic of its own.
   */
  public KTable<String, VertexSide> sides() {
    if (sides == null) {
      sides =
          topology
              .sides()
              .toTable(
                  Named.as(name + "-side-table"),
                  Materialized.<String, VertexSide, KeyValueStore<Bytes, byte[]>>as(name + "-sides")
                      .withKeySerde(Serdes.String())
                      .withValueSerde(DicutSerdes.side()));
    }
    return sides;
  }

  /**
   * Joins each edge to the sides that its two ends have in its graph, just after it was added. It
   * keeps its key, timestamp and headers; a record with a null value is left out. The records
   * travel to their graphs, which is why they need serdes, and are sent one by one.
   *
   * @throws IllegalStateException if it is called twice
   */
  public <R> KStream<K, R> joinSides(
      Serde<K> keys, Serde<V> values, ValueJoiner<? super V, EdgeSides, ? extends R> joiner) {
    if (joined != null) {
      throw new IllegalStateException(
          "the edges of " + name + " are already joined; use that stream again");
    }
    joined = new ObjectSource.Serializers<>(keys.serializer(), values.serializer());
    return topology
        .passengers()
        .map(
            (unused, arrived) -> {
              Passenger edge = arrived.passenger();
              K key =
                  edge.key() == null
                      ? null
                      : keys.deserializer()
                          .deserialize(edge.topic(), arrived.headers(), edge.key());
              V value =
                  values.deserializer().deserialize(edge.topic(), arrived.headers(), edge.value());
              return KeyValue.pair(
                  key,
                  joiner.apply(
                      value, new EdgeSides(side(arrived.source()), side(arrived.target()))));
            },
            Named.as(name + "-join"));
  }

  private static EdgeSides.Side side(SideSink.Side side) {
    return switch (side) {
      case SOURCE -> EdgeSides.Side.SOURCE;
      case SINK -> EdgeSides.Side.SINK;
      case GONE -> EdgeSides.Side.NONE;
    };
  }
}
