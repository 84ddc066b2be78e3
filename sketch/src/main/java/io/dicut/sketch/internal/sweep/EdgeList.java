package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** The edges themselves, of a graph that fits the budget. */
final class EdgeList extends PassSums {
  final LongArrayList ends = new LongArrayList();
  final DoubleArrayList weights = new DoubleArrayList();

  EdgeList(SweepPlan plan) {
    super(plan);
  }

  @Override
  void gather(long[] more, double[] moreWeights, int count) {
    ends.addElements(ends.size(), more, 0, count);
    weights.addElements(weights.size(), moreWeights, 0, plan.weighted() ? count : 0);
  }

  @Override
  void writeOwn(NumberOutput out) {
    out.count(ends.size());
    for (int edge = 0; edge < ends.size(); edge++) {
      out.count(Census.source(ends.getLong(edge)));
      out.count(Census.target(ends.getLong(edge)));
      if (plan.weighted()) {
        out.real(weights.getDouble(edge));
      }
    }
  }

  @Override
  void mergeOwn(NumberInput in) {
    for (long left = in.count(); left > 0; left--) {
      ends.add(Census.ends(in.smallCount(), in.smallCount()));
      if (plan.weighted()) {
        weights.add(in.real());
      }
    }
  }
}
