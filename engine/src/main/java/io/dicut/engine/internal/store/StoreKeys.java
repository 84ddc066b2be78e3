package io.dicut.engine.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.DicutException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The keys of the engine's stores. Its drivers keep their own in the same stores, under the letters
 * C, F, L, N, R, S and T.
 */
public final class StoreKeys {
  /** The clock, and which pages the log has. */
  public static final char CHECKPOINT = 'H';

  /** Before a number: a page of the log. */
  public static final char PAGE = 'P';

  /** Before a graph's name: its baseline and its side of the threshold. */
  public static final char BASELINE = 'B';

  /** The same as release 0.3.0 wrote it, which says nothing of the drivers. */
  public static final char BASELINE_WITHOUT_DRIVERS = 'A';

  /** Before the length of a graph's name, that name and a vertex: its published side. */
  public static final char SIDE = 'V';

  /** Before a graph's name: its last result says that it is past a limit. */
  public static final char OVERFLOWED = 'O';

  /** Before a graph's name: its learnt levels, and the names of its alerts. */
  public static final char LEVELS = 'W';

  /** Within a graph, before a name: an open alert, or an event that no result has had yet. */
  public static final char ALERT = 'E';

  /** In a store of groups, before an id: the time and the group of its row. */
  public static final char GROUP_OF_ID = 'G';

  private static final int GRAPH_OF_SIDE = 1 + Short.BYTES;

  private StoreKeys() {}

  public static byte[] of(char kind) {
    return new byte[] {(byte) kind};
  }

  public static byte[] of(char kind, long number) {
    return ByteBuffer.allocate(1 + Long.BYTES).put((byte) kind).putLong(number).array();
  }

  public static byte[] of(char kind, byte[] rest) {
    return ByteBuffer.allocate(1 + rest.length).put((byte) kind).put(rest).array();
  }

  public static long number(byte[] key) {
    return ByteBuffer.wrap(key).getLong(1);
  }

  /** Returns the name that follows a key's kind. */
  public static String graph(byte[] key) {
    return new String(key, 1, key.length - 1, UTF_8);
  }

  /** Returns the key of a side. With no vertex it is the prefix of all the graph's sides. */
  public static byte[] side(byte[] graph, byte[] vertex) {
    return within(SIDE, graph, vertex);
  }

  public static byte[] within(char kind, byte[] graph, byte[] name) {
    return ByteBuffer.allocate(GRAPH_OF_SIDE + graph.length + name.length)
        .put((byte) kind)
        .putShort((short) graph.length)
        .put(graph)
        .put(name)
        .array();
  }

  public static String graphOfSide(byte[] key) {
    return new String(key, GRAPH_OF_SIDE, ByteBuffer.wrap(key).getShort(1), UTF_8);
  }

  public static byte[] vertexOfSide(byte[] key) {
    return Arrays.copyOfRange(key, GRAPH_OF_SIDE + ByteBuffer.wrap(key).getShort(1), key.length);
  }

  /** Refuses a value whose format is from a later release. */
  public static void requireVersion(byte found, byte latest) {
    if (found < 1 || found > latest) {
      throw new DicutException("a live topology's data has format " + found + "; upgrade dicut");
    }
  }

  static boolean startsWith(byte[] key, byte[] prefix) {
    return key.length >= prefix.length
        && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
  }

  /** Returns the least key above all that start with a prefix. */
  static byte[] after(byte[] prefix) {
    int last = prefix.length - 1;
    while (prefix[last] == (byte) 0xff) {
      last--;
    }
    byte[] bound = Arrays.copyOf(prefix, last + 1);
    bound[last]++;
    return bound;
  }
}
