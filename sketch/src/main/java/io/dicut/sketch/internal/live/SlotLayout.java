package io.dicut.sketch.internal.live;

import io.dicut.sketch.internal.pass.Ranks;

/**
 * The operations of a linear-probing hash table that is stored in a bare {@code long[]}. Word 0
 * counts the entries, and the slots follow. A slot's first word holds its key, and its second is
 * zero only if the slot is empty. An entry's place is the index of its first word.
 *
 * @param words the words of a slot
 * @param keyMask the bits of the first word that are the key
 */
record SlotLayout(int words, long keyMask) {
  static final int FIRST = 1;
  private static final int ARRAY_HEADER_BYTES = 16;
  private static final int NEVER_SHRUNK = 8;

  static int size(long[] table) {
    return (int) table[0];
  }

  static long bytes(long[] table) {
    return ARRAY_HEADER_BYTES + (long) Long.BYTES * table.length;
  }

  /** Returns an empty table that {@code entries} would fill to about 60%. */
  long[] create(int entries) {
    return new long[FIRST + words * (int) (entries * 5L / 3 + 2)];
  }

  /** Returns the place where the search for a key begins. */
  int home(long[] table, long key) {
    return FIRST + words * (int) (((Ranks.mix(key) >>> 32) * capacity(table)) >>> 32);
  }

  /** Returns the place of a key, or else the complement of the place where it would go. */
  int find(long[] table, long key) {
    for (int at = home(table, key); ; at = next(table, at)) {
      if (table[at + 1] == 0) {
        return ~at;
      }
      if ((table[at] & keyMask) == key) {
        return at;
      }
    }
  }

  boolean isFull(long[] table) {
    return 5 * (table[0] + 1) > 4L * capacity(table);
  }

  boolean isSparse(long[] table) {
    return 8 * table[0] < 3L * (capacity(table) - NEVER_SHRUNK);
  }

  /** Removes an entry, and moves later ones back so that no search stops short of them. */
  void delete(long[] table, int place) {
    int hole = place;
    for (int at = next(table, hole); table[at + 1] != 0; at = next(table, at)) {
      int home = home(table, table[at] & keyMask);
      if (hole < at ? (home <= hole || home > at) : (home <= hole && home > at)) {
        move(table, at, table, hole);
        hole = at;
      }
    }
    table[hole] = 0;
    table[hole + 1] = 0;
    table[0]--;
  }

  /** Returns the same entries in a table that suits their number. */
  long[] resized(long[] table) {
    long[] resized = create(size(table));
    for (int at = FIRST; at < table.length; at += words) {
      if (table[at + 1] != 0) {
        copy(table, at, resized);
      }
    }
    return resized;
  }

  /** Adds an entry of one table to another, which has room for it and lacks its key. */
  void copy(long[] from, int place, long[] to) {
    move(from, place, to, ~find(to, from[place] & keyMask));
    to[0]++;
  }

  private void move(long[] from, int place, long[] to, int newPlace) {
    for (int word = 0; word < words; word++) {
      to[newPlace + word] = from[place + word];
    }
  }

  private int capacity(long[] table) {
    // The two hot layouts divide by a constant, which compiles to a shift or a multiplication.
    int slotWords = table.length - FIRST;
    return words == 2 ? slotWords >> 1 : words == 3 ? slotWords / 3 : slotWords / words;
  }

  private int next(long[] table, int place) {
    return place + words == table.length ? FIRST : place + words;
  }
}
