package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.Step;

/**
 * Algorithm 3 after its first pass. It draws the copies of edges by est-deg, which is good only for
 * high degrees, and stores the edges of low-degree parents so as to draw their copies again.
 */
final class TwoPass {
  private final SparseRun run;
  private final Parents parents;
  private final CopyPlan plan;

  TwoPass(SparseRun run) {
    this.run = run;
    parents = run.parents();
    plan = run.plan(parents, run.constants().lowDegree());
  }

  /** Collects E′ by est-deg, and Ê with store-deg. */
  Step secondPass() {
    return new Step.Scan(
        plan,
        second -> {
          run.checkSpace(plan, second);
          return run.finish(resample(second), second);
        });
  }

  /** Post-processing I. */
  private SampledGraph resample(Sketch second) {
    EdgeCopier copier =
        run.copier(
            parents.withDegrees(
                parent ->
                    isLow(second, parent) ? storeDegree(second, parent) : parents.degree(parent)));

    // E″ starts as E′ without the edges of low-degree parents, which est-deg drew wrongly.
    int touching = CopyPlan.TOUCHING_CELL;
    for (int at = 0; at < second.size(touching); at++) {
      if (!isLow(second, parents.find(second.source(touching, at)))
          && !isLow(second, parents.find(second.target(touching, at)))) {
        copier.addCopies(second, touching, at);
      }
    }

    // Those edges are all in Ê, and are drawn again by store-deg. Each is taken once, at its source
    // if both of its ends are low.
    for (int parent = 0; parent < parents.size(); parent++) {
      int cell = plan.cellOf(parent);
      for (int at = 0; isLow(second, parent) && at < second.size(cell); at++) {
        int sourceParent = parents.find(second.source(cell, at));
        if (sourceParent == parent || !isLow(second, sourceParent)) {
          copier.addCopies(second, cell, at);
        }
      }
    }
    SampledGraph graph = copier.graph();
    for (int parent = 0; parent < parents.size(); parent++) {
      if (!isLow(second, parent) && run.constants().degreeRate() < 1) {
        graph.setWeights(
            parents.firstCopy(parent), parents.count(parent), correction(second, parent));
      }
    }
    return graph;
  }

  /**
   * Returns the weight that corrects a parent's copies. Drawn by est-deg, a copy gets degree /
   * est-deg times its fair share of edges. That is too much on average if few edges were sampled,
   * and nothing if none was. The stored edges give an independent estimate of the degree, which
   * undoes both errors.
   */
  private double correction(Sketch second, int parent) {
    int cell = plan.cellOf(parent);
    // The next rank after k of n has the mean (k + 1) / (n + 1).
    double degree = Math.max(1, (second.size(cell) + 1) / Ranks.fraction(second.limit(cell)) - 1);
    return parents.degree(parent)
        / degree
        / (1 - StrictMath.pow(1 - run.constants().degreeRate(), degree));
  }

  private int storeDegree(Sketch second, int parent) {
    return second.size(plan.cellOf(parent));
  }

  private boolean isLow(Sketch second, int parent) {
    return parent != Parents.NONE
        && storeDegree(second, parent) < run.constants().lowDegree()
        && second.isComplete(plan.cellOf(parent));
  }
}
