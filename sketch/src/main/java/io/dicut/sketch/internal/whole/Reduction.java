package io.dicut.sketch.internal.whole;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Removes vertices without changing the optimum, in linear time. A vertex whose field is stronger
 * than all its couplings follows the field. A vertex with at most two neighbours can always respond
 * best to them, so its score is folded into their fields and coupling. Trees, cycles and ladders
 * vanish altogether.
 *
 * <p>It rewrites the model in place. A coupling of zero marks a slot that is gone. A removed vertex
 * keeps its last slots, from which {@link #extend} finds its spin.
 */
final class Reduction {
  // Searching a hub for a parallel coupling would be quadratic. {@link #kernel} merges any missed.
  private static final int LONGEST_SEARCH = 64;

  private final SpinModel model;
  private final byte[] spins;
  private final int[] removed;
  private final int[] survivors;

  /** Reduces {@code model}, given the {@code spins} that are known already; the others are 0. */
  Reduction(SpinModel model, byte[] spins) {
    this.model = model;
    this.spins = spins;
    Eliminator eliminator = new Eliminator();
    removed = eliminator.run();
    survivors = IntStream.range(0, model.size()).filter(v -> !eliminator.gone[v]).toArray();
  }

  /** Returns the model on the vertices that are left. */
  SpinModel kernel() {
    if (removed.length == 0) {
      return model;
    }
    int[] place = new int[model.size()];
    for (int at = 0; at < survivors.length; at++) {
      place[survivors[at]] = at;
    }
    return model.restrictTo(survivors, place);
  }

  /**
   * Extends the kernel's spins to the whole model. Their distance from the optimum stays the same.
   */
  byte[] extend(byte[] kernelSpins) {
    for (int at = 0; at < survivors.length; at++) {
      spins[survivors[at]] = kernelSpins[at];
    }
    for (int at = removed.length - 1; at >= 0; at--) {
      if (spins[removed[at]] == 0) {
        spins[removed[at]] = model.bestSpin(removed[at], spins);
      }
    }
    return spins;
  }

  /** The working state, which is dropped once the kernel is known. */
  private final class Eliminator {
    private final int[] fields = model.fields;
    private final int[] starts = model.starts;
    private final int[] neighbors = model.neighbors;
    private final int[] couplings = model.couplings;
    private final int[] mirrors = model.mirrors();
    private final int[] degrees = new int[model.size()];
    private final int[] strengths = new int[model.size()];
    private final boolean[] gone = new boolean[model.size()];
    private final IntArrayList touched = new IntArrayList();

    int[] run() {
      for (int vertex = 0; vertex < model.size(); vertex++) {
        for (int slot = starts[vertex]; slot < starts[vertex + 1]; slot++) {
          degrees[vertex]++;
          strengths[vertex] += Math.abs(couplings[slot]);
        }
      }
      int[] order = new int[model.size()];
      int count = 0;
      for (int next = 0; next < model.size(); next++) {
        touched.push(next);
        while (!touched.isEmpty()) {
          int vertex = touched.popInt();
          if (!gone[vertex] && remove(vertex)) {
            gone[vertex] = true;
            order[count++] = vertex;
          }
        }
      }
      return count == order.length ? order : Arrays.copyOf(order, count);
    }

    private boolean remove(int vertex) {
      if (spins[vertex] == 0 && Math.abs(fields[vertex]) >= strengths[vertex]) {
        spins[vertex] = (byte) (fields[vertex] > 0 ? 1 : -1);
      }
      if (spins[vertex] != 0) {
        for (int slot = starts[vertex]; slot < starts[vertex + 1]; slot++) {
          if (couplings[slot] != 0) {
            detach(slot, couplings[slot] * spins[vertex]);
          }
        }
        return true;
      }
      if (degrees[vertex] > 2) {
        return false;
      }
      int first = liveSlot(starts[vertex]);
      if (degrees[vertex] == 1) {
        fold(vertex, first, couplings[first]);
        return true;
      }
      int second = liveSlot(first + 1);
      if (neighbors[first] == neighbors[second]) {
        fold(vertex, first, couplings[first] + couplings[second]);
        detach(second, 0);
      } else {
        bridge(vertex, first, second);
      }
      return true;
    }

    private int liveSlot(int from) {
      int slot = from;
      while (couplings[slot] == 0) {
        slot++;
      }
      return slot;
    }

    private void fold(int vertex, int slot, int coupling) {
      detach(slot, (Math.abs(fields[vertex] + coupling) - Math.abs(fields[vertex] - coupling)) / 2);
    }

    /** Writes the vertex's best score, a function of two spins, as their fields and coupling. */
    private void bridge(int vertex, int first, int second) {
      long field = fields[vertex];
      long both = Math.abs(field + couplings[first] + couplings[second]);
      long onlyFirst = Math.abs(field + couplings[first] - couplings[second]);
      long onlySecond = Math.abs(field - couplings[first] + couplings[second]);
      long neither = Math.abs(field - couplings[first] - couplings[second]);
      detach(first, (int) ((both + onlyFirst - onlySecond - neither) / 4));
      detach(second, (int) ((both - onlyFirst + onlySecond - neither) / 4));
      int coupling = (int) ((both - onlyFirst - onlySecond + neither) / 4);

      int left = neighbors[first];
      int right = neighbors[second];
      int slot = model.width(left) <= model.width(right) ? find(left, right) : find(right, left);
      if (slot < 0) {
        slot = mirrors[first];
        int mirror = mirrors[second];
        neighbors[slot] = right;
        neighbors[mirror] = left;
        mirrors[slot] = mirror;
        mirrors[mirror] = slot;
      }
      int sum = couplings[slot] + coupling;
      set(neighbors[mirrors[slot]], slot, sum);
      set(neighbors[slot], mirrors[slot], sum);
    }

    private int find(int vertex, int neighbor) {
      int end = starts[vertex] + Math.min(LONGEST_SEARCH, model.width(vertex));
      for (int slot = starts[vertex]; slot < end; slot++) {
        if (neighbors[slot] == neighbor && couplings[slot] != 0) {
          return slot;
        }
      }
      return -1;
    }

    /** Makes the neighbour in {@code slot} forget the coupling, in return for more field. */
    private void detach(int slot, int field) {
      int neighbor = neighbors[slot];
      set(neighbor, mirrors[slot], 0);
      fields[neighbor] += field;
      touched.push(neighbor);
    }

    private void set(int vertex, int slot, int coupling) {
      degrees[vertex] += (coupling == 0 ? 0 : 1) - (couplings[slot] == 0 ? 0 : 1);
      strengths[vertex] += Math.abs(coupling) - Math.abs(couplings[slot]);
      couplings[slot] = coupling;
    }
  }
}
