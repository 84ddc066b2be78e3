package io.dicut.sketch.internal.sweep;

/**
 * Numbers fingerprints from 0, in the order in which they are added. One thread adds; any may look.
 */
public final class VertexTable {
  private static final int FIRST_SLOTS = 256;

  /** A number is stored plus one, so that zero is a free slot. */
  private static final class Slots {
    final long[] fingerprints;
    final int[] numbers;

    Slots(int size) {
      fingerprints = new long[size];
      numbers = new int[size];
    }

    int of(long fingerprint) {
      int slot = (int) (((fingerprint >>> Integer.SIZE) * numbers.length) >>> Integer.SIZE);
      while (numbers[slot] != 0 && fingerprints[slot] != fingerprint) {
        slot = slot + 1 == numbers.length ? 0 : slot + 1;
      }
      return slot;
    }
  }

  private Slots slots;
  private int size;

  public VertexTable(int expected) {
    slots = new Slots(Math.max(FIRST_SLOTS, expected + expected / 2));
  }

  public int size() {
    return size;
  }

  /**
   * Returns a vertex's number, or -1. While another thread adds, it may miss a vertex, but never
   * errs.
   */
  public int find(long fingerprint) {
    Slots current = slots;
    int slot = current.of(fingerprint);
    return current.fingerprints[slot] == fingerprint ? current.numbers[slot] - 1 : -1;
  }

  /** Returns a vertex's number, which is a new one if it had none. */
  public int add(long fingerprint) {
    int slot = slots.of(fingerprint);
    if (slots.numbers[slot] != 0) {
      return slots.numbers[slot] - 1;
    }
    slots.fingerprints[slot] = fingerprint;
    slots.numbers[slot] = ++size;
    if (size > slots.numbers.length / 4 * 3) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    Slots larger = new Slots(2 * slots.numbers.length);
    for (int old = 0; old < slots.numbers.length; old++) {
      if (slots.numbers[old] != 0) {
        int slot = larger.of(slots.fingerprints[old]);
        larger.fingerprints[slot] = slots.fingerprints[old];
        larger.numbers[slot] = slots.numbers[old];
      }
    }
    slots = larger;
  }
}
