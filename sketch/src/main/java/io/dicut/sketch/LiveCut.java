package io.dicut.sketch;

import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.live.SideSink.Side;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;

/**
 * A directed cut, and a certain upper bound on the best one, kept up to date while edges come,
 * change and go. {@code lower() <= OPT <= upper()} holds after every change, and a repair brings
 * the two closer at a cost that follows the changes.
 *
 * <p>It holds every live edge in memory. The counts depend only on those edges. The cut and the
 * bounds also depend on the calls that led there, but the same calls always give the same figures.
 * It is not safe for use by several threads at once, even for reading.
 */
public final class LiveCut {
  private final LiveGraph graph;
  private final NamedEdge edge = new NamedEdge();

  private LiveCut(LiveGraph graph) {
    this.graph = graph;
  }

  /** Returns an empty graph that aims for a gap of 0.005, and may fill most of the heap. */
  public static LiveCut create() {
    return create(LiveGraph.DEFAULT_GAP, Long.MAX_VALUE);
  }

  /**
   * Returns an empty graph.
   *
   * @param gap the distance between the bounds that is close enough, from 0 to 1
   * @param maxEdges the most edges; set it if the graph shares its heap with much else
   */
  public static LiveCut create(double gap, long maxEdges) {
    return new LiveCut(new LiveGraph(gap, maxEdges, HeapBudget.ofHeap(0)));
  }

  /**
   * Adds the edge identified by {@code id}, or replaces it. A loop or a weight of 0 only removes
   * the old edge.
   *
   * @throws InvalidInputException if the weight is neither 0 nor from 1e-100 to 1e100, a string has
   *     a lone surrogate, or the edge is past the limit or the heap; the graph is then unchanged
   */
  public void put(String id, String source, String target, double weight) {
    edge.set(source, target, weight);
    byte[] utf8 = Fingerprints.utf8(id);
    graph.put(Fingerprints.ofName(utf8, 0, utf8.length), edge);
  }

  /** Removes the edge identified by {@code id}, and returns whether there was one. */
  public boolean remove(String id) {
    return Fingerprints.isWellFormed(id) && graph.remove(Fingerprints.ofName(id));
  }

  /** Brings the bounds closer. The work is limited in proportion to the changes so far. */
  public void repair() {
    graph.repair(Long.MAX_VALUE);
  }

  /**
   * Repairs until nothing is left to do, and then runs the in-memory solver unless the bounds are
   * well within the gap. That may take seconds.
   */
  public void settle() {
    graph.settle();
  }

  /** Returns the share of the total weight that the cut holds, or 0 if there are no edges. */
  public double lower() {
    return graph.estimate();
  }

  /** Returns a share of the total weight that no cut exceeds, or 0 if there are no edges. */
  public double upper() {
    return graph.upper();
  }

  /** Returns the number of live edges. Several between the same two vertices count each. */
  public long edges() {
    return graph.edges();
  }

  /** Returns the number of vertices that have a live edge. */
  public long vertices() {
    return graph.vertices();
  }

  /** Returns the nearest double to the exact sum of the live edges' weights. */
  public double totalWeight() {
    return graph.totalWeight();
  }

  /** Tells whether a vertex has a live edge. */
  public boolean contains(String vertex) {
    return side(vertex) != Side.GONE;
  }

  /** Tells whether a vertex is on the source side. One that has no live edge is on neither side. */
  public boolean isSource(String vertex) {
    return side(vertex) == Side.SOURCE;
  }

  private Side side(String vertex) {
    return Fingerprints.isWellFormed(vertex) ? graph.side(Fingerprints.ofName(vertex)) : Side.GONE;
  }
}
