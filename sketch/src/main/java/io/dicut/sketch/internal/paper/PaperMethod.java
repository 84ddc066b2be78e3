package io.dicut.sketch.internal.paper;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Method;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.whole.WholeGraph;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Algorithm 4: one first pass serves every branch, and its outcome picks the small, the sparse or
 * the dense one. With three passes, Algorithm 2 takes every graph that is not small.
 */
public final class PaperMethod implements Method {
  private final Options options;
  private final int budget;

  public PaperMethod(Options options) {
    this.options = options;
    budget = options.budget().orElse(Options.DEFAULT_BUDGET);
    if (options.weighted()) {
      throw new InvalidInputException(
          "the paper's algorithms have no weights; use --algorithm probe or sweep");
    }
    if (options.epsilon().isPresent() && givesConstants()) {
      throw new InvalidInputException(
          "--epsilon sets all of the paper's constants; leave out either it or --copies, --colors,"
              + " --sample-rate, --degree-rate and --low-degree");
    }
    if (hasThreePasses() && options.degreeRate().isPresent()) {
      throw new InvalidInputException(
          "--degree-rate is for --algorithm neighborhood; neighborhood-3pass learns degrees in a pass"
              + " of their own");
    }
    if (options.keepCut() && forcesSparse()) {
      throw new InvalidInputException(
          "the cut itself (--cut-out) needs the whole graph solved, which --sample-rate and"
              + " --epsilon rule out with the paper's algorithms");
    }
  }

  @Override
  public Selector first() {
    return new UniformSelector(options.seed(), budget);
  }

  @Override
  public Step afterFirst(Sketch sketch) {
    boolean empty = sketch.size(0) == 0 && sketch.isComplete(0);
    if (empty || (!forcesSparse() && WholeGraph.fits(sketch, budget))) {
      return noteUnusedConstants(WholeGraph.scan(options, budget, sketch, () -> sampled(sketch)));
    }
    if (options.keepCut()) {
      throw WholeGraph.cutNeedsBudget(sketch, 0, budget);
    }
    return noteUnusedConstants(sampled(sketch));
  }

  @Override
  public Plan decode(ByteBuffer plan) {
    byte tag = plan.get(plan.position());
    return switch (tag) {
      case WholeGraph.PLAN_TAG -> WholeGraph.decode(plan, false);
      case CopyPlan.TAG -> CopyPlan.decode(plan);
      case CorePlan.TAG -> CorePlan.decode(plan);
      default -> throw new DicutException("the run's plan is of kind " + tag + "; upgrade dicut");
    };
  }

  private Step sampled(Sketch sketch) {
    if (hasThreePasses()) {
      FirstPass first = new FirstPass(sketch, options.seed());
      return new ThreePass(new SparseRun(options, budget, first), first).secondPass();
    }
    Optional<Step> dense =
        forcesSparse() ? Optional.empty() : DenseBranch.secondPass(options, budget, sketch);
    return dense.orElseGet(
        () ->
            new TwoPass(new SparseRun(options, budget, new FirstPass(sketch, options.seed())))
                .secondPass());
  }

  private Step noteUnusedConstants(Step step) {
    if (step instanceof Step.Scan scan) {
      return new Step.Scan(scan.plan(), scan.then().andThen(this::noteUnusedConstants));
    }
    EstimateBuilder findings = ((Step.Done) step).findings();
    if (givesConstants() && !forcesSparse() && findings.regime() != Regime.SPARSE) {
      findings.withWarning(
          WarningCode.CONSTANTS_UNUSED,
          "the given constants were not used, since the graph took the "
              + findings.regime().label()
              + " branch; --sample-rate forces the sparse one");
    }
    return step;
  }

  private boolean hasThreePasses() {
    return options.algorithm() == Algorithm.NEIGHBORHOOD_3PASS;
  }

  private boolean forcesSparse() {
    return options.sampleRate().isPresent() || options.epsilon().isPresent();
  }

  private boolean givesConstants() {
    return givenConstant(options).isPresent();
  }

  /** Refuses the paper's constants in the options of another algorithm. */
  public static void refuseConstants(Options options) {
    Optional<String> flag = givenConstant(options);
    if (flag.isPresent()) {
      throw new InvalidInputException(
          flag.get()
              + " needs --algorithm neighborhood or neighborhood-3pass; it is one of the paper's constants");
    }
  }

  private static Optional<String> givenConstant(Options options) {
    return Stream.of(
            Map.entry("--copies", options.copies().isPresent()),
            Map.entry("--colors", options.colors().isPresent()),
            Map.entry("--sample-rate", options.sampleRate().isPresent()),
            Map.entry("--degree-rate", options.degreeRate().isPresent()),
            Map.entry("--low-degree", options.lowDegree().isPresent()))
        .filter(Map.Entry::getValue)
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
