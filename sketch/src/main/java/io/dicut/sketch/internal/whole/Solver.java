package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Ranks;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds a near-optimal directed cut in memory: reductions, then for each component that is left an
 * exact search or annealing. Work is counted in steps, never in time, so the result is a function
 * of the edges and the seed.
 */
public final class Solver {
  /** The annealing sweeps for a graph whose cut is itself the answer. */
  public static final int THOROUGH = 4_000;

  /** The annealing sweeps for a sample of a graph, where noise hides the last thousandth. */
  public static final int QUICK = 200;

  // Each allowance is a few seconds at most, and is shared among the components by their size.
  private static final long FLOW_WORK = 100_000_000;
  private static final long SEARCH_WORK = 200_000_000;
  private static final long ANNEALING_WORK = 1_000_000_000;
  private static final long FRUITLESS_WORK = 50_000_000;
  private static final int WORK_OF_A_VERTEX = 6;
  // Weights become integers of this total, which leaves room for sums of fields and couplings.
  private static final double TOTAL_UNITS = 1 << 27;

  private final long salt;
  private final int mostSweeps;
  private long unprovedUnits;

  private Solver(long seed, int mostSweeps) {
    this.salt = Ranks.salt(seed, "annealing");
    this.mostSweeps = mostSweeps;
  }

  /** Solves a graph, weighted or not, with {@code sweeps} of annealing, or fewer if it is large. */
  public static Solution solve(Graph graph, long seed, int sweeps) {
    if (graph.edges() == 0) {
      return new Solution(new byte[0], 0, 0);
    }
    double total = graph.totalWeight();
    // Whole numbers that fit need no rounding, and are then solved just as repeated edges are.
    boolean whole =
        total <= TOTAL_UNITS
            && IntStream.range(0, graph.edges()).allMatch(edge -> graph.weight(edge) % 1 == 0);
    double scale = whole ? 1 : TOTAL_UNITS / total;
    Solver solver = new Solver(seed, sweeps);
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
    byte[] persistent = new FlowBound(kernel, FLOW_WORK).persistentSpins();
    Reduction second = new Reduction(kernel, persistent);
    return first.extend(second.extend(solveComponents(second.kernel())));
  }

  private byte[] solveComponents(SpinModel kernel) {
    byte[] spins = new byte[kernel.size()];
    int[] place = new int[kernel.size()];
    Arrays.fill(place, -1);
    int[] queue = new int[kernel.size()];
    long size = kernel.slots() + (long) WORK_OF_A_VERTEX * kernel.size();
    int sweeps = (int) Math.min(mostSweeps, 1 + ANNEALING_WORK / (1 + size));
    for (int root = 0; root < kernel.size(); root++) {
      if (place[root] < 0) {
        int[] members = breadthFirst(kernel, root, place, queue);
        SpinModel component = kernel.restrictTo(members, place);
        double share = (component.slots() + 1.0) / (kernel.slots() + 1.0);
        byte[] found = solveComponent(component, share, sweeps, salt + root);
        for (int at = 0; at < members.length; at++) {
          spins[members[at]] = found[at];
        }
      }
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

  private byte[] solveComponent(SpinModel component, double share, int sweeps, long seed) {
    if (component.size() <= ExactSearch.MOST_VERTICES) {
      Optional<byte[]> optimum = ExactSearch.solve(component, (long) (share * SEARCH_WORK));
      if (optimum.isPresent()) {
        return optimum.get();
      }
    }
    long bound = bound(component, (long) (share * FLOW_WORK));
    // In breadth-first order this two-colours a grid, where annealing would leave domain walls.
    byte[] spins = new byte[component.size()];
    for (int vertex = 0; vertex < spins.length; vertex++) {
      spins[vertex] = component.bestSpin(vertex, spins);
    }
    if (bound - component.score(spins) >= SpinModel.SCORE_PER_EDGE) {
      spins = Annealer.improve(component, spins, sweeps, seed);
      long sweep = component.slots() + (long) WORK_OF_A_VERTEX * component.size();
      long left = mostSweeps < THOROUGH ? 0 : (long) (share * ANNEALING_WORK) - sweeps * sweep;
      Annealer.recombine(
          component,
          spins,
          bound,
          left / (Annealer.SHORT_SWEEPS * sweep),
          (long) (share * FRUITLESS_WORK) / (Annealer.SHORT_SWEEPS * sweep),
          seed);
    }
    unprovedUnits += (bound - component.score(spins)) / SpinModel.SCORE_PER_EDGE;
    return spins;
  }
}
