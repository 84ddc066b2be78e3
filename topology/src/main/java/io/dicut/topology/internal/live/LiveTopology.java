package io.dicut.topology.internal.live;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * The live topology, which needs nothing but Streams' default clients.
 *
 * <pre>edges -> ReaderTask -> repartition by graph -> GraphTask -> results, sides</pre>
 */
public record LiveTopology(
    KStream<String, RunResult> results,
    KStream<String, VertexSide> sides,
    KStream<byte[], byte[]> deadLetters) {
  // A changelog record gets its input's timestamp, and brokers refuse one that is an hour ahead.
  private static final long FURTHEST_AHEAD = Duration.ofMinutes(10).toMillis();

  /**
   * Adds the topology behind a stream. Its stores and its repartition topic start with {@code
   * name}.
   */
  @SuppressWarnings("removal") // The only abstract method of StreamPartitioner is deprecated.
  public static LiveTopology behind(
      KStream<byte[], byte[]> edges, String name, LiveContext shared) {
    // Only the readers' store is cached. A store evicts only its own entries from the shared cache,
    // so if another filled it, every write of a reader would go through to RocksDB and the
    // changelog.
    Set<StoreBuilder<?>> readerStores = new HashSet<>();
    readerStores.add(store(name + Names.READERS).withCachingEnabled());
    if (shared.isGrouped()) {
      readerStores.add(store(name + Names.GROUPS));
    }
    String graphs = name + Names.GRAPHS;
    KStream<byte[], Shipment> read =
        edges.process(
            withStores(readerStores, () -> new ReaderTask(shared, name)), Named.as(name + "-read"));
    boolean letters = shared.settings.isGiven(Catalog.DEAD_LETTER_TOPIC);
    KStream<String, SpecificRecord> output =
        (letters ? read.filter((key, shipment) -> shipment.type() != Shipment.DEAD_LETTER) : read)
            .repartition(
                Repartitioned.with(Serdes.ByteArray(), Shipment.SERDE)
                    .withName(name + Names.CHANGES)
                    .withNumberOfPartitions(shared.graphTasks)
                    .withStreamPartitioner(Shipment::route))
            .process(
                withStores(Set.of(store(graphs)), () -> new GraphProcessor(shared, graphs)),
                Named.as(name + "-cut"));
    return new LiveTopology(
        output.filter((key, value) -> value instanceof RunResult).mapValues(RunResult.class::cast),
        output
            .filter((key, value) -> !(value instanceof RunResult))
            .mapValues(VertexSide.class::cast),
        read.filter((key, shipment) -> shipment.type() == Shipment.DEAD_LETTER)
            .mapValues(shipment -> shipment.nextOffset() < 0 ? null : shipment.body()));
  }

  /**
   * Returns the whole topology of {@code watch}, from the edge topic to the topics that it writes.
   */
  public static Topology of(LiveContext shared, InstantSource clock) {
    Settings settings = shared.settings;
    StreamsBuilder builder = new StreamsBuilder();
    LiveTopology live =
        behind(
            builder.stream(
                settings.get(Catalog.TOPIC),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                    .withTimestampExtractor(
                        (record, latest) -> writableTimestamp(record, latest, clock))),
            Names.LIVE,
            shared);
    RecordFormat<RunResult> results = WireFormats.results(settings, shared.registry);
    results.prepare();
    live.results
        .mapValues(results::encode)
        .to(Names.of(settings).resultsTopic(), Produced.with(Serdes.String(), Serdes.ByteArray()));
    if (settings.isGiven(Catalog.CUT_TOPIC)) {
      RecordFormat<VertexSide> sides = WireFormats.sides(settings, shared.registry);
      sides.prepare();
      live.sides
          .mapValues(side -> side == null ? null : sides.encode(side))
          .to(settings.get(Catalog.CUT_TOPIC), Produced.with(Serdes.String(), Serdes.ByteArray()));
    }
    settings
        .find(Catalog.DEAD_LETTER_TOPIC)
        .ifPresent(
            topic ->
                live.deadLetters.to(topic, Produced.with(Serdes.ByteArray(), Serdes.ByteArray())));
    return builder.build();
  }

  /**
   * Gives Streams the present time in place of a missing or far future one, which goes in a header.
   */
  private static long writableTimestamp(
      ConsumerRecord<Object, Object> record, long partitionTime, InstantSource clock) {
    if (record.timestamp() >= 0 && record.timestamp() <= partitionTime) {
      return record.timestamp();
    }
    long now = clock.millis();
    if (record.timestamp() >= 0 && record.timestamp() <= now + FURTHEST_AHEAD) {
      return record.timestamp();
    }
    record
        .headers()
        .add(
            ReaderTask.TIMESTAMP_HEADER,
            ByteBuffer.allocate(Long.BYTES).putLong(record.timestamp()).array());
    return now;
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
  }

  private static <K, V, L, W> ProcessorSupplier<K, V, L, W> withStores(
      Set<StoreBuilder<?>> stores, Supplier<Processor<K, V, L, W>> processors) {
    return new ProcessorSupplier<>() {
      @Override
      public Processor<K, V, L, W> get() {
        return processors.get();
      }

      @Override
      public Set<StoreBuilder<?>> stores() {
        return stores;
      }
    };
  }

  /** Gives each start of a task a new {@link GraphTask}, which others can find in the context. */
  static final class GraphProcessor implements Processor<byte[], Shipment, String, SpecificRecord> {
    private final LiveContext shared;
    private final String store;
    private @Nullable GraphTask task;

    GraphProcessor(LiveContext shared, String store) {
      this.shared = shared;
      this.store = store;
    }

    @Override
    public void init(ProcessorContext<String, SpecificRecord> context) {
      close();
      task = new GraphTask(shared, context, context.getStateStore(store));
      shared.tasks.put(context.taskId().partition(), task);
    }

    @Override
    public void process(Record<byte[], Shipment> record) {
      Objects.requireNonNull(task).process(record.value());
    }

    @Override
    public void close() {
      if (task != null) {
        shared.tasks.values().remove(task);
        task.close();
        task = null;
      }
    }
  }
}
