package io.dicut.topology.internal.live;

import io.dicut.avro.PartitionSketch;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.wire.SingleObject;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Collects a reader's entries, and sends them to the tasks of their graphs in batches. A record of
 * the repartition topic costs far more than an entry, so a batch has some tens of them.
 *
 * <p>Streams may commit after any record, and tells no processor beforehand. So after each record
 * the unsent entries are written to the store, together with the reader's counts. The store's cache
 * passes on only the last such write of a transaction.
 */
final class Outbox {
  private static final AvroCodec<PartitionSketch> COUNTS = AvroCodec.of(PartitionSketch.class);
  private static final byte[] COUNTS_PREFIX = SingleObject.prefix(COUNTS.schema());
  // The stored value is this version, the length of the entries, the entries and the counts.
  private static final byte VERSION = 1;
  private static final int ENTRIES = 1 + Integer.BYTES;
  private static final int BYTES_OF_A_RECORD = 8 * Limits.NAME_BYTES;

  private final ProcessorContext<byte[], Shipment> context;
  private final KeyValueStore<Bytes, byte[]> store;
  private final int partition;
  private final int tasks;
  private final int batchBytes;
  private final ByteBuffer unsent;
  private final ByteBuffer shipment;
  private final RowEntry entry = new RowEntry();
  private final LongArrayList receivers = new LongArrayList();
  private final ByteArrayOutputStream encodedCounts = new ByteArrayOutputStream();
  private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(encodedCounts, null);
  private final @Nullable PartitionSketch restoredCounts;

  Outbox(
      LiveContext shared,
      ProcessorContext<byte[], Shipment> context,
      KeyValueStore<Bytes, byte[]> store) {
    this.context = context;
    this.store = store;
    partition = context.taskId().partition();
    tasks = shared.graphTasks;
    batchBytes = shared.batchBytes;
    unsent = ByteBuffer.allocate(LiveContext.GROUPED_BATCH_BYTES + BYTES_OF_A_RECORD);
    shipment = ByteBuffer.allocate(Shipment.HEAD + unsent.capacity());
    byte[] stored = store.get(StoreKeys.OUTBOX);
    if (stored == null) {
      restoredCounts = null;
      return;
    }
    Shipment.requireVersion(stored[0], VERSION);
    int length = ByteBuffer.wrap(stored).getInt(1);
    unsent.put(stored, ENTRIES, length);
    restoredCounts = COUNTS.decode(Arrays.copyOfRange(stored, ENTRIES + length, stored.length));
  }

  static PartitionSketch countsOf(Shipment progress) {
    return COUNTS.decode(progress.body());
  }

  /** Returns the counts that the store held at the start, if it held any. */
  @Nullable PartitionSketch restoredCounts() {
    return restoredCounts;
  }

  /** Adds a put, or a removal if there is no change to take the edge from. */
  void add(byte kind, long id, long time, byte[] group, @Nullable Change put) {
    RowEntry.write(unsent, kind, partition, id, time, group, put);
  }

  /** Ends a record: sends the batch if it is full, and stores what is left with the counts. */
  void save(PartitionSketch counts) {
    if (unsent.position() >= batchBytes) {
      send(counts.getNextOffset());
    }
    store(encode(counts));
  }

  private void store(byte[] counts) {
    store.put(
        StoreKeys.OUTBOX,
        ByteBuffer.allocate(ENTRIES + unsent.position() + counts.length)
            .put(VERSION)
            .putInt(unsent.position())
            .put(unsent.array(), 0, unsent.position())
            .put(counts)
            .array());
  }

  /** Sends all entries, and then tells every task that they reach up to {@code offset}. */
  void sendProgress(byte type, long offset, PartitionSketch counts) {
    send(offset);
    byte[] encoded = encode(counts);
    store(encoded);
    forward(Shipment.ALL_TASKS, Shipment.of(type, partition, offset, encoded));
  }

  /** Each task gets its entries in one shipment, so that no result covers half of a record. */
  private void send(long nextOffset) {
    receivers.clear();
    long waiting = 0;
    for (int at = 0; at < unsent.position(); at += entry.length()) {
      long ofEntry = receiversOf(entry.at(unsent, at));
      receivers.add(ofEntry);
      waiting |= ofEntry;
    }
    for (; waiting != 0; waiting &= waiting - 1) {
      int task = Long.numberOfTrailingZeros(waiting);
      Shipment.start(shipment, Shipment.CHANGES, partition, nextOffset);
      for (int at = 0, index = 0; at < unsent.position(); at += entry.length(), index++) {
        entry.at(unsent, at);
        if ((receivers.getLong(index) & 1L << task) != 0) {
          entry.copyTo(shipment);
        }
      }
      forward(
          Shipment.keyOf(task), new Shipment(Arrays.copyOf(shipment.array(), shipment.position())));
    }
    unsent.clear();
  }

  /** Returns a bit for each task that needs an entry. */
  private long receiversOf(RowEntry row) {
    return row.kind() == RowEntry.REMOVE_ELSEWHERE ? (1L << tasks) - 1 : 1L << row.task(tasks);
  }

  /**
   * Gives the same bytes as {@link #COUNTS}, through the generated encoder, which is far faster.
   */
  private byte[] encode(PartitionSketch counts) {
    try {
      encodedCounts.reset();
      encoder.writeFixed(COUNTS_PREFIX);
      counts.customEncode(encoder);
      encoder.flush();
      return encodedCounts.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void forward(byte[] key, Shipment value) {
    context.forward(new Record<>(key, value, context.currentSystemTimeMs()));
  }
}
