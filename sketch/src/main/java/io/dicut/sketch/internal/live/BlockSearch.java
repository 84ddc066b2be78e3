package io.dicut.sketch.internal.live;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the block of a bipartite graph with the most edges for the cost of its vertices.
 *
 * <p>It peels greedily, as in Charikar's "Greedy approximation algorithms for finding dense
 * components in a graph", with a cost for each vertex. So it finds at least half of the best score.
 * It then takes the best connected piece that any stage of the peeling has, so that two blocks are
 * never reported as one.
 */
final class BlockSearch {
  /** Some vertices, and their edges over their cost. */
  record Block(IntList nodes, double score) {}

  private final double[] costs;
  private final int[] firstEdge;
  private final int[] neighbours;
  private final boolean[] taken;

  /** Makes a search over nodes with these costs, and edges whose two ends alternate in a list. */
  BlockSearch(double[] costs, IntList ends) {
    this.costs = costs;
    taken = new boolean[costs.length];
    firstEdge = new int[costs.length + 1];
    ends.forEach(node -> firstEdge[node]++);
    Arrays.parallelPrefix(firstEdge, Integer::sum);
    neighbours = new int[ends.size()];
    for (int at = 0; at < ends.size(); at++) {
      neighbours[--firstEdge[ends.getInt(at)]] = ends.getInt(at ^ 1);
    }
  }

  /** Returns the best block among the nodes that no earlier one has. Its score may be 0. */
  Block next() {
    int[] order = peel();
    // Put the nodes back, the last one first, and note the best connected piece on the way.
    int[] parents = new int[costs.length];
    Arrays.fill(parents, -1);
    double[] cost = costs.clone();
    long[] edges = new long[costs.length];
    double best = 0;
    int bestAt = order.length;
    for (int at = order.length - 1; at >= 0; at--) {
      int node = order[at];
      parents[node] = node;
      for (int edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        if (parents[neighbours[edge]] >= 0) {
          int root = root(parents, neighbours[edge]);
          edges[node] += root == node ? 1 : 1 + edges[root];
          cost[node] += root == node ? 0 : cost[root];
          parents[root] = node;
        }
      }
      if (edges[node] / cost[node] > best) {
        best = edges[node] / cost[node];
        bestAt = at;
      }
    }
    return new Block(takePiece(order, bestAt), best);
  }

  /** Returns the order in which nodes go: always the one with the fewest edges for its cost. */
  private int[] peel() {
    int[] degrees = new int[costs.length];
    boolean[] gone = taken.clone();
    IntArrayList lonely = new IntArrayList();
    for (int node = 0; node < costs.length; node++) {
      for (int edge = firstEdge[node]; edge < firstEdge[node + 1] && !gone[node]; edge++) {
        degrees[node] += gone[neighbours[edge]] ? 0 : 1;
      }
      if (!gone[node] && degrees[node] < 2) {
        lonely.add(node);
      }
    }
    // A node with under two edges is in no block, and most go this way.
    while (!lonely.isEmpty()) {
      int node = lonely.popInt();
      gone[node] = true;
      for (int edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        if (!gone[neighbours[edge]] && --degrees[neighbours[edge]] == 1) {
          lonely.add(neighbours[edge]);
        }
      }
    }
    LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
    IntStream.range(0, costs.length)
        .filter(node -> !gone[node])
        .forEach(node -> queue.enqueue(key(node, degrees[node])));
    IntArrayList order = new IntArrayList();
    while (!queue.isEmpty()) {
      int node = (int) queue.dequeueLong();
      for (int edge = firstEdge[node]; edge < firstEdge[node + 1] && !gone[node]; edge++) {
        if (!gone[neighbours[edge]]) {
          queue.enqueue(key(neighbours[edge], --degrees[neighbours[edge]]));
        }
      }
      if (!gone[node]) {
        gone[node] = true;
        order.add(node);
      }
    }
    return order.toIntArray();
  }

  /** The bits of a float that is not negative sort as it does. */
  private long key(int node, int degree) {
    return (long) Float.floatToRawIntBits((float) (degree / costs[node])) << Integer.SIZE | node;
  }

  /** Takes the piece around the node at a place of the order, among those that went no earlier. */
  private IntList takePiece(int[] order, int from) {
    IntArrayList piece = new IntArrayList();
    IntSet left = new IntOpenHashSet(order, from, order.length - from);
    if (from < order.length) {
      left.remove(order[from]);
      piece.add(order[from]);
    }
    for (int at = 0; at < piece.size(); at++) {
      int node = piece.getInt(at);
      taken[node] = true;
      for (int edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        if (left.remove(neighbours[edge])) {
          piece.add(neighbours[edge]);
        }
      }
    }
    return piece;
  }

  private static int root(int[] parents, int node) {
    int at = node;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
