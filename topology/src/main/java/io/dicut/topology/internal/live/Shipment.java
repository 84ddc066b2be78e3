package io.dicut.topology.internal.live;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.pass.Fingerprints;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/**
 * A record of the repartition topic. It starts with its version, its type, the partition of the
 * edge topic that it comes from, and the offset up to which that partition has been passed on. Then
 * come the {@link RowEntry}s of whole records, or a reader's counts.
 */
@SuppressWarnings("ArrayRecordComponent") // It only carries the bytes, and is never compared.
record Shipment(byte[] bytes) {
  /** Entries for the graphs of one task. */
  static final byte CHANGES = 0;

  /** A reader's progress and counts, for every task. */
  static final byte PROGRESS = 1;

  /** The same while a bad record waits to be replaced. No result is written meanwhile. */
  static final byte PROGRESS_IN_DOUBT = 2;

  /** Marks a skipped record on its way to the dead-letter topic. It is never repartitioned. */
  static final byte DEAD_LETTER = 3;

  /** The key of a shipment that every task needs. */
  static final byte[] ALL_TASKS = {};

  static final int HEAD = 14;

  static final Serde<Shipment> SERDE =
      Serdes.serdeFrom((topic, shipment) -> shipment.bytes, (topic, bytes) -> new Shipment(bytes));

  private static final byte VERSION = 1;
  private static final int TYPE = 1;

  static ByteBuffer start(ByteBuffer out, byte type, int partition, long nextOffset) {
    return out.clear().put(VERSION).put(type).putInt(partition).putLong(nextOffset);
  }

  static Shipment of(byte type, int partition, long nextOffset, byte[] body) {
    return new Shipment(
        start(ByteBuffer.allocate(HEAD + body.length), type, partition, nextOffset)
            .put(body)
            .array());
  }

  static byte[] keyOf(int task) {
    return new byte[] {(byte) task};
  }

  /** Returns the tasks that a key stands for. */
  static Optional<Set<Integer>> route(String topic, byte[] key, Shipment shipment, int partitions) {
    return Optional.of(
        key.length > 0
            ? Set.of((int) key[0])
            : IntStream.range(0, partitions).boxed().collect(Collectors.toSet()));
  }

  /** Returns the task that holds the graph whose name is in a range of bytes. */
  static int owner(byte[] name, int offset, int length, int tasks) {
    return tasks == 1 ? 0 : Math.floorMod(Fingerprints.ofName(name, offset, length), tasks);
  }

  static void requireVersion(byte found, byte known) {
    if (found != known) {
      throw new DicutException("a live topology's data has format " + found + "; upgrade dicut");
    }
  }

  byte type() {
    requireVersion(bytes[0], VERSION);
    return bytes[TYPE];
  }

  int partition() {
    return ByteBuffer.wrap(bytes).getInt(2);
  }

  long nextOffset() {
    return ByteBuffer.wrap(bytes).getLong(6);
  }

  byte[] body() {
    return Arrays.copyOfRange(bytes, HEAD, bytes.length);
  }
}
