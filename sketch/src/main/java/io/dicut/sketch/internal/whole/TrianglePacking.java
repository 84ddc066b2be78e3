package io.dicut.sketch.internal.whole;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tightens the flow bound, which never falls below half of the edges. If the product of a
 * triangle's three couplings is negative, no spins satisfy all three. Packing such triangles into
 * the capacity that the flow left unused proves a further loss for every cut.
 */
final class TrianglePacking {
  private static final int NO_SLOT = -1;

  private final SpinModel model;
  private final int[] mirrors;
  private final int[] spare;
  private final int[] slotsFromApex;
  // A scan of a vertex resumes where the last one stopped, past the couplings that it used up.
  private final int[] cursors;
  private long loss;
  private long workLeft;

  private TrianglePacking(SpinModel model, int[] mirrors, int[] spare, long work) {
    this.model = model;
    this.spare = spare;
    workLeft = work;
    this.mirrors = mirrors;
    cursors = model.starts.clone();
    slotsFromApex = new int[model.size()];
    Arrays.fill(slotsFromApex, NO_SLOT);
  }

  /** Packs greedily for about {@code work} steps, uses up {@code spare}, and returns the loss. */
  static long loss(SpinModel model, int[] mirrors, int[] spare, long work) {
    // Vertices with few neighbours have few triangles to choose from, so they go first.
    int[] order = IntStream.range(0, model.size()).toArray();
    IntArrays.mergeSort(order, (one, other) -> model.width(one) - model.width(other));
    TrianglePacking packing = new TrianglePacking(model, mirrors, spare, work);
    for (int apex : order) {
      packing.packAt(apex);
    }
    return packing.loss;
  }

  private void packAt(int apex) {
    int end = model.starts[apex + 1];
    for (int slot = model.starts[apex]; slot < end; slot++) {
      slotsFromApex[model.neighbors[slot]] = slot;
    }
    for (int slot = model.starts[apex]; slot < end && workLeft > 0; slot++) {
      packAlong(slot);
    }
    for (int slot = model.starts[apex]; slot < end; slot++) {
      slotsFromApex[model.neighbors[slot]] = NO_SLOT;
    }
  }

  private void packAlong(int first) {
    int corner = model.neighbors[first];
    int end = model.starts[corner + 1];
    int second = cursors[corner];
    for (int left = model.width(corner); left > 0 && spare[first] > 0; left--) {
      second = second + 1 < end ? second + 1 : model.starts[corner];
      workLeft--;
      int third = spare[second] == 0 ? NO_SLOT : slotsFromApex[model.neighbors[second]];
      if (third != NO_SLOT
          && (model.couplings[first] ^ model.couplings[second] ^ model.couplings[third]) < 0) {
        int amount = Math.min(spare[first], Math.min(spare[second], spare[third]));
        use(first, amount);
        use(second, amount);
        use(third, amount);
        loss += amount;
      }
    }
    cursors[corner] = second;
  }

  private void use(int slot, int amount) {
    spare[slot] -= amount;
    spare[mirrors[slot]] -= amount;
  }
}
