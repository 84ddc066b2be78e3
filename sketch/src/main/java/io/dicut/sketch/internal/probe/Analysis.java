package io.dicut.sketch.internal.probe;

import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.core.Core;
import io.dicut.sketch.internal.core.CoreCut;
import io.dicut.sketch.internal.pass.Parallel;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.warnings.internal.WarningCode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Computes the estimate and its bounds from the second pass. Each instance is used once. */
final class Analysis {
  static final String STARVED =
      "deleted edges or uneven partitions used up the sketch's slack, so the sample is smaller and"
          + " the interval wider than usual; compact the topic, or raise --budget";

  private static final int FEW_PROBES = 100;
  private static final int PROBES_AT_ONCE = 4096;

  private final Options options;
  private final BudgetSplit split;
  private final ProbeDesign design;
  private final Sketch second;
  private final ServedDesign served;
  private final @Nullable CoreCut coreCut;
  private final Neighbourhood.Source source;
  private final @Nullable Neighbourhood[] neighbourhoods;
  private int probes;
  private int storedEdges;

  Analysis(Options options, BudgetSplit split, ProbeDesign design, Sketch second) {
    this.options = options;
    this.split = split;
    this.design = design;
    this.second = second;
    served = ServedDesign.of(design, second);
    Core core = design.core;
    coreCut = core != null && served.withCore() ? core.solve(second, design.plan.coreCell()) : null;
    long salt = Ranks.salt(options.seed(), "draws at a vertex");
    source = new Neighbourhood.Source(second, design.labels.join(), served.width(), salt);
    neighbourhoods = new Neighbourhood[design.plan.vertices()];
  }

  /**
   * Scores the probes. The first pass kept {@code firstEdges}, which may be more than were used.
   */
  EstimateBuilder findings(int firstEdges) {
    countProbes();
    Scoring.Interval interval = score();
    Regime regime = design.core == null ? Regime.SPARSE : Regime.DENSE;
    EstimateBuilder findings =
        new EstimateBuilder(options, split.budget(), regime, interval.estimate())
            .withBounds(interval.lower(), interval.upper())
            .withSamplingError(interval.margin())
            .withEffectiveSamples(probes)
            .withStoredEdges(Math.max(firstEdges, storedEdges))
            .withConstant("guideEdges", design.guide.edges())
            .withConstant("edgesPerCopy", served.width());
    if (coreCut != null) {
      findings.withCoreValue(coreCut.value()).withConstant("coreEdges", coreCut.edges());
    }
    design.leaders.report(findings, second);
    warn(findings, interval.margin());
    return findings;
  }

  /** Takes probes until the next would pass the budget. */
  private void countProbes() {
    StoredEdgeCount stored = new StoredEdgeCount(design, second, served, options.seed());
    storedEdges = stored.edges();
    for (; probes < served.probes(); probes++) {
      stored.addCopy(design.probes.source(probes));
      stored.addCopy(design.probes.target(probes));
      if (stored.edges() > split.budget()) {
        break;
      }
      storedEdges = stored.edges();
    }
  }

  /** Each score depends on those before it, so only the copies are made on all cores. */
  private Scoring.Interval score() {
    double error = split.errorOfEachBound(served.retreats());
    Scoring scoring = new Scoring(served, design.plannedProbes, error, options.seed());
    for (int from = 0; from < probes; from += PROBES_AT_ONCE) {
      Copy[] copies = copies(from, Math.min(probes, from + PROBES_AT_ONCE));
      for (int end = 0; end < copies.length; end += 2) {
        scoring.add(copies[end], copies[end + 1]);
      }
    }
    return scoring.interval();
  }

  /** Returns the copies at both ends of some probes. One thread makes a vertex's, in order. */
  private Copy[] copies(int from, int to) {
    Copy[] copies = new Copy[2 * (to - from)];
    int shares = Parallel.shares((long) copies.length * served.width());
    Parallel.forShares(
        shares,
        share -> {
          for (int probe = from; probe < to; probe++) {
            int tail = design.probes.source(probe);
            int head = design.probes.target(probe);
            if (tail % shares == share) {
              copies[2 * (probe - from)] =
                  neighbourhood(tail).nextCopy(1, design.plan.fingerprint(head));
            }
            if (head % shares == share) {
              copies[2 * (probe - from) + 1] =
                  neighbourhood(head).nextCopy(-1, design.plan.fingerprint(tail));
            }
          }
        });
    return copies;
  }

  private Neighbourhood neighbourhood(int vertex) {
    Neighbourhood known = neighbourhoods[vertex];
    if (known == null) {
      known =
          new Neighbourhood(source, vertex, design.plan.fingerprint(vertex), againstCore(vertex));
      neighbourhoods[vertex] = known;
    }
    return known;
  }

  private double againstCore(int vertex) {
    return coreCut == null
        ? 0
        : coreCut.answer(
            design.plan.fingerprint(vertex),
            second,
            design.plan.cellIntoCore(vertex),
            served.coreWidth());
  }

  private void warn(EstimateBuilder findings, double margin) {
    if (served.retreats() > 0 || (probes == served.probes() && probes < design.probes.size())) {
      findings.withWarning(WarningCode.SAMPLE_SHRANK, STARVED);
    } else if (probes < FEW_PROBES) {
      findings.withWarning(
          WarningCode.FEW_PROBES,
          "the budget had room for only "
              + probes
              + " probes, so the estimate is rough; raise --budget");
    }
    if (margin > options.epsilon().orElse(1)) {
      findings.withWarning(
          WarningCode.EPSILON_MISSED,
          String.format(
              Locale.ROOT,
              "the sampling error came to %.4f, more than the epsilon asked for; raise --budget",
              margin));
    }
  }
}
