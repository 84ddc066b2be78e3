package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.EXCESS;
import static io.dicut.sketch.internal.live.LiveVertices.MARKED;
import static io.dicut.sketch.internal.live.LiveVertices.WEIGHT;

/**
 * Lowers the upper bound. Each arc has a <em>charge</em> between 0 and its weight. A vertex's
 * <em>excess</em> is the sum of its arcs' charges less the weight that enters it, and its
 * <em>level</em> is that excess over its weight. No cut exceeds half the total weight plus half the
 * sum of |excess|. That holds for any charges, so nothing here can make the bound wrong.
 *
 * <p>This class moves each arc's charge until the levels of its two ends cancel. That minimises the
 * sum of excess² / weight, and the same charges give the least bound. A vertex is visited only once
 * its level has drifted by more than a tolerance, so a hub is visited rarely.
 */
final class ChargeBalancer {
  // Only the sign of a level matters to the bound, so one that is far from 0 may drift further.
  private static final double LENIENCE = 35;
  // An arc is left alone if its ends' levels cancel to within this share of the tolerance.
  private static final double CLOSE_ENOUGH = 0.5;
  private static final int BATCH = Long.SIZE;

  final WorkList queue;

  private final LiveVertices vertices;
  private final VertexSums sums;
  private final CutSearch search;
  private final int[] places = new int[BATCH];
  private final int[] visited = new int[12];
  // Neighbours whose copy of an arc still has the old share. {@link #movedArcs} has the new.
  private final int[] staleNeighbours = new int[24];
  private final long[] movedArcs = new long[staleNeighbours.length];
  private int copies;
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

  /** Visits the next few queued vertices, and returns the steps that it took. */
  long visitNext(long mostSteps) {
    int count = queue.peek(visited);
    vertices.prefetchArcs(visited, count);
    long steps = 0;
    for (; count > 0 && steps < mostSteps; count--) {
      steps += visit(queue.take());
    }
    copyToNeighbours();
    return steps;
  }

  private long visit(int vertex) {
    long[] table = vertices.arcs(vertex);
    if (SlotLayout.size(table) == 0) {
      return 1;
    }
    if (vertices.has(vertex, MARKED)) {
      copyToNeighbours();
    }
    double start = vertices.get(vertex, EXCESS);
    long steps = 1L + SlotLayout.size(table);
    for (int from = SlotLayout.FIRST; from < table.length; from += BATCH * LiveArcs.WORDS) {
      int to = Math.min(table.length, from + BATCH * LiveArcs.WORDS);
      steps += 2L * moveCharges(vertex, table, findUnbalanced(vertex, table, from, to));
    }
    double end = vertices.get(vertex, EXCESS);
    // The arcs were balanced while the level went from start to end, so record the middle. After a
    // large move that counts as drift, and the vertex is queued again.
    vertices.setBalancedLevel(vertex, (start + end) / 2 / vertices.get(vertex, WEIGHT));
    notice(vertex);
    search.notice(vertex);
    return steps;
  }

  /**
   * Lists the arcs whose charge should and can move, and prefetches their other ends. The first
   * loop has no branch, and reads only the small array of levels. An empty slot reads vertex 0's.
   */
  private int findUnbalanced(int vertex, long[] table, int from, int to) {
    int level =
        LiveVertices.levelUnits(vertices.get(vertex, EXCESS) / vertices.get(vertex, WEIGHT));
    int least = LiveVertices.levelUnits(CLOSE_ENOUGH * tolerance);
    long found = 0;
    for (int at = to - LiveArcs.WORDS; at >= from; at -= LiveArcs.WORDS) {
      int share = LiveArcs.share(table[at]);
      int surplus = level + vertices.level(LiveArcs.neighbour(table[at]));
      int shouldFall = (least - surplus) & -share;
      int shouldRise = (least + surplus) & (share - LiveArcs.FULL_SHARE);
      found = found << 1 | ((shouldFall | shouldRise) & -table[at + 1]) >>> 63;
    }
    int count = 0;
    long read = 0;
    for (; found != 0; found &= found - 1) {
      int at = from + LiveArcs.WORDS * Long.numberOfTrailingZeros(found);
      read += vertices.roundings(LiveArcs.neighbour(table[at]));
      places[count++] = at;
    }
    vertices.keep(read);
    return count;
  }

  /**
   * Moves the charges of the listed arcs, and returns how many moved. The arc that can take most
   * goes first, which often leaves nothing for the others, and so disturbs few neighbours.
   */
  private int moveCharges(int vertex, long[] table, int listed) {
    double excess = vertices.get(vertex, EXCESS);
    double own = vertices.get(vertex, WEIGHT);
    double least = CLOSE_ENOUGH * tolerance * own;
    int moved = 0;
    for (int count = listed; count > 0; ) {
      int best = -1;
      double most = 0;
      int kept = 0;
      for (int index = 0; index < count; index++) {
        long arc = table[places[index]];
        double other = vertices.get(LiveArcs.neighbour(arc), WEIGHT);
        double surplus = excess * other + vertices.get(LiveArcs.neighbour(arc), EXCESS) * own;
        if (Math.abs(surplus) > least * other) {
          double wanted = -surplus / (own + other);
          if (Math.abs(wanted) >= Math.abs(most)) {
            best = kept;
            most = wanted;
          }
          places[kept++] = places[index];
        }
      }
      if (best < 0) {
        break;
      }
      double change = moveCharge(vertex, table, places[best], most);
      excess += change;
      moved += change == 0 ? 0 : 1;
      count = kept - 1;
      places[best] = places[count];
    }
    sums.setExcess(vertex, excess);
    sums.countRoundings(vertex, moved);
    return moved;
  }

  /** Adds as much of {@code wanted} to an arc's charge as fits, and returns what it added. */
  private double moveCharge(int vertex, long[] table, int place, double wanted) {
    double weight = LiveArcs.weight(table, place);
    int before = LiveArcs.share(table[place]);
    int after = LiveArcs.shareAfter(before, wanted, weight);
    double change = LiveArcs.charge(after - before, weight);
    if (after != before) {
      int neighbour = LiveArcs.neighbour(table[place]);
      table[place] = LiveArcs.withShare(table[place], after);
      sums.setExcess(neighbour, vertices.get(neighbour, EXCESS) + change);
      sums.countRoundings(neighbour, 1);
      notice(neighbour);
      vertices.setFlag(neighbour, MARKED, true);
      staleNeighbours[copies] = neighbour;
      movedArcs[copies++] = LiveArcs.mirrorKey(vertex, table[place]) | after;
      if (copies == staleNeighbours.length) {
        copyToNeighbours();
      }
    }
    return change;
  }

  /** Writes the new shares at the arcs' other ends, in a batch so that the cache misses overlap. */
  private void copyToNeighbours() {
    long read = 0;
    for (int index = 0; index < copies; index++) {
      read += vertices.arcs(staleNeighbours[index]).length;
    }
    for (int index = 0; index < copies; index++) {
      long[] table = vertices.arcs(staleNeighbours[index]);
      read += table[LiveArcs.LAYOUT.home(table, movedArcs[index] & LiveArcs.LAYOUT.keyMask())];
    }
    vertices.keep(read);
    for (int index = 0; index < copies; index++) {
      long[] table = vertices.arcs(staleNeighbours[index]);
      int mirror = LiveArcs.LAYOUT.find(table, movedArcs[index] & LiveArcs.LAYOUT.keyMask());
      table[mirror] = LiveArcs.withShare(table[mirror], LiveArcs.share(movedArcs[index]));
      vertices.setFlag(staleNeighbours[index], MARKED, false);
    }
    copies = 0;
  }
}
