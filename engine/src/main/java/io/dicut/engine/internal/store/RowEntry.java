package io.dicut.engine.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One change to one row of a graph, in the bytes that batches and the log share. An instance is a
 * reusable view of such bytes.
 */
public final class RowEntry {
  /** The row is this edge. */
  public static final byte PUT = 0;

  /** The row is gone from its graph. */
  public static final byte REMOVE = 1;

  /** The row is gone from every graph but the one that the entry names, if it names one. */
  public static final byte REMOVE_ELSEWHERE = 2;

  /** The same as a put, for a pair: its edge counts while any of its rows is in the window. */
  public static final byte PUT_PAIR = 3;

  /** Only in the log: the source's score, as the weight, at the baseline that the id numbers. */
  public static final byte SCORE = 4;

  /** Stands for the time of a change that holds from the moment that it is read. */
  public static final long AT_ONCE = Long.MIN_VALUE;

  /** The most bytes in the name of a vertex or a group. */
  public static final int LONGEST_NAME = 4096;

  /** An input is a partition of a topic. Its number has this many bits. */
  public static final int INPUT_BITS = 20;

  // The layout: these numbers in big-endian order, then the group, the source and the target.
  private static final int KIND = 0;
  private static final int INPUT = 1;
  private static final int ID = 5;
  private static final int TIME = 13;
  private static final int WEIGHT = 21;
  private static final int GROUP_LENGTH = 29;
  private static final int SOURCE_LENGTH = 31;
  private static final int TARGET_LENGTH = 33;
  private static final int NAMES = 35;

  /** The bytes in an entry without its names. */
  public static final int SHORTEST = NAMES;

  /** The most bytes in one entry. */
  public static final int LONGEST = NAMES + 3 * LONGEST_NAME;

  private final NamedEdge edge = new NamedEdge();
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private int start;
  private boolean edgeIsRead;

  /** Appends an entry. A removal has no edge. */
  public static void write(
      ByteBuffer out,
      byte kind,
      int input,
      long id,
      long time,
      byte[] group,
      @Nullable NamedEdge put) {
    out.put(kind).putInt(input).putLong(id).putLong(time).putDouble(put == null ? 0 : put.weight());
    out.putShort((short) group.length)
        .putShort((short) (put == null ? 0 : put.sourceLength()))
        .putShort((short) (put == null ? 0 : put.targetLength()))
        .put(group);
    if (put != null) {
      put.writeNames(out);
    }
  }

  /** Returns which of so many engines holds the graph whose name is in a range of bytes. */
  public static int shardOf(byte[] name, int offset, int length, int shards) {
    return shards == 1 ? 0 : Math.floorMod(Fingerprints.ofName(name, offset, length), shards);
  }

  public RowEntry at(ByteBuffer buffer, int position) {
    bytes = buffer;
    start = position;
    edgeIsRead = false;
    return this;
  }

  /** Returns an entry that has bytes of its own. */
  public RowEntry copy() {
    return new RowEntry()
        .at(ByteBuffer.wrap(Arrays.copyOfRange(bytes.array(), start, start + length())), 0);
  }

  /** Returns this entry as it applies to one graph alone. */
  public RowEntry within(byte[] group) {
    if (kind() != REMOVE_ELSEWHERE) {
      return this;
    }
    ByteBuffer own = ByteBuffer.allocate(NAMES + group.length);
    write(own, REMOVE, input(), id(), time(), group, null);
    return new RowEntry().at(own, 0);
  }

  public void copyTo(ByteBuffer out) {
    out.put(bytes.array(), start, length());
  }

  public int length() {
    return NAMES + size(GROUP_LENGTH) + size(SOURCE_LENGTH) + size(TARGET_LENGTH);
  }

  public byte kind() {
    return bytes.get(start + KIND);
  }

  public boolean isPut() {
    return kind() == PUT || kind() == PUT_PAIR;
  }

  /** Returns the number of the input that the row came from. Rows have an order only within one. */
  public int input() {
    return bytes.getInt(start + INPUT);
  }

  public long id() {
    return bytes.getLong(start + ID);
  }

  public long time() {
    return bytes.getLong(start + TIME);
  }

  public String group() {
    return size(GROUP_LENGTH) == 0
        ? ""
        : new String(bytes.array(), start + NAMES, size(GROUP_LENGTH), UTF_8);
  }

  public byte[] groupBytes() {
    return Arrays.copyOfRange(bytes.array(), start + NAMES, start + NAMES + size(GROUP_LENGTH));
  }

  /** Returns which of so many engines holds the entry's graph. */
  public int shard(int shards) {
    return shardOf(bytes.array(), start + NAMES, size(GROUP_LENGTH), shards);
  }

  /** Tells whether a test of names holds for either end. */
  public boolean touches(NameTest test) {
    int source = start + NAMES + size(GROUP_LENGTH);
    return test.holds(bytes.array(), source, size(SOURCE_LENGTH))
        || test.holds(bytes.array(), source + size(SOURCE_LENGTH), size(TARGET_LENGTH));
  }

  /** Returns the edge, which holds until the view moves. A removal's has no weight. */
  public NamedEdge edge() {
    if (!edgeIsRead) {
      int source = start + NAMES + size(GROUP_LENGTH);
      edge.setSource(bytes.array(), source, size(SOURCE_LENGTH));
      edge.setTarget(bytes.array(), source + size(SOURCE_LENGTH), size(TARGET_LENGTH));
      edge.setWeight(bytes.getDouble(start + WEIGHT));
      edgeIsRead = true;
    }
    return edge;
  }

  private int size(int field) {
    return bytes.getShort(start + field);
  }

  /** A question about a name, in UTF-8. */
  @FunctionalInterface
  public interface NameTest {
    boolean holds(byte[] utf8, int offset, int length);
  }
}
