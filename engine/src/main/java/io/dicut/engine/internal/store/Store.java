package io.dicut.engine.internal.store;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A sorted map of bytes. The first byte of a key says what kind of thing it holds. */
public interface Store {
  byte @Nullable [] get(byte[] key);

  /** Stores a value, or deletes the key if that is null. */
  void put(byte[] key, byte @Nullable [] value);

  /** Returns up to {@code most} entries in order, from the key {@code from} up to {@code to}. */
  List<Map.Entry<byte[], byte[]>> range(byte[] from, byte[] to, int most);

  /** Returns the last key from {@code from} up to {@code to}. */
  byte @Nullable [] lastKey(byte[] from, byte[] to);

  /**
   * Visits up to {@code most} entries whose keys start with a prefix, from a key on. Returns the
   * key to go on from, or null after the last. The visitor may change the store.
   */
  default byte @Nullable [] scan(
      byte[] prefix, byte[] from, int most, BiConsumer<byte[], byte[]> visitor) {
    List<Map.Entry<byte[], byte[]>> entries =
        range(from, StoreKeys.after(prefix), most == Integer.MAX_VALUE ? most : most + 1).stream()
            .filter(entry -> StoreKeys.startsWith(entry.getKey(), prefix))
            .toList();
    entries.stream().limit(most).forEach(entry -> visitor.accept(entry.getKey(), entry.getValue()));
    return entries.size() > most ? entries.get(most).getKey() : null;
  }

  /** Visits every entry of one kind. */
  default void forEach(char kind, BiConsumer<byte[], byte[]> visitor) {
    var unused = scan(StoreKeys.of(kind), StoreKeys.of(kind), Integer.MAX_VALUE, visitor);
  }
}
