package io.dicut.sketch.internal.paper;

import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.core.Core;
import io.dicut.sketch.internal.core.CoreCut;
import io.dicut.sketch.internal.core.EdgeSample;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.LeaderCandidates;
import io.dicut.warnings.internal.WarningCode;
import java.util.Locale;
import java.util.Optional;

/** Algorithm 4's branch for dense graphs: keep a core-set, and output its optimum. */
final class DenseBranch {
  // Stands in for m > n^(1+δ). The optimum of a sparser core owes too much to chance.
  private static final double LEAST_CORE_DEGREE = 32;
  private static final double CORE_SHARE_OF_BUDGET = 0.9;
  private static final int LEAST_SAMPLE = 100;
  // In a random graph of mean degree D, chance lifts the optimum by about this over √D.
  private static final double LIFT = 0.55;

  private DenseBranch() {}

  /** Returns the core-set's second pass, if the graph is dense enough for it. */
  static Optional<Step> secondPass(Options options, int budget, Sketch first) {
    if (first.size(0) < LEAST_SAMPLE) {
      return Optional.empty();
    }
    EdgeSample sample = new EdgeSample(first, first.size(0));
    int wanted = (int) (CORE_SHARE_OF_BUDGET * budget);
    if (Core.meanDegree(sample, wanted) < LEAST_CORE_DEGREE) {
      return Optional.empty();
    }
    Core core = new Core(sample, wanted, options.seed());
    CorePlan plan =
        new CorePlan(budget, core.members(), LeaderCandidates.leadersOf(Graph.of(first, 0)));
    return Optional.of(
        new Step.Scan(plan, second -> new Step.Done(report(options, plan, core, first, second))));
  }

  private static EstimateBuilder report(
      Options options, CorePlan plan, Core core, Sketch first, Sketch second) {
    CoreCut cut = core.solve(second, CorePlan.CORE_CELL);
    if (cut.edges() == 0) {
      throw Termination.emptyCore();
    }
    double meanDegree = 2.0 * cut.edges() / cut.vertices();
    EstimateBuilder findings =
        new EstimateBuilder(options, plan.budget(), Regime.DENSE, cut.value())
            .withCoreValue(cut.value())
            .withEdges(Math.round(first.population(0)), first.isComplete(0))
            .withStoredEdges(Math.max(first.size(0), cut.edges()))
            .withEffectiveSamples(effectiveSamples(core, second))
            .withConstant("coreVertices", cut.vertices())
            .withConstant("coreEdges", cut.edges())
            .withWarning(
                WarningCode.CORE_OVERFITS,
                String.format(
                    Locale.ROOT,
                    "the estimate is the optimum of a core-set of mean degree %.0f, which overfits:"
                        + " on a random graph, by up to about %.2f",
                    meanDegree,
                    LIFT / Math.sqrt(meanDegree)));
    if (first.isStarved(0) || second.isStarved(CorePlan.CORE_CELL)) {
      findings.withWarning(WarningCode.SAMPLE_SHRANK, SparseRun.STARVED);
    }
    plan.leaders().report(findings, first, 0, second);
    return findings;
  }

  /** Returns Kish's count of the core's weighted edges. */
  private static double effectiveSamples(Core core, Sketch second) {
    double weights = 0;
    double squares = 0;
    for (int at = 0; at < second.size(CorePlan.CORE_CELL); at++) {
      double chance =
          core.chance(second.source(CorePlan.CORE_CELL, at))
              * core.chance(second.target(CorePlan.CORE_CELL, at));
      weights += 1 / chance;
      squares += 1 / (chance * chance);
    }
    return weights * weights / squares;
  }
}
