package io.dicut.sketch.internal.whole;

import java.util.Optional;

/**
 * A connected part of the graph that the reductions left, with its best spins so far and a score
 * that no spins exceed. Components share each allowance of work by their size.
 */
final class KernelComponent {
  // Each allowance is a few seconds at most.
  static final long FLOW_WORK = 100_000_000;
  private static final long SEARCH_WORK = 200_000_000;
  private static final long ANNEALING_WORK = 1_000_000_000;
  private static final long FRUITLESS_WORK = 50_000_000;
  private static final long MIXING_WORK = 70_000_000;
  private static final long PRODUCT_WORK = 700_000_000;
  private static final long ROUNDING_WORK = 250_000_000;
  private static final long REHEATING_WORK = 1_200_000_000;

  // With fewer rounds than this, the semidefinite bound is hardly worth having.
  private static final int LEAST_MIXING_ROUNDS = 16;
  private static final int MOST_MIXING_ROUNDS = 150;
  private static final int LEAST_PRODUCTS = 160;
  private static final int MOST_PRODUCTS = 600;
  // A small component has few local optima, so its rounds are limited by its size squared.
  private static final double REHEATING_ROUNDS_PER_PAIR = 0.125;

  private final int[] members;
  private final SpinModel model;
  private final double share;
  private final long seed;
  private byte[] spins;
  private long bound;

  /** Takes the numbers that its vertices have in the kernel, and its share of the work. */
  KernelComponent(int[] members, SpinModel model, double share, long seed) {
    this.members = members;
    this.model = model;
    this.share = share;
    this.seed = seed;
    spins = new byte[members.length];
  }

  /** Returns how many annealing rounds of a whole kernel the allowance pays for. */
  static int affordableRounds(SpinModel kernel, int mostRounds) {
    return (int) Math.min(mostRounds, 1 + ANNEALING_WORK / (1 + kernel.roundWork()));
  }

  /** The first stage: an exact search, or else the flow's bound and annealing. */
  void solve(int rounds, boolean thorough) {
    if (model.size() <= ExactSearch.MOST_VERTICES) {
      Optional<byte[]> optimum = ExactSearch.solve(model, (long) (share * SEARCH_WORK));
      if (optimum.isPresent()) {
        spins = optimum.get();
        bound = model.score(spins);
        return;
      }
    }
    bound = Solver.bound(model, (long) (share * FLOW_WORK));
    // In breadth-first order this two-colours a grid, where annealing would leave domain walls.
    for (int vertex = 0; vertex < spins.length; vertex++) {
      spins[vertex] = model.bestSpin(vertex, spins);
    }
    if (unprovedUnits() > 0) {
      spins = Annealer.improve(model, spins, rounds, seed);
      long left = thorough ? roundsFor(ANNEALING_WORK) - rounds : 0;
      Annealer.recombine(
          model,
          spins,
          bound,
          left / Annealer.SHORT_ROUNDS,
          roundsFor(FRUITLESS_WORK) / Annealer.SHORT_ROUNDS,
          seed);
    }
  }

  /**
   * The second stage, for a graph whose cut and bound are still far apart: the semidefinite bound,
   * and if {@code thorough} a longer search for the cut.
   *
   * @param chance the probability with which this component's bound may be wrong
   */
  void tighten(double chance, boolean thorough) {
    int mixingRounds = roundsFor(MIXING_WORK, LEAST_MIXING_ROUNDS, MOST_MIXING_ROUNDS);
    CouplingMatrix matrix = new CouplingMatrix(model);
    MixingMethod relaxation = new MixingMethod(matrix, mixingRounds, seed);
    int products = roundsFor(PRODUCT_WORK, LEAST_PRODUCTS, MOST_PRODUCTS);
    bound =
        Math.min(
            bound,
            SemidefiniteBound.of(matrix, relaxation.duals(), products, chance, seed).score());
    if (!thorough) {
      return;
    }
    // Annealing freezes the hubs early and at random. The relaxation places them well.
    int roundings = roundsFor(ROUNDING_WORK / Annealer.SHORT_ROUNDS, 0, MixingMethod.RANK);
    for (int axis = 0; axis < roundings && unprovedUnits() > 0; axis++) {
      Annealer.learnFrom(model, spins, relaxation.rounded(axis), seed + axis);
    }
    // Reheating seldom gains unless it has many more rounds than the first stage had.
    long rounds = roundsFor(REHEATING_WORK);
    if (rounds >= 2 * Solver.THOROUGH && unprovedUnits() > 0) {
      rounds = Math.min(rounds, (long) (REHEATING_ROUNDS_PER_PAIR * model.size() * model.size()));
      Annealer.reheat(model, spins, (int) rounds, seed);
    }
  }

  /** Returns how much more weight than these spins the best ones may cut. */
  long unprovedUnits() {
    return Math.max(0, bound - model.score(spins)) / SpinModel.SCORE_PER_EDGE;
  }

  void copySpinsTo(byte[] kernelSpins) {
    for (int at = 0; at < members.length; at++) {
      kernelSpins[members[at]] = spins[at];
    }
  }

  /** Returns how many visits to every vertex this component's share of an allowance pays for. */
  private long roundsFor(long allowance) {
    return (long) (share * allowance) / model.roundWork();
  }

  private int roundsFor(long allowance, int least, int most) {
    return (int) Math.max(least, Math.min(most, roundsFor(allowance)));
  }
}
