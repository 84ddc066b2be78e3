package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.Step;
import java.util.Arrays;

/** Algorithm 2 after its first pass: learn the parents' degrees, then draw the copies of edges. */
final class ThreePass {
  private final SparseRun run;
  private final double firstShare;
  private final int[] firstEdges;

  ThreePass(SparseRun run, FirstPass first) {
    this.run = run;
    firstShare = first.heldShare();
    int[] degrees = first.sample().degrees();
    firstEdges = new int[run.parents().size()];
    Arrays.setAll(
        firstEdges, parent -> degrees[first.sample().vertex(run.parents().vertex(parent))]);
  }

  /**
   * Finds deg(v) for each parent by storing its edges. Repeats and deletes would mislead a counter.
   */
  Step secondPass() {
    CopyPlan plan = run.plan(run.parents(), run.constants().lowDegree());
    return new Step.Scan(
        plan,
        second -> {
          run.checkSpace(plan, second);
          return thirdPass(
              run.parents().withDegrees(parent -> degree(parent, second, plan.cellOf(parent))));
        });
  }

  /** Exact up to the threshold. Above it, the pass that holds more of the edges estimates it. */
  private long degree(int parent, Sketch second, int cell) {
    boolean firstHasMore = !second.isComplete(cell) && firstEdges[parent] > second.size(cell);
    return Math.round(firstHasMore ? firstEdges[parent] / firstShare : second.population(cell));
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
