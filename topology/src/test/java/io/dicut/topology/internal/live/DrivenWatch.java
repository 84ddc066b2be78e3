package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * The live topology under a test driver, with a reader's task for each partition and a store that
 * outlives restarts.
 */
final class DrivenWatch implements AutoCloseable {
  static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final String GROUPS = Names.LIVE + Names.GROUPS;

  /** The last result of each graph, and the cut topic as a table. */
  final Map<String, RunResult> results = new HashMap<>();

  final Map<String, String> sides = new HashMap<>();

  final List<Shipment> shipped = new ArrayList<>();
  Settings settings;
  long now = START.toEpochMilli();
  long written;

  private final List<Half<byte[], byte[], byte[], Shipment>> readers = new ArrayList<>();
  private final List<Half<byte[], Shipment, String, SpecificRecord>> graphs = new ArrayList<>();
  private final int tasks;

  /** One task on a mock context, since a driver has only partition 0. */
  private static final class Half<K, V, L, W> {
    final MockProcessorContext<L, W> context;
    final Map<String, KeyValueStore<Bytes, byte[]>> stores = new HashMap<>();
    final Processor<K, V, L, W> processor;
    long offset;

    /** Fills the stores, whose keys never overlap, from one map of their contents. */
    Half(
        Processor<K, V, L, W> processor,
        int partition,
        long now,
        Map<Bytes, byte[]> contents,
        String mainStore) {
      this.processor = processor;
      context = new MockProcessorContext<>(new Properties(), new TaskId(0, partition), null);
      for (String name : List.of(mainStore, GROUPS)) {
        KeyValueStore<Bytes, byte[]> store =
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
                .withLoggingDisabled()
                .build();
        store.init(context.getStateStoreContext(), store);
        context.addStateStore(store);
        stores.put(name, store);
      }
      contents.forEach(
          (key, value) -> stores.get(key.get()[0] == 'G' ? GROUPS : mainStore).put(key, value));
      context.setCurrentSystemTimeMs(now);
      processor.init(context);
    }

    Map<Bytes, byte[]> contents() {
      Map<Bytes, byte[]> contents = new TreeMap<>();
      for (var store : stores.values()) {
        try (var entries = store.all()) {
          entries.forEachRemaining(entry -> contents.put(entry.key, entry.value));
        }
      }
      return contents;
    }

    boolean tick(long now) {
      context.setCurrentSystemTimeMs(now);
      var due =
          context.scheduledPunctuators().stream()
              .filter(punctuator -> !punctuator.cancelled())
              .toList();
      due.forEach(punctuator -> punctuator.getPunctuator().punctuate(now));
      return !due.isEmpty();
    }

    List<Record<L, W>> drain() {
      List<Record<L, W>> out = new ArrayList<>();
      context
          .forwarded()
          .forEach(
              forward ->
                  out.add(new Record<>(forward.record().key(), forward.record().value(), 0)));
      context.resetForwards();
      return out;
    }
  }

  DrivenWatch(Map<String, ?> properties, int partitions) {
    this(properties, partitions, 1);
  }

  DrivenWatch(Map<String, ?> properties, int partitions, int tasks) {
    this(
        properties,
        Collections.nCopies(partitions, Map.of()),
        Collections.nCopies(tasks, Map.of()));
  }

  /** Starts from stores that an earlier topology left. */
  DrivenWatch(
      Map<String, ?> properties,
      List<Map<Bytes, byte[]>> readerStores,
      List<Map<Bytes, byte[]>> graphStores) {
    tasks = graphStores.size();
    settings = Settings.fromProperties(properties).with(Catalog.TOPIC, "edges");
    IntStream.range(0, readerStores.size())
        .forEach(at -> readers.add(newReader(at, readerStores.get(at))));
    start(graphStores);
  }

  private Half<byte[], byte[], byte[], Shipment> newReader(
      int partition, Map<Bytes, byte[]> contents) {
    return new Half<>(
        new ReaderTask(newContext(), Names.LIVE),
        partition,
        now,
        contents,
        Names.LIVE + Names.READERS);
  }

  /** Starts a reader again from its store alone, which has the entries that it had not sent. */
  void restartReader(int partition) {
    long offset = readers.get(partition).offset;
    readers.set(partition, newReader(partition, readerStore(partition)));
    skipTo(partition, offset);
  }

  /** Starts the graphs' tasks again from their stores alone. */
  void restart() {
    start(graphs.stream().map(Half::contents).toList());
  }

  private void start(List<Map<Bytes, byte[]>> stores) {
    graphs.clear();
    LiveContext shared = newContext();
    for (Map<Bytes, byte[]> store : stores) {
      graphs.add(
          new Half<>(
              new LiveTopology.GraphProcessor(shared, "store"),
              graphs.size(),
              now,
              store,
              "store"));
    }
  }

  private LiveContext newContext() {
    return new LiveContext(settings, null, null, LiveContext.BATCH_BYTES, tasks);
  }

  Map<Bytes, byte[]> graphStore(int task) {
    return graphs.get(task).contents();
  }

  Map<Bytes, byte[]> readerStore(int partition) {
    return readers.get(partition).contents();
  }

  void skipTo(int partition, long offset) {
    readers.get(partition).offset = offset;
  }

  void deliver(byte[] key, Shipment shipment) {
    shipped.add(shipment);
    for (int task : Shipment.route("changes", key, shipment, tasks).orElseThrow()) {
      graphs.get(task).processor.process(new Record<>(key, shipment, now));
    }
  }

  void send(int partition, String key, String json, long timestamp) {
    var reader = readers.get(partition);
    reader.context.setRecordMetadata("edges", partition, reader.offset++);
    reader.processor.process(new Record<>(bytes(key), bytes(json), timestamp));
    ship(reader);
  }

  private void ship(Half<byte[], byte[], byte[], Shipment> reader) {
    reader.drain().forEach(record -> deliver(record.key(), record.value()));
  }

  /** Lets a second pass, and tells whether any task was still scheduled. */
  boolean tick() {
    now += 1000;
    boolean scheduled = false;
    for (var reader : readers) {
      scheduled |= reader.tick(now);
      ship(reader);
    }
    for (var task : graphs) {
      scheduled |= task.tick(now);
    }
    for (Record<String, SpecificRecord> record :
        graphs.stream().flatMap(task -> task.drain().stream()).toList()) {
      written++;
      if (record.value() instanceof RunResult result) {
        results.put(Objects.requireNonNullElse(result.getGraph(), ""), result);
      } else {
        sides.compute(
            record.key(),
            (key, old) -> record.value() == null ? null : ((VertexSide) record.value()).getSide());
      }
    }
    return scheduled;
  }

  static byte[] bytes(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }

  @Override
  public void close() {
    graphs.forEach(task -> task.processor.close());
    readers.forEach(reader -> reader.processor.close());
  }
}
