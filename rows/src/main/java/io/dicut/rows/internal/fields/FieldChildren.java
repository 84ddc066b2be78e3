package io.dicut.rows.internal.fields;

import org.jspecify.annotations.Nullable;

/**
 * A hash table from a member's name in UTF-8 to its field. It also remembers names that are not
 * wanted.
 */
final class FieldChildren {
  /**
   * Unwanted names are remembered up to this size. A map that is keyed by data could have any
   * number of them.
   */
  private static final int MOST_REMEMBERED = 512;

  private byte[][] names = new byte[8][];
  private @Nullable Field[] fields = new Field[8];
  private int size;

  /** Returns the slot that holds a name, or else a negative number. */
  int find(byte[] bytes, int from, int to) {
    int mask = names.length - 1;
    for (int slot = hash(bytes, from, to) & mask; ; slot = (slot + 1) & mask) {
      byte[] name = names[slot];
      if (name == null) {
        return ~slot;
      }
      if (name.length == to - from && startsWith(bytes, from, name)) {
        return slot;
      }
    }
  }

  @Nullable Field at(int slot) {
    return fields[slot];
  }

  void put(byte[] name, @Nullable Field field) {
    if (field == null && size >= MOST_REMEMBERED) {
      return;
    }
    int slot = find(name, 0, name.length);
    if (slot < 0) {
      slot = ~slot;
      names[slot] = name;
      size++;
    }
    fields[slot] = field;
    if (2 * size > names.length) {
      grow();
    }
  }

  private void grow() {
    byte[][] oldNames = names;
    @Nullable Field[] oldFields = fields;
    names = new byte[4 * oldNames.length][];
    fields = new Field[names.length];
    for (int old = 0; old < oldNames.length; old++) {
      byte[] name = oldNames[old];
      if (name != null) {
        int slot = ~find(name, 0, name.length);
        names[slot] = name;
        fields[slot] = oldFields[old];
      }
    }
  }

  /** Names are short, so a loop is quicker than a call to the vectorised comparison. */
  private static boolean startsWith(byte[] bytes, int from, byte[] name) {
    for (int at = 0; at < name.length; at++) {
      if (bytes[from + at] != name[at]) {
        return false;
      }
    }
    return true;
  }

  private static int hash(byte[] bytes, int from, int to) {
    int ends =
        from == to ? 0 : (bytes[from] << 16) ^ (bytes[(from + to) >>> 1] << 8) ^ bytes[to - 1];
    return ((ends + ((to - from) << 24)) * 0x9e3779b1) >>> 16;
  }
}
