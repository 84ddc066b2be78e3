package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.changes.Change;
import io.dicut.sketch.internal.pass.NamedEdge;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One change to one row of a graph, in the bytes that the repartition topic and the store share. An
 * instance is a reusable view of such bytes.
 */
final class RowEntry {
  /** The row is this edge. */
  static final byte PUT = 0;

  /** The row is gone from its graph. */
  static final byte REMOVE = 1;

  /** The row is gone from every graph but the one that the entry names, if it names one. */
  static final byte REMOVE_ELSEWHERE = 2;

  /** The same as a put, for a pair: its edge counts while any of its rows is in the window. */
  static final byte PUT_PAIR = 3;

  /** Stands for the time of a change that holds from the moment that it is read. */
  static final long AT_ONCE = Long.MIN_VALUE;

  // The layout: these numbers in big-endian order, then the group, the source and the target.
  private static final int KIND = 0;
  private static final int PARTITION = 1;
  private static final int ID = 5;
  private static final int TIME = 13;
  private static final int WEIGHT = 21;
  private static final int GROUP_LENGTH = 29;
  private static final int SOURCE_LENGTH = 31;
  private static final int TARGET_LENGTH = 33;
  private static final int NAMES = 35;

  private final NamedEdge edge = new NamedEdge();
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private int start;

  /** Appends a put, or a removal if there is no change to take the edge from. */
  static void write(
      ByteBuffer out,
      byte kind,
      int partition,
      long id,
      long time,
      byte[] group,
      @Nullable Change put) {
    out.put(kind)
        .putInt(partition)
        .putLong(id)
        .putLong(time)
        .putDouble(put == null ? 0 : put.weight());
    out.putShort((short) group.length);
    out.putShort((short) (put == null ? 0 : put.source().length()))
        .putShort((short) (put == null ? 0 : put.target().length()));
    out.put(group);
    if (put != null) {
      out.put(put.source().bytes(), put.source().offset(), put.source().length());
      out.put(put.target().bytes(), put.target().offset(), put.target().length());
    }
  }

  RowEntry at(ByteBuffer buffer, int position) {
    bytes = buffer;
    start = position;
    return this;
  }

  /** Returns an entry that has bytes of its own. */
  RowEntry copy() {
    return new RowEntry()
        .at(ByteBuffer.wrap(Arrays.copyOfRange(bytes.array(), start, start + length())), 0);
  }

  /** Returns this entry as it applies to one graph alone. */
  RowEntry within(String group) {
    if (kind() != REMOVE_ELSEWHERE) {
      return this;
    }
    byte[] name = group.getBytes(UTF_8);
    ByteBuffer own = ByteBuffer.allocate(NAMES + name.length);
    write(own, REMOVE, partition(), id(), time(), name, null);
    return new RowEntry().at(own, 0);
  }

  void copyTo(ByteBuffer out) {
    out.put(bytes.array(), start, length());
  }

  int length() {
    return NAMES + size(GROUP_LENGTH) + size(SOURCE_LENGTH) + size(TARGET_LENGTH);
  }

  byte kind() {
    return bytes.get(start + KIND);
  }

  boolean isPut() {
    return kind() == PUT || kind() == PUT_PAIR;
  }

  int partition() {
    return bytes.getInt(start + PARTITION);
  }

  long id() {
    return bytes.getLong(start + ID);
  }

  long time() {
    return bytes.getLong(start + TIME);
  }

  String group() {
    return size(GROUP_LENGTH) == 0
        ? ""
        : new String(bytes.array(), start + NAMES, size(GROUP_LENGTH), UTF_8);
  }

  /** Returns which of so many tasks holds the entry's graph. */
  int task(int tasks) {
    return Shipment.owner(bytes.array(), start + NAMES, size(GROUP_LENGTH), tasks);
  }

  /** Returns the edge, which holds until the view moves. A removal's has no weight. */
  NamedEdge edge() {
    int source = start + NAMES + size(GROUP_LENGTH);
    edge.setSource(bytes.array(), source, size(SOURCE_LENGTH));
    edge.setTarget(bytes.array(), source + size(SOURCE_LENGTH), size(TARGET_LENGTH));
    edge.setWeight(bytes.getDouble(start + WEIGHT));
    return edge;
  }

  private int size(int field) {
    return bytes.getShort(start + field);
  }
}
