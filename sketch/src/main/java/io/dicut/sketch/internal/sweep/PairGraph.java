package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NameLog;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.sketch.internal.whole.Solver;
import it.unimi.dsi.fastutil.longs.Long2LongFunction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/** Some pairs of adjacent vertices with their weights, held in memory for the solver. */
final class PairGraph {
  // The fingerprints of two extra vertices. An edge to one of them expresses a vertex's field,
  // which is its own preference for a side.
  private static final long SOURCE = 0;
  private static final long SINK = 1;

  /** The sweep's numbers of the vertices that have a pair here, in rising order. */
  final int[] members;

  private final long[] fingerprints;
  // The two ends of each pair, as indexes into members. The end with the lower fingerprint comes
  // first, so that the result does not depend on the sweep's numbering.
  private final int[] firsts;
  private final int[] seconds;
  private final long[] weights;

  PairGraph(long[] pairs, Long2LongFunction weightOfPair, NameLog names) {
    BitSet isMember = new BitSet();
    for (long pair : pairs) {
      isMember.set(Census.source(pair));
      isMember.set(Census.target(pair));
    }
    int[] listed = isMember.stream().toArray();
    long[] named = new long[listed.length];
    names.forEach(
        (vertex, fingerprint, place) -> {
          if (isMember.get(vertex)) {
            named[Arrays.binarySearch(listed, vertex)] = fingerprint;
          }
        });
    members = listed;
    fingerprints = named;
    firsts = new int[pairs.length];
    seconds = new int[pairs.length];
    weights = Arrays.stream(pairs).map(weightOfPair).toArray();
    for (int at = 0; at < pairs.length; at++) {
      int one = Arrays.binarySearch(members, Census.source(pairs[at]));
      int other = Arrays.binarySearch(members, Census.target(pairs[at]));
      firsts[at] = fingerprints[one] < fingerprints[other] ? one : other;
      seconds[at] = one + other - firsts[at];
    }
  }

  /** Returns for each member the sum, over its pairs, of the weight times the other end's value. */
  long[] neighbourSums(IntToLongFunction valueOfVertex) {
    long[] sums = new long[members.length];
    for (int at = 0; at < weights.length; at++) {
      sums[firsts[at]] += weights[at] * valueOfVertex.applyAsLong(members[seconds[at]]);
      sums[seconds[at]] += weights[at] * valueOfVertex.applyAsLong(members[firsts[at]]);
    }
    return sums;
  }

  /**
   * Returns the units that these pairs and their ends' biases add to a cut, beyond what they add to
   * a random one. A side is 1 for a source, and else 0.
   */
  double gain(Degrees degrees, IntUnaryOperator side) {
    IntToLongFunction spin = vertex -> 2L * side.applyAsInt(vertex) - 1;
    long[] pulls = neighbourSums(spin);
    long twiceTheScore = 0;
    for (int at = 0; at < members.length; at++) {
      twiceTheScore +=
          spin.applyAsLong(members[at]) * (2 * degrees.excess(members[at]) - pulls[at]);
    }
    return twiceTheScore / 8.0;
  }

  /**
   * Chooses spins s that make Σ field(v) s(v) - Σ weight(u, v) s(u) s(v) large, and returns the
   * sweep's numbers of the vertices with spin +1. Fields are given by places among the members.
   */
  BitSet solve(IntToDoubleFunction field, long seed) {
    // Each pair becomes one directed edge, which by itself adds to the fields of its ends. An edge
    // from the extra source or to the extra sink supplies the rest of each field.
    long[] brought = new long[members.length];
    for (int at = 0; at < weights.length; at++) {
      brought[firsts[at]] += weights[at];
      brought[seconds[at]] -= weights[at];
    }
    double[] rest = new double[members.length];
    Arrays.setAll(rest, at -> field.applyAsDouble(at) - (double) brought[at]);
    int pairs = weights.length;
    double[] edgeWeights = new double[pairs + rest.length];
    Arrays.setAll(
        edgeWeights, at -> at < pairs ? (double) weights[at] : Math.abs(rest[at - pairs]) / 2);
    Graph graph =
        Graph.of(
            edgeWeights.length,
            at ->
                at < pairs
                    ? fingerprints[firsts[at]]
                    : rest[at - pairs] > 0 ? fingerprints[at - pairs] : SOURCE,
            at ->
                at < pairs
                    ? fingerprints[seconds[at]]
                    : rest[at - pairs] > 0 ? SINK : fingerprints[at - pairs]);
    Solution solution = Solver.solveSample(graph.withWeights(edgeWeights), seed);
    BitSet sources = new BitSet();
    for (int at = 0; at < members.length; at++) {
      sources.set(members[at], solution.isSource(graph.vertex(fingerprints[at])));
    }
    return sources;
  }
}
