package io.dicut.sketch.internal.probe;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import io.dicut.sketch.internal.pass.WeightedSelector;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Method;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.sketch.internal.run.SketchWarning;
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.whole.WholeGraph;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * The default algorithm. The first pass samples edges: the <em>guide</em>, which labels the
 * vertices, and the <em>probes</em>. The second keeps edges at both ends of every probe, and on a
 * dense graph a <em>core</em>. The probes then measure a real cut, for the lower bound, and a
 * relaxation, for the upper. docs/accuracy.md derives both.
 */
public final class ProbeMethod implements Method {
  private final Options options;
  private final BudgetSplit sizing;

  public ProbeMethod(Options options) {
    this(options, BudgetSplit.of(options));
  }

  private ProbeMethod(Options options, BudgetSplit sizing) {
    this.options = options;
    this.sizing = sizing;
  }

  @Override
  public Method asFirstRelease() {
    return new ProbeMethod(options, sizing.withoutWidening());
  }

  @Override
  public Selector first() {
    if (options.weighted()) {
      return new WeightedSelector(
          options.seed(), sizing.uniformEdges(), WholeGraph.countingSize(sizing.budget()));
    }
    return new UniformSelector(
        options.seed(), Math.max(sizing.uniformEdges(), WholeGraph.sampleSize(sizing.budget())));
  }

  @Override
  public Step afterFirst(Sketch first) {
    if (WholeGraph.fits(first, sizing.budget())) {
      return WholeGraph.scan(options, sizing.budget(), first, () -> sample(first));
    }
    if (options.keepCut()) {
      throw WholeGraph.cutNeedsBudget(first, first.uniformCell(), sizing.budget());
    }
    return sample(first);
  }

  @Override
  public Plan decode(ByteBuffer plan) {
    byte tag = plan.get(plan.position());
    return switch (tag) {
      case WholeGraph.PLAN_TAG -> WholeGraph.decode(plan, options.weighted());
      case ProbePlan.SPARSE_TAG, ProbePlan.DENSE_TAG -> ProbePlan.decode(plan, options.weighted());
      default -> throw new DicutException("the run's plan is of kind " + tag + "; upgrade dicut");
    };
  }

  private Step sample(Sketch first) {
    long edges = Math.round(first.population(first.uniformCell()));
    int kept = first.size(0);
    boolean exact = first.isComplete(first.uniformCell());
    double weight =
        options.weighted()
            ? IntStream.range(0, kept).mapToDouble(at -> first.mass(0, at, first.limit(0))).sum()
            : 0;
    if (kept < ProbeDesign.LEAST_EDGES) {
      // With no edge in sight the graph may be empty, and then even a quarter is too much.
      double lower = kept == 0 ? 0 : Scoring.LEAST_OPTIMUM;
      return new Step.Done(
          new EstimateBuilder(options, sizing.budget(), Regime.SPARSE, lower)
              .withBounds(lower, 1)
              .withEdges(edges, exact)
              .withTotalWeight(weight)
              .withStoredEdges(kept)
              .withWarning(SketchWarning.SAMPLE_SHRANK, Analysis.STARVED));
    }
    ProbeDesign design = new ProbeDesign(first, sizing, options.seed());
    return new Step.Scan(
        design.plan,
        second ->
            new Step.Done(
                new Analysis(options, sizing, design, second)
                    .findings(kept)
                    .withEdges(edges, exact)
                    .withTotalWeight(weight)));
  }
}
