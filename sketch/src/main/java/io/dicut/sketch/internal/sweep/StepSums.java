package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import org.jspecify.annotations.Nullable;

/**
 * The sums of one step of a sweep: the charges for {@link DualBound}, the neighbours' spins for
 * {@link SpinDynamics}, and the weights of two cuts.
 */
final class StepSums extends PassSums {
  private final long[] sums;
  private final ExactSum[] cutWeights = {new ExactSum(), new ExactSum()};
  private final long[] cutEdges = new long[2];

  /** All that was charged to targets, in units times {@link PackedVertex#WHOLE}. */
  long chargedToTargets;

  final @Nullable PairSearchSums pairSearch;

  StepSums(SweepPlan plan) {
    super(plan);
    sums = new long[2 * plan.vertices()];
    PairSearchPlan searchPlan = plan.pairSearch();
    pairSearch = searchPlan == null ? null : new PairSearchSums(searchPlan);
  }

  /**
   * Returns a vertex's charge as a source less its charge as a target, in units times {@link
   * PackedVertex#WHOLE}.
   */
  long charge(int vertex) {
    return sums[2 * vertex];
  }

  /** Returns the sum of the neighbours' spins, in units times {@link PackedVertex#SURE}. */
  long neighbourSpins(int vertex) {
    return sums[2 * vertex + 1];
  }

  /** Returns the weight of the cut that the spins give, or else of the best cut before it. */
  double cut(boolean ofSpins) {
    int which = ofSpins ? 0 : 1;
    return plan.weighted() ? cutWeights[which].value() : (double) cutEdges[which];
  }

  @Override
  void addBatch(long[] ends, double[] weights, int count) {
    int[] packedVertices = plan.packedVertices();
    int steepness = plan.steepness();
    long charged = 0;
    int cut = 0;
    int bestCut = 0;
    for (int at = 0; at < count; at++) {
      int source = Census.source(ends[at]);
      int target = Census.target(ends[at]);
      int from = packedVertices[source];
      int to = packedVertices[target];
      long units = plan.units(weights[at]);
      int lean =
          (PackedVertex.WHOLE - PackedVertex.share(from) - PackedVertex.share(to))
              * steepness
              / SweepPlan.LEVEL;
      long toSource = Math.max(0, Math.min(PackedVertex.WHOLE, PackedVertex.WHOLE / 2 + lean));
      sums[2 * source] += units * toSource;
      sums[2 * source + 1] += units * PackedVertex.spin(to);
      sums[2 * target] -= units * (PackedVertex.WHOLE - toSource);
      sums[2 * target + 1] += units * PackedVertex.spin(from);
      charged += units * (PackedVertex.WHOLE - toSource);
      cut += PackedVertex.side(from) & ~PackedVertex.side(to);
      bestCut += PackedVertex.bestSide(from) & ~PackedVertex.bestSide(to);
    }
    chargedToTargets += charged;
    cutEdges[0] += cut;
    cutEdges[1] += bestCut;
    for (int at = 0; plan.weighted() && at < count; at++) {
      int from = packedVertices[Census.source(ends[at])];
      int to = packedVertices[Census.target(ends[at])];
      cutWeights[0].add(weights[at] * (PackedVertex.side(from) & ~PackedVertex.side(to)));
      cutWeights[1].add(weights[at] * (PackedVertex.bestSide(from) & ~PackedVertex.bestSide(to)));
    }
    for (int at = 0; pairSearch != null && at < count; at++) {
      pairSearch.add(Census.source(ends[at]), Census.target(ends[at]), plan.units(weights[at]));
    }
  }

  @Override
  void writeSums(NumberOutput out) {
    out.varLong(chargedToTargets);
    for (int which = 0; which < cutEdges.length; which++) {
      out.varLong(cutEdges[which]);
      cutWeights[which].write(out);
    }
    writeSparse(sums, 2, out);
    if (pairSearch != null) {
      pairSearch.write(out);
    }
  }

  @Override
  void mergeSums(NumberInput in) {
    chargedToTargets += in.varLong();
    for (int which = 0; which < cutEdges.length; which++) {
      cutEdges[which] += in.varLong();
      cutWeights[which].merge(in);
    }
    mergeSparse(sums, 2, in);
    if (pairSearch != null) {
      pairSearch.merge(in);
    }
  }
}
