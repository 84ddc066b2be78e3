package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.core.Core;
import io.dicut.sketch.internal.core.EdgeSample;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that is decided at the boundary: the guide, the regime, the probes and the plan. Whatever the
 * probes are scored by is settled by the edges that rank before them.
 */
final class ProbeDesign {
  /** The fewest edges of a first pass that make a guide and a probe. */
  static final int LEAST_EDGES = 3;

  private static final int MOST_PILOT_EDGES = 16_384;
  // More probes than this would narrow the interval by under a thousandth, at a cost in time.
  private static final int PLENTY_OF_PROBES = 65_536;
  private static final int BUDGET_PER_PLENTIFUL_PROBE = 16;
  // The probes that turn out not to fit are dropped, which is better than budget left unspent.
  private static final double OVERBOOKING = 1.08;
  private static final double AMPLE_CORE_DEGREE = 48;
  // What is left for an end when the core has its share and the probes are to be no fewer.
  private static final double WIDTH_BESIDE_A_CORE = 0.85;
  private static final double CORE_SLACK = 1.25;
  private static final double CEILING_DEVIATIONS = 6;

  final EdgeSample guide;

  /** The guide's labels, which are worked out beside all that follows, until they are needed. */
  final ForkJoinTask<Labels> labels;

  final Leaders leaders;
  final Probes probes;
  final @Nullable Core core;
  final ProbePlan plan;

  /** The edges that each copy keeps. */
  final int width;

  /** The edges into the core that each vertex keeps. */
  final int coreWidth;

  /** The probes that the guide alone foretold. The bets are sized by it. */
  final int plannedProbes;

  /** How often the first sample was halved because it was starved. */
  final int retreats;

  /** The uniform rank below which an edge is in the guide or a probe. */
  final long heldLimit;

  ProbeDesign(Sketch first, BudgetSplit sizing, long seed) {
    int halvings = 0;
    while (sizing.uniformEdges() >> halvings > first.size(0)) {
      halvings++;
    }
    retreats = halvings;
    int uniformEdges = sizing.uniformEdges() >> halvings;
    guide = new EdgeSample(first, guideEdges(first, uniformEdges, sizing));
    labels = ForkJoinTask.adapt(() -> new Labels(guide, seed)).fork();
    leaders = new Leaders(guide);
    Forecast forecast = new Forecast(guide);
    int room = sizing.budget() - uniformEdges;
    ProbePlan.CoreCells coreCells = null;
    int leastWidth = sizing.width();
    IntUnaryOperator toFill;
    if (forecast.favoursCore(sizing.mostCoreEdges())) {
      double degree = Core.meanDegree(guide, sizing.mostCoreEdges());
      double thinning = Math.min(1, AMPLE_CORE_DEGREE / degree);
      int coreEdges = (int) Math.ceil(sizing.mostCoreEdges() * thinning * thinning);
      core = new Core(guide, coreEdges, seed);
      coreWidth = Math.max(1, sizing.width() / 3);
      double once = Math.min(coreWidth, degree);
      leastWidth = Math.max(1, (int) (WIDTH_BESIDE_A_CORE * sizing.width() - once));
      coreCells =
          new ProbePlan.CoreCells((int) (CORE_SLACK * coreEdges), coreWidth, core.members());
      toFill = forecast.probesByWidth(room - coreEdges, uniformEdges, leastWidth, once);
    } else {
      core = null;
      coreWidth = 0;
      toFill = forecast.probesByWidth(room, uniformEdges, leastWidth, 0);
    }
    // A sample by weight may not show the light edges at a vertex, so the forecast is trusted only
    // to a half.
    IntUnaryOperator trusted =
        first.weighted() ? edges -> Math.min(toFill.applyAsInt(edges), room / edges) : toFill;
    IntUnaryOperator planned =
        trusted.andThen(count -> Math.max(1, Math.min(count, uniformEdges - guide.edges())));
    width = CopyWidths.narrowestInterval(leastWidth, sizing, forecast, planned);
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

  /** Leaves the probes as much of the sample as a pilot says that the budget can afford. */
  private static int guideEdges(Sketch first, int uniformEdges, BudgetSplit sizing) {
    Forecast pilot =
        new Forecast(new EdgeSample(first, Math.min(MOST_PILOT_EDGES, uniformEdges / 2)));
    int room = sizing.budget() - uniformEdges;
    int affordable =
        Math.min(
            pilot.probesToFill(room, uniformEdges, sizing.width(), 0),
            first.weighted() ? room / sizing.width() : Integer.MAX_VALUE);
    int plenty = Math.max(PLENTY_OF_PROBES, sizing.budget() / BUDGET_PER_PLENTIFUL_PROBE);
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
      // A ceiling spares every partition from filling a hub's cell on its own.
      double needed = quota + CEILING_DEVIATIONS * (Math.sqrt(quota) + 2);
      double surplus = forecast.leastDegree(vertices.fingerprints[vertex]) / needed;
      vertices.halvings[vertex] =
          (byte) (guide.weighted() ? 0 : Math.max(0, Math.getExponent(surplus)));
    }
    return vertices;
  }
}
