package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.core.Core;
import io.dicut.sketch.internal.core.EdgeSample;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is decided between the two passes: the guide, the regime, the probes and the
 * plan. How a probe is scored depends only on edges of lower rank, which keeps it unbiased.
 */
final class ProbeDesign {
  /** The fewest edges of a first pass that make a guide and a probe. */
  static final int LEAST_EDGES = 3;

  private static final int MOST_PILOT_EDGES = 16_384;
  // More probes than this would narrow the interval by under a thousandth, at a cost in time.
  private static final int PLENTY_OF_PROBES = 65_536;
  private static final int BUDGET_PER_PLENTIFUL_PROBE = 16;
  // Plan for more probes than are forecast to fit. Dropping some is better than unused budget.
  private static final double OVERBOOKING = 1.08;
  private static final double AMPLE_CORE_DEGREE = 48;
  // The share of the width that remains once a core is paid for, at the same number of probes.
  private static final double WIDTH_BESIDE_A_CORE = 0.85;
  private static final double CORE_SLACK = 1.25;
  private static final double CEILING_DEVIATIONS = 6;

  final EdgeSample guide;

  /** The guide's labels. They are computed in the background, and joined when first needed. */
  final ForkJoinTask<Labels> labels;

  final Leaders leaders;
  final Probes probes;
  final @Nullable Core core;
  final ProbePlan plan;

  /** The edges that each copy keeps. */
  final int width;

  /** The edges into the core that each vertex keeps. */
  final int coreWidth;

  /** The number of probes forecast from the guide alone. {@link BettingBound} is tuned to it. */
  final int plannedProbes;

  /** How often the first sample was halved because it was starved. */
  final int retreats;

  /** The uniform rank below which an edge is in the guide or a probe. */
  final long heldLimit;

  ProbeDesign(Sketch first, BudgetSplit split, long seed) {
    int halvings = 0;
    while (split.uniformEdges() >> halvings > first.size(0)) {
      halvings++;
    }
    retreats = halvings;
    int uniformEdges = split.uniformEdges() >> halvings;
    guide = new EdgeSample(first, guideEdges(first, uniformEdges, split));
    labels = ForkJoinTask.adapt(() -> new Labels(guide, seed)).fork();
    leaders = new Leaders(guide);
    Forecast forecast = new Forecast(guide);
    int room = split.budget() - uniformEdges;
    ProbePlan.CoreCells coreCells = null;
    int leastWidth = split.width();
    IntUnaryOperator toFill;
    if (forecast.favoursCore(split.mostCoreEdges())) {
      double degree = Core.meanDegree(guide, split.mostCoreEdges());
      double thinning = Math.min(1, AMPLE_CORE_DEGREE / degree);
      int coreEdges = (int) Math.ceil(split.mostCoreEdges() * thinning * thinning);
      core = new Core(guide, coreEdges, seed);
      coreWidth = Math.max(1, split.width() / 3);
      double once = Math.min(coreWidth, degree);
      leastWidth = Math.max(1, (int) (WIDTH_BESIDE_A_CORE * split.width() - once));
      coreCells =
          new ProbePlan.CoreCells((int) (CORE_SLACK * coreEdges), coreWidth, core.members());
      toFill = forecast.probesByWidth(room - coreEdges, uniformEdges, leastWidth, once);
    } else {
      core = null;
      coreWidth = 0;
      toFill = forecast.probesByWidth(room, uniformEdges, leastWidth, 0);
    }
    // A weighted sample may miss a vertex's light edges, so assume at least half the worst cost.
    IntUnaryOperator trusted =
        first.weighted() ? edges -> Math.min(toFill.applyAsInt(edges), room / edges) : toFill;
    IntUnaryOperator planned =
        trusted.andThen(count -> Math.max(1, Math.min(count, uniformEdges - guide.edges())));
    width = CopyWidths.narrowestInterval(leastWidth, split, forecast, planned);
    int filling = trusted.applyAsInt(width);
    plannedProbes = planned.applyAsInt(width);
    long[] named = leaders.fingerprints();
    int booked = (int) Math.ceil(OVERBOOKING * plannedProbes);
    probes =
        new Probes(first, guide.edges(), uniformEdges, booked, named, Ranks.salt(seed, "probes"));
    heldLimit = first.rank(0, probes.distinctWithGuide() - 1) + 1;
    int expected =
        (int) Math.min(guide.graphEdges(), (double) room * booked / Math.max(1, filling));
    plan =
        new ProbePlan(
            Ranks.salt(seed, "edges at a vertex"),
            expected,
            vertices(named.length, forecast),
            coreCells,
            first.weighted());
  }

  /**
   * Returns the guide's size: the sample, less the probes that a small pilot forecasts will fit.
   */
  private static int guideEdges(Sketch first, int uniformEdges, BudgetSplit split) {
    Forecast pilot =
        new Forecast(new EdgeSample(first, Math.min(MOST_PILOT_EDGES, uniformEdges / 2)));
    int room = split.budget() - uniformEdges;
    int affordable =
        Math.min(
            pilot.probesToFill(room, uniformEdges, split.width(), 0),
            first.weighted() ? room / split.width() : Integer.MAX_VALUE);
    int plenty = Math.max(PLENTY_OF_PROBES, split.budget() / BUDGET_PER_PLENTIFUL_PROBE);
    // A pilot sees few shared ends, so it overrates what a probe costs.
    return uniformEdges - (int) Math.min(1.5 * affordable + 1, Math.min(plenty, uniformEdges / 2));
  }

  private ProbePlan.Vertices vertices(int named, Forecast forecast) {
    ProbePlan.Vertices vertices = new ProbePlan.Vertices(probes.fingerprints(), named);
    for (int probe = 0; probe < probes.size(); probe++) {
      vertices.quotas[probes.source(probe)] += width;
      vertices.quotas[probes.target(probe)] += width;
    }
    for (int vertex = 0; vertex < vertices.quotas.length; vertex++) {
      // A leader that no probe touches keeps one edge, for its name.
      int quota = Math.max(1, vertices.quotas[vertex]);
      vertices.quotas[vertex] = quota;
      // A ceiling on the ranks keeps each partition from filling a hub's whole cell by itself.
      double needed = quota + CEILING_DEVIATIONS * (Math.sqrt(quota) + 2);
      double surplus = forecast.leastDegree(vertices.fingerprints[vertex]) / needed;
      vertices.halvings[vertex] =
          (byte) (guide.weighted() ? 0 : Math.max(0, Math.getExponent(surplus)));
    }
    return vertices;
  }
}
