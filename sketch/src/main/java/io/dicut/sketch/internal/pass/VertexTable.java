package io.dicut.sketch.internal.pass;

import java.util.Arrays;

/**
 * Numbers fingerprints from 0, in the order in which they are added, and looks them up both ways.
 * One thread may add while any others call {@link #find}.
 */
public final class VertexTable {
  private static final int LEAST_CAPACITY = 128;

  /** The arrays are replaced together when the table grows, so a reader sees a matching pair. */
  private static final class Storage {
    final long[] fingerprints;

    // An open-addressed index that is at most half full. A slot holds a number plus one, or 0 if
    // it is free. The bits above numberMask repeat those of the fingerprint, so that a search
    // seldom reads a fingerprint that it does not want.
    final int[] slots;
    final int numberMask;

    Storage(long[] fingerprints, int size) {
      this.fingerprints = fingerprints;
      slots = new int[2 * Math.max(1, fingerprints.length)];
      numberMask = 2 * Integer.highestOneBit(Math.max(1, fingerprints.length)) - 1;
      for (int number = 0; number < size; number++) {
        link(slotOf(fingerprints[number]), number);
      }
    }

    /** Returns the slot that holds a fingerprint, or else the free slot where it belongs. */
    int slotOf(long fingerprint) {
      int slot = (int) ((((fingerprint * 0x9e3779b97f4a7c15L) >>> 32) * slots.length) >>> 32);
      for (int entry = slots[slot]; entry != 0 && !holds(entry, fingerprint); entry = slots[slot]) {
        slot = slot + 1 == slots.length ? 0 : slot + 1;
      }
      return slot;
    }

    boolean holds(int entry, long fingerprint) {
      return ((entry ^ (int) fingerprint) & ~numberMask) == 0
          && fingerprints[number(entry)] == fingerprint;
    }

    int number(int entry) {
      return (entry & numberMask) - 1;
    }

    void link(int slot, int number) {
      slots[slot] = ((int) fingerprints[number] & ~numberMask) | (number + 1);
    }
  }

  private Storage storage;
  private int size;

  /** Makes an empty table that holds {@code expected} vertices before it has to grow. */
  public VertexTable(int expected) {
    storage = new Storage(new long[Math.max(LEAST_CAPACITY, expected)], 0);
  }

  /** Numbers distinct fingerprints by their places in an array, which the table keeps. */
  public VertexTable(long[] distinct) {
    storage = new Storage(distinct, distinct.length);
    size = distinct.length;
  }

  public int size() {
    return size;
  }

  public long fingerprint(int number) {
    return storage.fingerprints[number];
  }

  /** Returns a copy of all fingerprints, in the order of their numbers. */
  public long[] fingerprints() {
    return Arrays.copyOf(storage.fingerprints, size);
  }

  /**
   * Returns a vertex's number, or -1. While another thread adds, it may miss a vertex, but it never
   * returns a wrong number.
   */
  public int find(long fingerprint) {
    Storage current = storage;
    // Another thread may have filled the slot since the search found it free, so it is checked.
    int entry = current.slots[current.slotOf(fingerprint)];
    return entry != 0 && current.holds(entry, fingerprint) ? current.number(entry) : -1;
  }

  /** Returns a vertex's number, and gives it the next one if it had none. */
  public int add(long fingerprint) {
    int slot = storage.slotOf(fingerprint);
    if (storage.slots[slot] != 0) {
      return storage.number(storage.slots[slot]);
    }
    if (size == storage.fingerprints.length) {
      storage = new Storage(Arrays.copyOf(storage.fingerprints, Math.max(1, 2 * size)), size);
      slot = storage.slotOf(fingerprint);
    }
    storage.fingerprints[size] = fingerprint;
    storage.link(slot, size);
    return size++;
  }
}
