package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Parallel;
import io.dicut.sketch.internal.pass.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds a near-optimal directed cut in memory: reductions, then for each component that is left an
 * exact search or annealing. If the cut is then still far below the flow's bound, a second stage
 * adds the semidefinite bound and searches longer. Work is counted in steps, never in time, so the
 * result is a function of the edges and the seed.
 */
public final class Solver {
  /** The annealing rounds for a graph whose cut is itself the answer. */
  public static final int THOROUGH = 4_000;

  /** The annealing rounds for a sample of a graph, where noise hides the last thousandth. */
  public static final int QUICK = 200;

  // Weights become integers of this total, which leaves room for sums of fields and couplings.
  private static final double TOTAL_UNITS = 1 << 27;

  // A gap of this share of the weight is not worth the second stage.
  private static final double TIGHT = 0.001;
  // The chance, for all components together, that a semidefinite bound is wrong.
  private static final double CHANCE_OF_ERROR = 1e-12;

  private final long salt;
  private final int mostRounds;
  private final double toleratedUnits;
  private long unprovedUnits;

  private Solver(long seed, int mostRounds, double toleratedUnits) {
    this.toleratedUnits = toleratedUnits;
    this.salt = Ranks.salt(seed, "annealing");
    this.mostRounds = mostRounds;
  }

  /** Solves a graph, weighted or not, with {@code rounds} of annealing, or fewer if it is large. */
  public static Solution solve(Graph graph, long seed, int rounds) {
    return solve(graph, seed, rounds, TIGHT);
  }

  /** Solves a sample of a graph quickly. Only its cut matters, so its bound is left loose. */
  public static Solution solveSample(Graph graph, long seed) {
    return solve(graph, seed, QUICK, Double.POSITIVE_INFINITY);
  }

  private static Solution solve(Graph graph, long seed, int rounds, double toleratedGap) {
    if (graph.edges() == 0) {
      return new Solution(new byte[0], 0, 0);
    }
    double total = graph.totalWeight();
    // Whole numbers that fit need no rounding, and are then solved just as repeated edges are.
    boolean whole =
        total <= TOTAL_UNITS
            && IntStream.range(0, graph.edges()).allMatch(edge -> graph.weight(edge) % 1 == 0);
    double scale = whole ? 1 : TOTAL_UNITS / total;
    Solver solver = new Solver(seed, rounds, toleratedGap * total * scale);
    byte[] spins = solver.solveModel(SpinModel.of(graph, scale));
    IntPredicate isCut = edge -> spins[graph.source(edge)] > spins[graph.target(edge)];
    double weight = graph.weightOf(isCut);
    long units =
        IntStream.range(0, graph.edges())
            .filter(isCut)
            .mapToLong(edge -> SpinModel.units(graph, edge, scale))
            .sum();
    double upper = Math.min(1, (units + solver.unprovedUnits) / scale / total);
    return new Solution(spins, weight / total, Math.max(weight / total, upper));
  }

  /** Reduces the model, fixes the spins that the flow proves, and reduces what those free. */
  private byte[] solveModel(SpinModel model) {
    Reduction first = new Reduction(model, new byte[model.size()]);
    SpinModel kernel = first.kernel();
    byte[] persistent = new FlowBound(kernel, KernelComponent.FLOW_WORK).persistentSpins();
    Reduction second = new Reduction(kernel, persistent);
    return first.extend(second.extend(solveComponents(second.kernel())));
  }

  private byte[] solveComponents(SpinModel kernel) {
    byte[] spins = new byte[kernel.size()];
    int[] place = new int[kernel.size()];
    Arrays.fill(place, -1);
    int[] queue = new int[kernel.size()];
    int rounds = KernelComponent.affordableRounds(kernel, mostRounds);
    boolean thorough = mostRounds >= THOROUGH;
    List<KernelComponent> open = new ArrayList<>();
    for (int root = 0; root < kernel.size(); root++) {
      if (place[root] < 0) {
        int[] members = breadthFirst(kernel, root, place, queue);
        SpinModel model = kernel.restrictTo(members, place);
        double share = (model.slots() + 1.0) / (kernel.slots() + 1.0);
        KernelComponent component = new KernelComponent(members, model, share, salt + root);
        component.solve(rounds, thorough);
        component.copySpinsTo(spins);
        if (component.unprovedUnits() > 0) {
          open.add(component);
        }
      }
    }
    if (open.stream().mapToLong(KernelComponent::unprovedUnits).sum() > toleratedUnits) {
      double chance = CHANCE_OF_ERROR / open.size();
      Parallel.forShares(open.size(), at -> open.get(at).tighten(chance, thorough));
    }
    for (KernelComponent component : open) {
      component.copySpinsTo(spins);
      unprovedUnits += component.unprovedUnits();
    }
    return spins;
  }

  /** Returns a score that no spins exceed. */
  static long bound(SpinModel model, long work) {
    FlowBound flow = new FlowBound(model, work);
    return flow.bound() - TrianglePacking.loss(model, flow.mirrors, flow.spareCapacities(), work);
  }

  private static int[] breadthFirst(SpinModel model, int root, int[] place, int[] queue) {
    int count = 0;
    place[root] = count;
    queue[count++] = root;
    for (int at = 0; at < count; at++) {
      for (int slot = model.starts[queue[at]]; slot < model.starts[queue[at] + 1]; slot++) {
        if (place[model.neighbors[slot]] < 0) {
          place[model.neighbors[slot]] = count;
          queue[count++] = model.neighbors[slot];
        }
      }
    }
    return Arrays.copyOf(queue, count);
  }
}
