package io.dicut.topology.internal.live;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The keys of the stores. The first byte of a key says what it holds. */
final class StoreKeys {
  /** In a reader's and a graph store: the settings that read the stored rows, as JSON. */
  static final Bytes SETTINGS = of('S');

  /** In a reader's store: its unsent entries, its offset and its counts. See {@link Outbox}. */
  static final Bytes OUTBOX = of('C');

  /** In a store of groups, before an id: the time and the group of its row. */
  static final char GROUP_OF_ID = 'G';

  /** In a reader's store, before an id: the failure of a bad record that waits to be replaced. */
  static final char FAULT = 'F';

  /** In a graph store: the number of the last result. */
  static final Bytes RESULT_NUMBER = of('N');

  /** In a graph store, before a number: a page of {@link RowLogStore}. */
  static final char PAGE = 'P';

  /**
   * In a graph store, before a partition's number: its reader's last {@link Shipment} of progress.
   */
  static final char PROGRESS = 'R';

  /** In a graph store, before a graph's name: its baseline and its side of the threshold. */
  static final char ALERTS = 'A';

  /**
   * In a graph store, before the length of a graph's name, that name and a vertex: its published
   * side.
   */
  static final char SIDE = 'V';

  private StoreKeys() {}

  static Bytes of(char kind) {
    return of(kind, new byte[0]);
  }

  static Bytes of(char kind, long number) {
    return of(kind, ByteBuffer.allocate(Long.BYTES).putLong(number).array());
  }

  static Bytes of(char kind, byte[] rest) {
    return Bytes.wrap(ByteBuffer.allocate(1 + rest.length).put((byte) kind).put(rest).array());
  }

  static Bytes side(byte[] graph, byte[] vertex) {
    return of(
        SIDE,
        ByteBuffer.allocate(Short.BYTES + graph.length + vertex.length)
            .putShort((short) graph.length)
            .put(graph)
            .put(vertex)
            .array());
  }

  static long number(Bytes key) {
    return ByteBuffer.wrap(key.get()).getLong(1);
  }

  /**
   * Visits up to {@code most} entries of one kind from a key on, and returns the key to go on from,
   * or null after the last. The visitor may change the store.
   */
  static @Nullable Bytes scan(
      KeyValueStore<Bytes, byte[]> store, Bytes from, int most, BiConsumer<Bytes, byte[]> visitor) {
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> range =
        store.range(from, of((char) (from.get()[0] + 1)))) {
      while (entries.size() <= most && range.hasNext()) {
        entries.add(range.next());
      }
    }
    entries.removeIf(entry -> entry.key.get()[0] != from.get()[0]);
    entries.stream().limit(most).forEach(entry -> visitor.accept(entry.key, entry.value));
    return entries.size() > most ? entries.get(most).key : null;
  }
}
