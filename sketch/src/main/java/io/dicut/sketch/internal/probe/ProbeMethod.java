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
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.whole.WholeGraph;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * The default algorithm. The first pass samples edges uniformly. Some form the <em>guide</em>, from
 * which vertices get labels, and the others are the <em>probes</em>. The second pass keeps edges at
 * both ends of every probe, and on a dense graph a small subgraph, the <em>core</em>. The probes
 * then estimate the value of a real cut, for the lower bound, and of a relaxation, for the upper.
 * docs/accuracy.md derives both.
 */
public final class ProbeMethod implements Method {
  private final Options options;
  private final BudgetSplit split;

  public ProbeMethod(Options options) {
    this(options, BudgetSplit.of(options));
  }

  private ProbeMethod(Options options, BudgetSplit split) {
    this.options = options;
    this.split = split;
  }

  @Override
  public Method asFirstRelease() {
    return new ProbeMethod(options, split.withoutWidening());
  }

  @Override
  public Selector first() {
    if (options.weighted()) {
      return new WeightedSelector(
          options.seed(), split.uniformEdges(), WholeGraph.countingSize(split.budget()));
    }
    return new UniformSelector(
        options.seed(), Math.max(split.uniformEdges(), WholeGraph.sampleSize(split.budget())));
  }

  @Override
  public Step afterFirst(Sketch first) {
    if (WholeGraph.fits(first, split.budget())) {
      return WholeGraph.scan(options, split.budget(), first, () -> sample(first));
    }
    if (options.keepCut()) {
      throw WholeGraph.cutNeedsBudget(first, first.uniformCell(), split.budget());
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
      // With no sampled edge the graph may be empty, so not even 1/4 is a safe lower bound.
      double lower = kept == 0 ? 0 : Scoring.LEAST_OPTIMUM;
      return new Step.Done(
          new EstimateBuilder(options, split.budget(), Regime.SPARSE, lower)
              .withBounds(lower, 1)
              .withEdges(edges, exact)
              .withTotalWeight(weight)
              .withStoredEdges(kept)
              .withWarning(WarningCode.SAMPLE_SHRANK, Analysis.STARVED));
    }
    ProbeDesign design = new ProbeDesign(first, split, options.seed());
    return new Step.Scan(
        design.plan,
        second ->
            new Step.Done(
                new Analysis(options, split, design, second)
                    .findings(kept)
                    .withEdges(edges, exact)
                    .withTotalWeight(weight)));
  }
}
