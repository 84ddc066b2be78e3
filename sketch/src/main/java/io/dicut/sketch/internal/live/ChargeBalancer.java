package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.EXCESS;
import static io.dicut.sketch.internal.live.LiveVertices.WEIGHT;

/**
 * Lowers the upper bound, which is half the total weight plus half the sum of each vertex's excess
 * in size. That holds for any charges, so nothing here can make it wrong.
 *
 * <p>A vertex's level is its excess over its weight. Moving an arc's charge until the levels of its
 * ends cancel minimises the sum of excess squared over weight, whose minimum also has the least
 * bound. A vertex is visited once its level has drifted by more than the tolerance, so a hub is
 * visited rarely.
 */
final class ChargeBalancer {
  // Only the sign of a level matters to the bound, so one that is far from 0 may drift further.
  private static final double LENIENCE = 30;
  // An arc is left alone if its ends' levels cancel to within this share of the tolerance.
  private static final double CLOSE_ENOUGH = 0.5;
  private static final int BATCH = 64;

  final WorkList queue;

  private final LiveVertices vertices;
  private final VertexSums sums;
  private final CutSearch search;
  private final int[] places = new int[BATCH];
  private double tolerance;

  ChargeBalancer(LiveVertices vertices, VertexSums sums, CutSearch search) {
    this.vertices = vertices;
    this.sums = sums;
    this.search = search;
    queue = vertices.newList();
  }

  void setTolerance(double tolerance) {
    this.tolerance = tolerance;
  }

  /** Queues a vertex if its level has drifted. */
  void notice(int vertex) {
    double excess = vertices.get(vertex, EXCESS);
    double weight = vertices.get(vertex, WEIGHT);
    double drift = Math.abs(excess - vertices.balancedLevel(vertex) * weight);
    if (drift > tolerance * (weight + LENIENCE * Math.abs(excess))) {
      queue.add(vertex);
    }
  }

  /** Balances the arcs of the next queued vertex, and returns the steps that it took. */
  long visitNext() {
    int vertex = queue.take();
    long[] table = vertices.arcs(vertex);
    if (SlotLayout.size(table) == 0) {
      return 1;
    }
    double start = vertices.get(vertex, EXCESS);
    long steps = 1L + SlotLayout.size(table);
    for (int from = SlotLayout.FIRST; from < table.length; from += BATCH * LiveArcs.WORDS) {
      int to = Math.min(table.length, from + BATCH * LiveArcs.WORDS);
      int count = findUnbalanced(vertex, table, from, to);
      count = moveCharges(vertex, table, count);
      copyToNeighbours(vertex, table, count);
      steps += 2L * count;
    }
    double end = vertices.get(vertex, EXCESS);
    // The arcs were balanced against levels between these two, so a large move earns another visit.
    vertices.setBalancedLevel(vertex, (start + end) / 2 / vertices.get(vertex, WEIGHT));
    notice(vertex);
    search.notice(vertex);
    return steps;
  }

  /**
   * Lists the arcs whose charge should move and can. The loop has no branch, so the processor
   * fetches many neighbours at once. An empty slot reads vertex 0, and is not counted.
   */
  private int findUnbalanced(int vertex, long[] table, int from, int to) {
    double level = vertices.get(vertex, EXCESS) / vertices.get(vertex, WEIGHT);
    double least = CLOSE_ENOUGH * tolerance;
    int count = 0;
    for (int at = from; at < to; at += LiveArcs.WORDS) {
      int neighbour = LiveArcs.neighbour(table[at]);
      int share = LiveArcs.share(table[at]);
      double weight = vertices.get(neighbour, WEIGHT);
      double surplus = vertices.get(neighbour, EXCESS) + level * weight;
      long shouldFall = Double.doubleToRawLongBits(least * weight - surplus) & -share;
      long shouldRise =
          Double.doubleToRawLongBits(least * weight + surplus) & (share - LiveArcs.FULL_SHARE);
      places[count] = at;
      count += (int) (((shouldFall | shouldRise) & -table[at + 1]) >>> 63);
    }
    return count;
  }

  /** Moves the listed arcs' charges, and leaves listed those that did move. */
  private int moveCharges(int vertex, long[] table, int count) {
    double excess = vertices.get(vertex, EXCESS);
    double own = vertices.get(vertex, WEIGHT);
    int moved = 0;
    for (int index = 0; index < count; index++) {
      int at = places[index];
      int neighbour = LiveArcs.neighbour(table[at]);
      double other = vertices.get(neighbour, WEIGHT);
      double otherExcess = vertices.get(neighbour, EXCESS);
      double surplus = excess * other + otherExcess * own;
      if (Math.abs(surplus) <= CLOSE_ENOUGH * tolerance * own * other) {
        continue;
      }
      double weight = LiveArcs.weight(table, at);
      int before = LiveArcs.share(table[at]);
      int after = LiveArcs.shareAfter(before, -surplus / (own + other), weight);
      if (after != before) {
        double change = LiveArcs.charge(after - before, weight);
        table[at] = LiveArcs.withShare(table[at], after);
        excess += change;
        sums.setExcess(neighbour, otherExcess + change);
        sums.countRoundings(neighbour, 1);
        notice(neighbour);
        places[moved++] = at;
      }
    }
    sums.setExcess(vertex, excess);
    sums.countRoundings(vertex, moved);
    return moved;
  }

  private void copyToNeighbours(int vertex, long[] table, int count) {
    for (int index = 0; index < count; index++) {
      long arc = table[places[index]];
      long[] other = vertices.arcs(LiveArcs.neighbour(arc));
      int mirror = LiveArcs.LAYOUT.find(other, LiveArcs.mirrorKey(vertex, arc));
      other[mirror] = LiveArcs.withShare(other[mirror], LiveArcs.share(arc));
    }
  }
}
