package io.dicut.bench.live;

import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;

/** A live graph of the latest edges of a stream, whose vertices are named by decimal numbers. */
final class SlidingGraph {
  final LiveGraph graph =
      new LiveGraph(LiveGraph.DEFAULT_GAP, Long.MAX_VALUE, HeapBudget.ofHeap(0));

  private final int window;
  private final NamedEdge edge = new NamedEdge();
  private final byte[] sourceName = new byte[10];
  private final byte[] targetName = new byte[10];
  private long added;

  SlidingGraph(int window) {
    this.window = window;
  }

  static long fingerprint(int vertex) {
    return Fingerprints.ofName(Integer.toString(vertex));
  }

  /** Adds an edge, and removes the oldest if the window was full. */
  void add(int source, int target, double weight) {
    int from = spell(source, sourceName);
    edge.setSource(sourceName, from, sourceName.length - from);
    from = spell(target, targetName);
    edge.setTarget(targetName, from, targetName.length - from);
    edge.setWeight(weight);
    graph.put(added, edge);
    if (added >= window) {
      graph.remove(added - window);
    }
    added++;
  }

  /** Runs the repairs and the solver as far as the changes allow, and drains the sides. */
  void repair() {
    graph.repair(Long.MAX_VALUE);
    if (graph.isSolverDue()) {
      graph.adopt(graph.copyForSolver().solve());
      graph.repair(Long.MAX_VALUE);
    }
    graph.drainSides(Integer.MAX_VALUE, (name, side) -> {});
  }

  double gap() {
    return graph.upper() - graph.estimate();
  }

  private static int spell(int number, byte[] digits) {
    int from = digits.length;
    int left = number;
    do {
      digits[--from] = (byte) ('0' + left % 10);
      left /= 10;
    } while (left > 0);
    return from;
  }
}
