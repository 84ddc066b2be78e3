package io.dicut.topology.internal.live;

import io.dicut.avro.Alert;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.live.cut.ActiveTasks;
import io.dicut.topology.internal.live.cut.GraphTask;
import io.dicut.topology.internal.live.read.OwnTimestamp;
import io.dicut.topology.internal.live.read.ReaderTask;
import io.dicut.topology.internal.live.read.RecordSource;
import io.dicut.topology.internal.live.read.RowSource;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.Holes;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.Passenger;
import io.dicut.topology.internal.live.task.ReaderOutput;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The live topology, which needs nothing but Streams' default clients.
 *
 * <pre>edges -> ReaderTask -> repartition by graph -> GraphTask -> results, sides</pre>
 */
public final class LiveTopology {
  @SuppressWarnings("removal") // The only abstract method of StreamPartitioner is deprecated.
  private static final StreamPartitioner<byte[], ChangeBatch> TO_ITS_TASK =
      (topic, key, batch, count) -> Optional.of(Set.of((int) key[0]));

  private final LiveSetup setup;
  private final KStream<byte[], ReaderOutput> read;
  private final KStream<String, Object> output;

  private <K, V> LiveTopology(
      KStream<K, V> edges,
      LiveSetup setup,
      RowSource.Factory<K, V> rows,
      ProcessorSupplier<byte[], ChangeBatch, String, Object> graphs) {
    this.setup = setup;
    String name = setup.name();
    read = edges.process(ReaderTask.supplier(setup.ofTopic(0), rows), Named.as(name + "-read"));
    output =
        only(setup, ChangeBatch.class, read, "batches")
            .repartition(
                Repartitioned.with(Serdes.ByteArray(), ChangeBatch.SERDE)
                    .withName(name + Names.CHANGES)
                    .withNumberOfPartitions(setup.shards())
                    .withStreamPartitioner(TO_ITS_TASK))
            .process(graphs, Named.as(name + "-cut"));
  }

  /**
   * Adds the topology behind a stream of records, which are read as a run reads them.
   *
   * @param decoding the setup's settings, with whatever more the decoders need
   */
  public static LiveTopology ofRecords(
      KStream<byte[], byte[]> edges,
      LiveSetup setup,
      Settings decoding,
      @Nullable SchemaRegistry registry,
      ActiveTasks active) {
    Holes holes = new Holes(setup);
    LiveTopology live =
        new LiveTopology(
            edges,
            setup,
            parts -> new RecordSource(parts, decoding, registry, holes),
            GraphTask.supplier(setup, holes, active, false));
    sendDeadLetters(setup, live.read, decoding);
    return live;
  }

  /** Adds the topology behind a stream of a user's objects. */
  public static <K, V> LiveTopology ofObjects(
      KStream<K, V> edges, LiveSetup setup, RowSource.Factory<K, V> rows) {
    return new LiveTopology(
        edges, setup, rows, GraphTask.supplier(setup, new Holes(setup), new ActiveTasks(), true));
  }

  /** Returns the whole topology of {@code watch}, from the edge topic to those that it writes. */
  public static Topology ofWatch(
      LiveSetup setup, @Nullable SchemaRegistry registry, ActiveTasks active, InstantSource clock) {
    Settings settings = setup.settings();
    StreamsBuilder builder = new StreamsBuilder();
    List<KStream<byte[], byte[]>> topics =
        EdgeTopics.names(settings).stream()
            .map(
                topic ->
                    builder.stream(
                        topic,
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                            .withTimestampExtractor(
                                (record, latest) -> OwnTimestamp.writable(record, latest, clock))))
            .toList();
    LiveTopology live = ofRecords(topics.get(0), setup, settings, registry, active);
    for (int place = 1; place < topics.size(); place++) {
      addReaders(topics.get(place), setup.ofTopic(place), registry);
    }
    RecordFormat<RunResult> results = WireFormats.results(settings, registry);
    results.prepare();
    KStream<String, RunResult> written = live.results();
    written
        .mapValues(results::encode)
        .to(Names.of(settings).resultsTopic(), Produced.with(Serdes.String(), Serdes.ByteArray()));
    WireFormats.alerts(settings, registry)
        .ifPresent(
            alerts -> {
              alerts.prepare();
              live.alertsIn(written)
                  .mapValues(alerts::encode)
                  .to(
                      settings.get(Catalog.ALERTS_TOPIC),
                      Produced.with(Serdes.String(), Serdes.ByteArray()));
            });
    if (settings.isGiven(Catalog.CUT_TOPIC)) {
      RecordFormat<VertexSide> sides = WireFormats.sides(settings, registry);
      sides.prepare();
      live.sides()
          .mapValues(side -> side == null ? null : sides.encode(side))
          .to(settings.get(Catalog.CUT_TOPIC), Produced.with(Serdes.String(), Serdes.ByteArray()));
    }
    return builder.build();
  }

  /** Adds the stream of results. Call this, and each of the next three, at most once. */
  public KStream<String, RunResult> results() {
    return only(setup, RunResult.class, output, "results");
  }

  /** Adds the stream of the alerts in those results, each under its id. */
  public KStream<String, Alert> alertsIn(KStream<String, RunResult> results) {
    ProcessorSupplier<String, RunResult, String, Alert> unpacking =
        () ->
            new ContextualProcessor<>() {
              @Override
              public void process(Record<String, RunResult> result) {
                // A new record has none of the headers that mark a result.
                result
                    .value()
                    .getAlerts()
                    .forEach(
                        alert ->
                            context()
                                .forward(new Record<>(alert.getId(), alert, result.timestamp())));
              }
            };
    return results.process(unpacking, Named.as(setup.name() + "-alerts"));
  }

  /** Adds the stream of sides, in which null stands for a vertex that is gone. */
  public KStream<String, VertexSide> sides() {
    return output
        .filter(
            (key, value) -> value == null || value instanceof VertexSide,
            Named.as(setup.name() + "-pick-sides"))
        .mapValues(VertexSide.class::cast, Named.as(setup.name() + "-as-sides"));
  }

  public KStream<String, Passenger.Joined> passengers() {
    return only(setup, Passenger.Joined.class, output, "passengers");
  }

  /**
   * Adds the readers of a further topic. They write to the repartition topic by its name. Merging
   * the streams would give one task a partition of each topic, and tie their progress together.
   */
  private static void addReaders(
      KStream<byte[], byte[]> edges, LiveSetup setup, @Nullable SchemaRegistry registry) {
    Holes holes = new Holes(setup);
    KStream<byte[], ReaderOutput> read =
        edges.process(
            ReaderTask.supplier(
                setup, parts -> new RecordSource(parts, setup.settings(), registry, holes)),
            Named.as(setup.name() + "-read"));
    only(setup, ChangeBatch.class, read, "batches")
        .to(
            Names.of(setup.settings()).liveTopic(Names.CHANGES),
            Produced.with(Serdes.ByteArray(), ChangeBatch.SERDE, TO_ITS_TASK));
    sendDeadLetters(setup, read, setup.settings());
  }

  private static void sendDeadLetters(
      LiveSetup setup, KStream<byte[], ReaderOutput> read, Settings decoding) {
    decoding
        .find(Catalog.DEAD_LETTER_TOPIC)
        .ifPresent(
            topic ->
                only(setup, ReaderOutput.DeadLetter.class, read, "dead-letters")
                    .mapValues(ReaderOutput.DeadLetter::value)
                    .to(topic, Produced.with(Serdes.ByteArray(), Serdes.ByteArray())));
  }

  private static <K, T> KStream<K, T> only(
      LiveSetup setup, Class<T> type, KStream<K, ?> mixed, String what) {
    return mixed
        .filter((key, value) -> type.isInstance(value), Named.as(setup.name() + "-pick-" + what))
        .mapValues(value -> type.cast(value), Named.as(setup.name() + "-as-" + what));
  }
}
