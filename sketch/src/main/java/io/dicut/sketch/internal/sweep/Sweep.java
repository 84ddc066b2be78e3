package io.dicut.sketch.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.StopReason;
import io.dicut.sketch.internal.paper.PaperMethod;
import io.dicut.sketch.internal.pass.Parallel;
import io.dicut.sketch.internal.pass.VertexTable;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Interval;
import io.dicut.sketch.internal.run.TopLeaders;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.WholeGraph;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans the passes of a sweep after its census, and turns their sums into the result. A
 * <em>step</em> is a pass that improves the cut and the bound.
 */
public final class Sweep {
  // Weights become whole numbers of about this total, which leaves 19 bits to multiply them by.
  private static final int TOTAL_UNITS_BITS = 43;
  private static final int PASSES_WITHOUT_PROGRESS = 3;
  private static final double LEAST_PROGRESS = 1e-4;
  // Most graphs whose cut starts above a half are done after these steps, and need no pair search.
  private static final int STEPS_BEFORE_PAIR_SEARCH = 3;

  private final Options options;
  private final Census census;
  private final int vertices;
  private final long censusChecksum;
  private final List<Interval> history = new ArrayList<>();
  private Degrees degrees;
  private SweepPlan plan;
  private @Nullable DualBound bound;
  private @Nullable SpinDynamics spins;
  private @Nullable PairSearch pairSearch;
  private double leastUnits = Double.POSITIVE_INFINITY;
  // Earlier steps do not count as stalled, since the pair search had yet to take effect.
  private int firstCountedStep = 1;
  private long lastEdges;
  private int pass = 2;

  /** Starts from a deduplicated census, which the caller must close afterwards. */
  public Sweep(Options options, Census census) {
    this.options = options;
    this.census = census;
    degrees = new Degrees(census.degrees, null);
    vertices = (int) IntStream.range(0, degrees.size()).filter(degrees::isLive).count();
    censusChecksum =
        IntStream.range(0, degrees.size())
            .mapToLong(vertex -> PassSums.checksum(vertex, degrees.out(vertex), degrees.in(vertex)))
            .sum();
    lastEdges = census.edges;
    boolean fits = census.edges <= budget(options);
    if (!fits && vertices > options.maxVertices()) {
      throw tooManyVertices(options);
    }
    double units =
        options.weighted() && census.edges > 0
            ? Math.scalb(1.0, TOTAL_UNITS_BITS - Math.getExponent(census.totalWeight.value()))
            : 1;
    plan =
        new SweepPlan(
            fits ? SweepPlan.Kind.COLLECT : SweepPlan.Kind.WEIGH,
            degrees.size(),
            options.weighted(),
            units,
            0,
            new int[0],
            fits ? new short[0] : census.scales(),
            null);
    if (!fits && !options.weighted()) {
      begin();
    }
  }

  /** Refuses options that a sweep cannot meet. */
  public static void check(Options options) {
    PaperMethod.refuseConstants(options);
    if (options.epsilon().isPresent()) {
      throw new InvalidInputException(
          "a sweep draws no sample, so it takes no --epsilon; --gap says how close its bounds must be");
    }
    if (options.weighted() && options.maxPasses() < 3) {
      throw new InvalidInputException("a sweep over weights needs --max-passes of at least 3");
    }
  }

  static int budget(Options options) {
    return options.budget().orElse(Options.DEFAULT_BUDGET);
  }

  static InvalidInputException tooManyVertices(Options options) {
    return new InvalidInputException(
        "the graph has more than the "
            + options.maxVertices()
            + " vertices of --max-vertices, and a sweep's memory grows with them; raise that and the heap, or use --algorithm probe, whose memory is fixed");
  }

  static DicutException edgesAppeared() {
    return new DicutException(
        "a pass met edges that the first did not, so the records have changed or are now read differently; run again");
  }

  /** Returns the number of the pass that is due, from 2. */
  public int pass() {
    return pass;
  }

  /** Returns the plan of that pass, which is valid until the next {@link #advance}. */
  public SweepPlan plan() {
    return plan;
  }

  /** Returns the latest bounds, once there are any. */
  public Optional<Interval> interval() {
    return history.isEmpty() ? Optional.empty() : Optional.of(history.get(history.size() - 1));
  }

  /**
   * Takes the sums of the current pass over all edges, and returns the result if it was the last.
   */
  public Optional<EstimateBuilder> advance(PassSums sums) {
    sums.flush();
    // The bounds stay valid if edges vanish between passes, but not if any appear.
    if (sums.edges > lastEdges || (sums.edges == census.edges && sums.checksum != censusChecksum)) {
      throw edgesAppeared();
    }
    lastEdges = sums.edges;
    Optional<EstimateBuilder> findings = Optional.empty();
    if (sums instanceof EdgeList list) {
      findings = Optional.of(solve(list));
    } else if (sums instanceof VertexWeights weights) {
      degrees = new Degrees(census.degrees, weights);
      begin();
    } else {
      findings = step((StepSums) sums);
    }
    findings.ifPresent(found -> finish(found, sums));
    pass++;
    return findings;
  }

  private void begin() {
    DualBound firstBound = new DualBound(degrees);
    SpinDynamics firstSpins = new SpinDynamics(degrees, census.names, options.seed());
    int[] packedVertices = new int[degrees.size()];
    census.names.forEach(
        (vertex, fingerprint, place) ->
            packedVertices[vertex] =
                PackedVertex.of(
                    firstSpins.firstSpin(vertex, fingerprint),
                    degrees.excess(vertex) > 0,
                    firstBound.firstShare(vertex)));
    bound = firstBound;
    spins = firstSpins;
    plan = stepPlan(packedVertices);
  }

  private SweepPlan stepPlan(int[] packedVertices) {
    return new SweepPlan(
        SweepPlan.Kind.STEP,
        packedVertices.length,
        options.weighted(),
        plan.unitsPerWeight(),
        DualBound.steepness(history.size() + 1),
        packedVertices,
        new short[0],
        pairSearch == null ? null : pairSearch.plan());
  }

  private Optional<EstimateBuilder> step(StepSums sums) {
    DualBound dual = Objects.requireNonNull(bound);
    SpinDynamics dynamics = Objects.requireNonNull(spins);
    // A cut's weight is a whole number of units.
    leastUnits = Math.min(leastUnits, Math.floor(dual.blendIn(sums)));
    boolean improved = sums.cut(true) > sums.cut(false);
    double total = sums.weight();
    double lower = total == 0 ? 0 : sums.cut(improved) / total;
    double upper =
        total == 0 ? 0 : Math.max(lower, Math.min(1, leastUnits / plan.unitsPerWeight() / total));
    history.add(new Interval(lower, upper));
    int[] packedVertices = plan.packedVertices();
    IntPredicate isSource =
        vertex ->
            (improved
                    ? PackedVertex.side(packedVertices[vertex])
                    : PackedVertex.bestSide(packedVertices[vertex]))
                == 1;
    Optional<StopReason> reason = stopReason(lower, upper);
    if (reason.isPresent()) {
      bound = null;
      spins = null;
      pairSearch = null;
      EstimateBuilder findings =
          new EstimateBuilder(options, budget(options), Regime.SWEPT, lower)
              .withBounds(lower, upper)
              .withStopReason(reason.get())
              .withVertices(vertices);
      return Optional.of(
          withLeaders(
              options.keepCut()
                  ? findings.withCut(SpilledCut.of(census.names, degrees, vertices, isSource))
                  : findings));
    }
    int step = history.size();
    int[] restart = advancePairSearch(sums, lower, dynamics);
    if (restart.length == 0) {
      dynamics.prepare(packedVertices, sums, step);
    }
    Parallel.forRanges(
        packedVertices.length,
        (from, to) -> {
          for (int vertex = from; vertex < to; vertex++) {
            packedVertices[vertex] =
                PackedVertex.of(
                    restart.length == 0
                        ? dynamics.nextSpin(vertex, packedVertices[vertex], sums)
                        : SpinDynamics.restartSpin(restart[vertex] == 1),
                    isSource.test(vertex),
                    dual.nextShare(vertex, PackedVertex.share(packedVertices[vertex]), sums, step));
          }
        });
    plan = stepPlan(packedVertices);
    return Optional.empty();
  }

  /**
   * Moves the pair search on by one pass. Returns the sides of its trial cut if the spins should
   * restart from that, or else an empty array.
   */
  private int[] advancePairSearch(StepSums sums, double lower, SpinDynamics dynamics) {
    PairSearchPlan searchPlan = plan.pairSearch();
    if (pairSearch == null || searchPlan == null) {
      boolean due = lower < 0.5 || history.size() >= STEPS_BEFORE_PAIR_SEARCH;
      if (pairSearch == null && due && !census.hasOldPart) {
        pairSearch = new PairSearch(options, census, degrees, vertices, lower < 0.5);
        firstCountedStep = history.size() + PairSearch.PASSES;
      }
    } else if (searchPlan.nominates()) {
      pairSearch.nominate(Objects.requireNonNull(sums.pairSearch));
    } else {
      PairGraph heavy = pairSearch.finish(Objects.requireNonNull(sums.pairSearch));
      dynamics.placeJointly(heavy);
      if (trialWins(sums, heavy, searchPlan.marks())) {
        dynamics.restart();
        return searchPlan.marks();
      }
    }
    return new int[0];
  }

  /**
   * A restart costs a step, so the trial must beat what the spins would gain in one more. Heavy
   * pairs are left out of the comparison, since the solver will place their ends either way.
   */
  private boolean trialWins(StepSums sums, PairGraph heavy, int[] trial) {
    if (trial.length == 0) {
      return false;
    }
    int[] packedVertices = plan.packedVertices();
    double before =
        sums.cut(false) * plan.unitsPerWeight()
            - heavy.gain(degrees, vertex -> PackedVertex.bestSide(packedVertices[vertex]));
    double now =
        sums.cut(true) * plan.unitsPerWeight()
            - heavy.gain(degrees, vertex -> PackedVertex.side(packedVertices[vertex]));
    double tried =
        Objects.requireNonNull(sums.pairSearch).trialUnits
            - heavy.gain(degrees, vertex -> trial[vertex]);
    return tried > Math.max(before, 2 * now - before);
  }

  private Optional<StopReason> stopReason(double lower, double upper) {
    if (upper - lower <= options.gap()) {
      return Optional.of(StopReason.GAP);
    }
    if (history.size() >= firstCountedStep + PASSES_WITHOUT_PROGRESS) {
      Interval earlier = history.get(history.size() - 1 - PASSES_WITHOUT_PROGRESS);
      double least = Math.min(LEAST_PROGRESS, options.gap() / 10);
      if (lower - earlier.lower() <= least && earlier.upper() - upper <= least) {
        return Optional.of(StopReason.NO_PROGRESS);
      }
    }
    return pass >= options.maxPasses() ? Optional.of(StopReason.MAX_PASSES) : Optional.empty();
  }

  private EstimateBuilder solve(EdgeList list) {

    long[] places = new long[degrees.size()];
    VertexTable numbers = new VertexTable(degrees.size());
    census.names.forEach(
        (vertex, fingerprint, place) -> {
          numbers.add(fingerprint);
          places[vertex] = place;
        });
    Graph graph =
        Graph.of(
            list.ends.size(),
            edge -> numbers.fingerprint(Census.source(list.ends.getLong(edge))),
            edge -> numbers.fingerprint(Census.target(list.ends.getLong(edge))));
    return WholeGraph.solveNamed(
        options,
        budget(options),
        options.weighted() ? graph.withWeights(list.weights.toDoubleArray()) : graph,
        fingerprint -> new String(census.names.nameAt(places[numbers.find(fingerprint)]), UTF_8));
  }

  private EstimateBuilder withLeaders(EstimateBuilder findings) {
    TopLeaders sources = TopLeaders.ofSources();
    TopLeaders sinks = TopLeaders.ofSinks();
    census.names.forEach(
        (vertex, fingerprint, place) -> {
          double excess = degrees.excessWeight(vertex);
          if (sources.wants(excess) || sinks.wants(-excess)) {
            (excess > 0 ? sources : sinks)
                .offer(degrees.describe(vertex, new String(census.names.nameAt(place), UTF_8)));
          }
        });
    return findings.withLeaders(sources.list(), sinks.list());
  }

  private void finish(EstimateBuilder findings, PassSums last) {
    findings.withPasses(pass).withEdges(last.edges, true).withTotalWeight(last.weight());
    if (last.edges < census.edges) {
      findings.withWarning(
          WarningCode.EDGES_VANISHED,
          (census.edges - last.edges)
              + " of "
              + census.edges
              + " edges vanished between the passes. The bounds and the cut hold for the rest; the count of vertices and their degrees may be from before. On a topic, raise retention.ms and min.compaction.lag.ms above the length of a run");
    }
    findings.warnOfFigures();
  }
}
