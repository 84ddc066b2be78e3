package io.dicut.sketch.internal.paper;

import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.whole.LeaderCandidates;
import io.dicut.warnings.internal.WarningCode;
import java.util.BitSet;
import java.util.Locale;

/** What Algorithms 2 and 3 share: the outcome of the first pass, the space check and the report. */
final class SparseRun {
  static final String STARVED =
      "deleted edges or uneven partitions shrank the sample, so the estimate is noisier and depends"
          + " on the order of the records";

  private static final double FEW_SAMPLES = 1_000;
  private static final double LEAST_COVERAGE = 0.75;

  private final Options options;
  private final int budget;
  private final Sketch first;
  private final Constants constants;
  private final Parents parents;
  private final LeaderCandidates leaders;
  private int mostStored;
  private boolean starved;

  SparseRun(Options options, int budget, FirstPass firstPass) {
    this.options = options;
    this.budget = budget;
    first = firstPass.sketch();
    constants = Tuning.choose(options, budget, firstPass);
    parents = firstPass.sampleCopies(constants.sampleRate(), constants.degreeRate());
    if (parents.size() == 0) {
      throw Termination.noNeighborhood(constants);
    }
    leaders = LeaderCandidates.leadersOf(firstPass.sample());
    mostStored = first.size(0);
    starved = first.isStarved(0);
  }

  Constants constants() {
    return constants;
  }

  /** Returns V′, with est-deg in Algorithm 3 and no degrees in Algorithm 2. */
  Parents parents() {
    return parents;
  }

  CopyPlan plan(Parents withDegrees, int edgesPerParent) {
    return new CopyPlan(
        options.seed(), budget, constants.copies(), edgesPerParent, withDegrees, leaders);
  }

  EdgeCopier copier(Parents withDegrees) {
    return new EdgeCopier(withDegrees, constants, options.seed(), budget);
  }

  /** Terminates the execution if a pass stored more than the budget, or lost part of E′. */
  void checkSpace(CopyPlan plan, Sketch sketch) {
    BitSet stored = new BitSet(sketch.handles());
    for (int cell = 0; cell < plan.cells(); cell++) {
      for (int at = 0; at < sketch.size(cell); at++) {
        stored.set(sketch.handle(cell, at));
      }
      starved |= cell >= plan.cellOf(0) && sketch.isStarved(cell);
    }
    if (sketch.isStarved(CopyPlan.TOUCHING_CELL)) {
      throw Termination.starved();
    }
    if (!sketch.isComplete(CopyPlan.TOUCHING_CELL) || stored.cardinality() > budget) {
      throw Termination.storedTooMany(budget);
    }
    mostStored = Math.max(mostStored, stored.cardinality());
  }

  /** Post-processes the sampled graph and ends the run. There are no bounds: none is proved. */
  Step finish(SampledGraph graph, Sketch last) {
    NeighborhoodAverage average = NeighborhoodAverage.of(graph, constants);
    EstimateBuilder findings =
        new EstimateBuilder(options, budget, Regime.SPARSE, average.value())
            .withEdges(Math.round(first.population(0)), first.isComplete(0))
            .withStoredEdges(mostStored)
            .withEffectiveSamples(average.effectiveSamples())
            .withConstant("copies", constants.copies())
            .withConstant("colors", constants.colors())
            .withConstant("sampleRate", constants.sampleRate())
            .withConstant("lowDegree", constants.lowDegree());
    if (constants.degreeRate() > 0) {
      findings.withConstant("degreeRate", constants.degreeRate());
    }
    leaders.report(findings, first, 0, last);
    warn(findings, average);
    return new Step.Done(findings);
  }

  private void warn(EstimateBuilder findings, NeighborhoodAverage average) {
    if (constants.sampleRate() < 1 && average.effectiveSamples() < FEW_SAMPLES) {
      findings.withWarning(
          WarningCode.FEW_SAMPLES,
          String.format(
              Locale.ROOT,
              "too few samples: the estimate is worth only %.0f; %s",
              average.effectiveSamples(),
              constants.sampleAdvice()));
    }
    double coverage = average.weight() / (constants.copies() * first.population(0));
    if (coverage < LEAST_COVERAGE) {
      findings.withWarning(
          WarningCode.LOW_COVERAGE,
          String.format(
              Locale.ROOT,
              "the sampled neighbourhoods stand for only %.1f%% of the edges, so the estimate may be"
                  + " biased; %s",
              100 * coverage,
              constants.sampleAdvice()));
    }
    if (constants.copies() < Tuning.AMPLE_COPIES) {
      findings.withWarning(
          WarningCode.FEW_COPIES,
          "few copies (--copies "
              + constants.copies()
              + ") inflate the estimate, which may exceed the optimum: the rule is scored on the"
              + " edges that it saw");
    }
    if (starved) {
      findings.withWarning(WarningCode.SAMPLE_SHRANK, STARVED);
    }
  }
}
