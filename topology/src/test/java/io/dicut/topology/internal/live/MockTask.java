package io.dicut.topology.internal.live;

import io.dicut.topology.internal.config.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * One task on a mock context, since a test driver has only partition 0 and commits every record.
 */
final class MockTask<K, V, L, W> {
  final MockProcessorContext<L, W> context;
  private final Map<String, KeyValueStore<Bytes, byte[]>> stores = new HashMap<>();
  private final Processor<K, V, L, W> processor;
  private KeyValueStore<Bytes, byte[]> cache;
  private KeyValueStore<Bytes, byte[]> hook;

  /** Fills the stores, whose keys never overlap, from one map of their contents. */
  @SuppressWarnings("unchecked")
  MockTask(
      ProcessorSupplier<K, V, L, W> supplier,
      int partition,
      long now,
      Map<Bytes, byte[]> contents) {
    Properties properties = new Properties();
    properties.put("processing.guarantee", "exactly_once_v2");
    context = new MockProcessorContext<>(properties, new TaskId(0, partition), null);
    for (StoreBuilder<?> builder : supplier.stores()) {
      KeyValueStore<Bytes, byte[]> store =
          Stores.keyValueStoreBuilder(
                  Stores.inMemoryKeyValueStore(builder.name()), Serdes.Bytes(), Serdes.ByteArray())
              .withLoggingDisabled()
              .build();
      if (builder.name().endsWith("-commit")) {
        // The plain store stands in for the cache, which a mock context lacks.
        cache = store;
        hook = (KeyValueStore<Bytes, byte[]>) builder.withCachingDisabled().build();
        hook.init(context.getStateStoreContext(), hook);
      } else {
        stores.put(builder.name(), store);
      }
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(store);
      contents.forEach(
          (key, value) -> {
            if (store != cache
                && builder.name().endsWith(Names.GROUPS)
                    == "GL".contains("" + (char) key.get()[0])) {
              store.put(key, value);
            }
          });
    }
    context.setCurrentSystemTimeMs(now);
    processor = supplier.get();
    processor.init(context);
  }

  void process(String topic, long offset, Record<K, V> record) {
    context.setRecordMetadata(topic, context.taskId().partition(), offset);
    processor.process(record);
  }

  /** Commits, and returns what the stores then hold. */
  Map<Bytes, byte[]> commit() {
    try (var armed = cache.all()) {
      armed.forEachRemaining(
          entry -> {
            cache.delete(entry.key);
            hook.put(entry.key, entry.value);
          });
    }
    Map<Bytes, byte[]> contents = new TreeMap<>();
    for (var store : stores.values()) {
      try (var entries = store.all()) {
        entries.forEachRemaining(entry -> contents.put(entry.key, entry.value));
      }
    }
    return contents;
  }

  List<MockProcessorContext.CapturedPunctuator> scheduled() {
    return context.scheduledPunctuators().stream()
        .filter(punctuator -> !punctuator.cancelled())
        .toList();
  }

  void tick(long now) {
    context.setCurrentSystemTimeMs(now);
    scheduled().forEach(punctuator -> punctuator.getPunctuator().punctuate(now));
  }

  List<Record<L, W>> drain() {
    List<Record<L, W>> out = new ArrayList<>();
    context
        .forwarded()
        .forEach(
            forward ->
                out.add(
                    new Record<>(
                        forward.record().key(),
                        forward.record().value(),
                        0,
                        forward.record().headers())));
    context.resetForwards();
    return out;
  }

  /** Starts the processor again on its context, as Streams does with a task that it revives. */
  void revive() {
    commit();
    processor.init(context);
  }

  void close() {
    processor.close();
  }
}
