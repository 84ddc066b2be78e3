package io.dicut.sketch.internal.whole;

import java.util.Arrays;

/**
 * The cut as a function of spins, +1 on the source side and -1 on the other. An edge u→v is cut (1
 * + s(u) - s(v) - s(u) s(v)) / 4 times, so up to a constant four times the cut is the <em>score
 * </em> Σ field(u) s(u) + Σ coupling(u, v) s(u) s(v). Opposite and parallel edges share a coupling,
 * and the form survives every reduction. Any two scores differ by a multiple of four.
 *
 * <p>Each coupling has a slot at both its ends. The slots of a vertex run from its start to the
 * next vertex's, in the order of the neighbours.
 */
final class SpinModel {
  static final int SCORE_PER_EDGE = 4;
  private static final int WORK_OF_A_VERTEX = 6;

  final int[] fields;
  final int[] starts;
  final int[] neighbors;
  final int[] couplings;

  /** Takes one coupling. Those given for the same pair add up. */
  interface CouplingSink {
    void add(int first, int second, int coupling);
  }

  /** Lists couplings. Every call must give the same ones. */
  interface CouplingSource {
    void replay(CouplingSink sink);
  }

  SpinModel(int[] fields, CouplingSource source) {
    this.fields = fields;
    starts = new int[fields.length + 1];
    long[] slots = groupByVertex(source);
    int count = mergeParallel(slots);
    neighbors = new int[count];
    couplings = new int[count];
    for (int slot = 0; slot < count; slot++) {
      neighbors[slot] = (int) (slots[slot] >>> Integer.SIZE);
      couplings[slot] = (int) slots[slot];
    }
  }

  /** Returns the model of a graph whose weights are multiplied by {@code scale} and rounded up. */
  static SpinModel of(Graph graph, double scale) {
    int[] fields = new int[graph.vertices()];
    for (int edge = 0; edge < graph.edges(); edge++) {
      fields[graph.source(edge)] += units(graph, edge, scale);
      fields[graph.target(edge)] -= units(graph, edge, scale);
    }
    return new SpinModel(
        fields,
        sink -> {
          for (int edge = 0; edge < graph.edges(); edge++) {
            sink.add(graph.source(edge), graph.target(edge), -units(graph, edge, scale));
          }
        });
  }

  static int units(Graph graph, int edge, double scale) {
    return (int) Math.ceil(graph.weight(edge) * scale);
  }

  int size() {
    return fields.length;
  }

  /** Returns the number of slots of a vertex. */
  int width(int vertex) {
    return starts[vertex + 1] - starts[vertex];
  }

  int slots() {
    return neighbors.length;
  }

  /** Returns the steps of work that one visit to every vertex counts as. */
  long roundWork() {
    return slots() + (long) WORK_OF_A_VERTEX * size();
  }

  /**
   * Returns the model on {@code members}, which no coupling may leave, renumbered by {@code place}.
   */
  SpinModel restrictTo(int[] members, int[] place) {
    int[] kept = new int[members.length];
    Arrays.setAll(kept, at -> fields[members[at]]);
    return new SpinModel(kept, sink -> replayCouplings(members, place, sink));
  }

  /** Lists the couplings among {@code members}, renumbered by {@code place}. */
  void replayCouplings(int[] members, int[] place, CouplingSink sink) {
    for (int vertex : members) {
      for (int slot = starts[vertex]; slot < starts[vertex + 1]; slot++) {
        if (couplings[slot] != 0 && vertex < neighbors[slot]) {
          sink.add(place[vertex], place[neighbors[slot]], couplings[slot]);
        }
      }
    }
  }

  /** Returns, for each slot, the slot of the same coupling at its other end. */
  int[] mirrors() {
    int[] next = starts.clone();
    int[] mirrors = new int[slots()];
    for (int slot = 0; slot < mirrors.length; slot++) {
      mirrors[slot] = next[neighbors[slot]]++;
    }
    return mirrors;
  }

  /** Returns what a spin of +1 at {@code vertex} adds to the score. A spin of 0 is undecided. */
  int pull(int vertex, byte[] spins) {
    int pull = fields[vertex];
    for (int slot = starts[vertex]; slot < starts[vertex + 1]; slot++) {
      pull += couplings[slot] * spins[neighbors[slot]];
    }
    return pull;
  }

  byte bestSpin(int vertex, byte[] spins) {
    return (byte) (pull(vertex, spins) > 0 ? 1 : -1);
  }

  long score(byte[] spins) {
    long twice = 0;
    for (int vertex = 0; vertex < size(); vertex++) {
      twice += spins[vertex] * ((long) fields[vertex] + pull(vertex, spins));
    }
    return twice / 2;
  }

  private long[] groupByVertex(CouplingSource source) {
    source.replay(
        (first, second, coupling) -> {
          starts[first]++;
          starts[second]++;
        });
    for (int vertex = 0; vertex < size(); vertex++) {
      starts[vertex + 1] += starts[vertex];
    }
    long[] slots = new long[starts[size()]];
    source.replay(
        (first, second, coupling) -> {
          slots[--starts[first]] = pack(second, coupling);
          slots[--starts[second]] = pack(first, coupling);
        });
    return slots;
  }

  private int mergeParallel(long[] slots) {
    int count = 0;
    for (int vertex = 0; vertex < size(); vertex++) {
      int at = starts[vertex];
      int end = starts[vertex + 1];
      Arrays.sort(slots, at, end);
      starts[vertex] = count;
      while (at < end) {
        int neighbor = (int) (slots[at] >>> Integer.SIZE);
        int sum = 0;
        while (at < end && slots[at] >>> Integer.SIZE == neighbor) {
          sum += (int) slots[at++];
        }
        if (sum != 0) {
          slots[count++] = pack(neighbor, sum);
        }
      }
    }
    starts[size()] = count;
    return count;
  }

  private static long pack(int neighbor, int coupling) {
    return ((long) neighbor << Integer.SIZE) | Integer.toUnsignedLong(coupling);
  }
}
