package io.dicut.topology.internal.live.task;

import io.dicut.engine.internal.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** A state store, as the engine sees it. */
public record StreamsStore(KeyValueStore<Bytes, byte[]> store) implements Store {
  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
  }

  public static StreamsStore of(ProcessingContext context, String name) {
    return new StreamsStore(context.getStateStore(name));
  }

  public boolean isEmpty() {
    try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
      return !all.hasNext();
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return store.get(Bytes.wrap(key));
  }

  @Override
  public void put(byte[] key, byte @Nullable [] value) {
    // Unlike delete, a put of null does not read the old value first.
    store.put(Bytes.wrap(key), value);
  }

  @Override
  public List<Map.Entry<byte[], byte[]>> range(byte[] from, byte[] to, int most) {
    List<Map.Entry<byte[], byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> range = store.range(Bytes.wrap(from), Bytes.wrap(to))) {
      while (entries.size() < most && range.hasNext()) {
        KeyValue<Bytes, byte[]> entry = range.next();
        entries.add(Map.entry(entry.key.get(), entry.value));
      }
    }
    return entries;
  }

  @Override
  public byte @Nullable [] lastKey(byte[] from, byte[] to) {
    try (KeyValueIterator<Bytes, byte[]> range =
        store.reverseRange(Bytes.wrap(from), Bytes.wrap(to))) {
      return range.hasNext() ? range.peekNextKey().get() : null;
    }
  }
}
