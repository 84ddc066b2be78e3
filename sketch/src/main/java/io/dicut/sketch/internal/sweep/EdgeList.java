package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Collects the edges themselves, for a graph that fits the budget. */
final class EdgeList extends PassSums {
  final LongArrayList ends = new LongArrayList();
  final DoubleArrayList weights = new DoubleArrayList();

  EdgeList(SweepPlan plan) {
    super(plan);
  }

  @Override
  void addBatch(long[] more, double[] moreWeights, int count) {
    ends.addElements(ends.size(), more, 0, count);
    weights.addElements(weights.size(), moreWeights, 0, plan.weighted() ? count : 0);
  }

  @Override
  void writeSums(NumberOutput out) {
    out.varLong(ends.size());
    for (int edge = 0; edge < ends.size(); edge++) {
      out.varLong(Census.source(ends.getLong(edge)));
      out.varLong(Census.target(ends.getLong(edge)));
      if (plan.weighted()) {
        out.float64(weights.getDouble(edge));
      }
    }
  }

  @Override
  void mergeSums(NumberInput in) {
    for (long left = in.varLong(); left > 0; left--) {
      ends.add(Census.ends(in.varInt(), in.varInt()));
      if (plan.weighted()) {
        weights.add(in.float64());
      }
    }
  }
}
