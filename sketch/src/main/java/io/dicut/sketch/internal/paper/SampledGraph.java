package io.dicut.sketch.internal.paper;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * 𝒢: the bounded-degree graph as seen from V′. It has the edges between sampled copies, and for
 * each copy d(v, i) and what the local rule needs to know of its edges that leave the sample.
 */
final class SampledGraph {
  private final int[] colors;
  private final int[] degrees;
  private final double[] weights;
  private final int[] leavingOut;
  private final int[] leavingIn;
  private final BitSet missesLowerColor = new BitSet();
  private final IntArrayList sources = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private final BitSet startsOriginal = new BitSet();

  /** Starts with no edges, on copies of the given colours. */
  SampledGraph(int[] colors) {
    this.colors = colors;
    degrees = new int[colors.length];
    weights = new double[colors.length];
    Arrays.fill(weights, 1);
    leavingOut = new int[colors.length];
    leavingIn = new int[colors.length];
  }

  /** Says that the edges added from now on are copies of another edge of the input. */
  void beginOriginal() {
    startsOriginal.set(edges());
  }

  void addEdge(int source, int target) {
    sources.add(source);
    targets.add(target);
    degrees[source]++;
    degrees[target]++;
  }

  /** Notes an edge between {@code copy} and a copy, of {@code otherColor}, that is not sampled. */
  void addLeavingEdge(int copy, boolean outgoing, int otherColor) {
    degrees[copy]++;
    (outgoing ? leavingOut : leavingIn)[copy]++;
    if (otherColor < colors[copy]) {
      missesLowerColor.set(copy);
    }
  }

  /** Step 1 of the post-processing: deletes the edges of every copy with d(v, i) above the most. */
  void cutOff(long mostEdges) {
    int kept = 0;
    for (int edge = 0; edge < edges(); edge++) {
      if (startsOriginal.get(edge)) {
        startsOriginal.clear(edge);
        startsOriginal.set(kept);
      }
      if (degrees[source(edge)] <= mostEdges && degrees[target(edge)] <= mostEdges) {
        sources.set(kept, source(edge));
        targets.set(kept++, target(edge));
      }
    }
    sources.size(kept);
    targets.size(kept);
  }

  /** Says how much the edges at some copies count, which is otherwise 1. */
  void setWeights(int firstCopy, int copies, double weight) {
    Arrays.fill(weights, firstCopy, firstCopy + copies, weight);
  }

  double weight(int edge) {
    return weights[source(edge)] * weights[target(edge)];
  }

  int copies() {
    return colors.length;
  }

  int color(int copy) {
    return colors[copy];
  }

  int edges() {
    return sources.size();
  }

  int source(int edge) {
    return sources.getInt(edge);
  }

  int target(int edge) {
    return targets.getInt(edge);
  }

  boolean startsOriginal(int edge) {
    return startsOriginal.get(edge);
  }

  int leavingOut(int copy) {
    return leavingOut[copy];
  }

  int leavingIn(int copy) {
    return leavingIn[copy];
  }

  /** Tells whether the rule would read a neighbour of {@code copy} that was not sampled. */
  boolean missesLowerColor(int copy) {
    return missesLowerColor.get(copy);
  }
}
