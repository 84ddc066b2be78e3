package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.Step;

/** Algorithm 2 after its first pass: learn the parents' degrees, then draw the copies of edges. */
final class ThreePass {
  private final SparseRun run;

  ThreePass(SparseRun run) {
    this.run = run;
  }

  /**
   * Computes deg(v) for each parent. A counter would be fooled by repeats and deletes, so the pass
   * holds the parent's edges; past the threshold it holds a sample, which estimates the degree.
   */
  Step secondPass() {
    CopyPlan plan = run.plan(run.parents(), run.constants().lowDegree());
    return new Step.Scan(
        plan,
        second -> {
          run.checkSpace(plan, second);
          return thirdPass(
              run.parents()
                  .withDegrees(parent -> Math.round(second.population(plan.cellOf(parent)))));
        });
  }

  private Step thirdPass(Parents withDegrees) {
    CopyPlan plan = run.plan(withDegrees, 0);
    return new Step.Scan(
        plan,
        third -> {
          run.checkSpace(plan, third);
          return run.finish(drawCopies(withDegrees, third), third);
        });
  }

  private SampledGraph drawCopies(Parents withDegrees, Sketch third) {
    EdgeCopier copier = run.copier(withDegrees);
    for (int at = 0; at < third.size(CopyPlan.TOUCHING_CELL); at++) {
      copier.addCopies(third, CopyPlan.TOUCHING_CELL, at);
    }
    return copier.graph();
  }
}
