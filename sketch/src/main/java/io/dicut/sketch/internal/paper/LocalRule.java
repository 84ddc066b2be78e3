package io.dicut.sketch.internal.paper;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;

/**
 * The function Local, which the paper takes as a black box from Censor-Hillel, Levy and Shachnai:
 * the fractional double greedy. Colour by colour, each copy compares what it gains by joining the
 * source side with what it gains by leaving it, and takes the source side in that proportion.
 */
final class LocalRule {
  private final SampledGraph graph;
  private final double[] positions;
  // For each copy, its neighbours of a lower colour: u for an edge from u, ~w for an edge to w.
  private final int[] starts;
  private final int[] lower;
  private final int[] visits;
  private final IntArrayList stack = new IntArrayList();
  private int visit;
  private long steps;

  LocalRule(SampledGraph graph) {
    this.graph = graph;
    positions = new double[graph.copies()];
    visits = new int[graph.copies()];
    starts = new int[graph.copies() + 1];
    int[] undecidedOut = IntStream.range(0, graph.copies()).map(graph::leavingOut).toArray();
    int[] undecidedIn = IntStream.range(0, graph.copies()).map(graph::leavingIn).toArray();
    for (int edge = 0; edge < graph.edges(); edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      (reads(source, target) ? starts : undecidedOut)[source]++;
      (reads(target, source) ? starts : undecidedIn)[target]++;
    }
    for (int copy = 0; copy < graph.copies(); copy++) {
      starts[copy + 1] += starts[copy];
    }
    lower = new int[starts[graph.copies()]];
    for (int edge = 0; edge < graph.edges(); edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      if (reads(source, target)) {
        lower[--starts[source]] = ~target;
      } else if (reads(target, source)) {
        lower[--starts[target]] = source;
      }
    }
    int[] order = IntStream.range(0, graph.copies()).toArray();
    IntArrays.mergeSort(
        order, (one, other) -> Integer.compare(graph.color(one), graph.color(other)));
    for (int copy : order) {
      positions[copy] = decide(copy, undecidedOut[copy], undecidedIn[copy]);
    }
  }

  /** Returns the chance of the source side, or NaN if it rests on a copy that was not sampled. */
  double position(int copy) {
    return positions[copy];
  }

  /** Returns |T|: the ends of an edge, and every copy on a path of falling colour from either. */
  int neighborhoodSize(int edge) {
    visit++;
    reach(graph.source(edge));
    reach(graph.target(edge));
    int size = 0;
    while (!stack.isEmpty()) {
      int copy = stack.popInt();
      size++;
      steps += starts[copy + 1] - starts[copy];
      for (int at = starts[copy]; at < starts[copy + 1]; at++) {
        reach(lower[at] < 0 ? ~lower[at] : lower[at]);
      }
    }
    Termination.checkNeighborhoodSteps(steps);
    return size;
  }

  private boolean reads(int copy, int neighbor) {
    return graph.color(neighbor) < graph.color(copy);
  }

  private double decide(int copy, int undecidedOut, int undecidedIn) {
    if (graph.missesLowerColor(copy)) {
      return Double.NaN;
    }
    // The edges to decided sinks, less those from decided sources. A NaN carries through.
    double lead = 0;
    for (int at = starts[copy]; at < starts[copy + 1]; at++) {
      lead += lower[at] < 0 ? 1 - positions[~lower[at]] : -positions[lower[at]];
    }
    double asSource = Math.max(0, undecidedOut + lead);
    double asSink = Math.max(0, undecidedIn - lead);
    return asSource + asSink == 0 ? 0.5 : asSource / (asSource + asSink);
  }

  private void reach(int copy) {
    if (visits[copy] != visit) {
      visits[copy] = visit;
      stack.push(copy);
    }
  }
}
