package io.dicut.rows.internal.fields;

import io.dicut.rows.internal.text.ByteWords;
import org.jspecify.annotations.Nullable;

/**
 * The name that an earlier row had at one position among its members. Rows tend to repeat their
 * names in the same order, and comparing two longs is faster than scanning a name and looking it
 * up.
 */
final class CachedMemberName {
  private static final int MOST_BYTES = 2 * Long.BYTES;

  private @Nullable Field parent;
  private @Nullable Field child;
  // A name that was not wanted may be wanted once the tree has grown.
  private int treeSize;
  private int length;
  private long head;
  private long headMask;
  private long tail;
  private long tailMask;

  /**
   * Skips the name and its closing quote if they come next in the same object as before, and tells
   * whether they did.
   */
  boolean take(JsonInput in, Field object) {
    boolean found =
        object.equals(parent)
            && in.holds(in.at, MOST_BYTES)
            && (ByteWords.getLong(in.bytes, in.at) & headMask) == head
            && (ByteWords.getLong(in.bytes, in.at + Long.BYTES) & tailMask) == tail
            && treeSize == object.tree.fields().size();
    in.at += found ? length : 0;
    return found;
  }

  @Nullable Field child() {
    return child;
  }

  /** Remembers the name that has just been read, if it fits in two longs. */
  void learn(JsonInput in, int from, Field object, @Nullable Field found) {
    if (in.at - from <= MOST_BYTES && in.holds(from, MOST_BYTES)) {
      parent = object;
      child = found;
      treeSize = object.tree.fields().size();
      length = in.at - from;
      headMask = mask(length);
      head = ByteWords.getLong(in.bytes, from) & headMask;
      tailMask = mask(length - Long.BYTES);
      tail = ByteWords.getLong(in.bytes, from + Long.BYTES) & tailMask;
    }
  }

  private static long mask(int bytes) {
    return bytes >= Long.BYTES ? -1 : (1L << (Byte.SIZE * Math.max(0, bytes))) - 1;
  }
}
