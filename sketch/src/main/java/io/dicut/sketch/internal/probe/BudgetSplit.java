package io.dicut.sketch.internal.probe;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import java.math.BigDecimal;

/**
 * How a run shares out its budget of edges and its chance of error.
 *
 * @param leastProbes the probes that must remain if copies are widened
 */
record BudgetSplit(int budget, double confidence, double leastProbes) {
  private static final int LEAST_WIDTH = 2;
  private static final int MOST_FIRST_WIDTH = 48;
  private static final double ROOT_OF_BUDGET_PER_WIDTH = 6;
  // Of the chance of error, a tenth is the audit's, and a twentieth pays for all the retreats.
  private static final double FULL_SHARE = 0.85;
  private static final double RETREAT_SHARE = 0.01;
  // Where no two ends share an edge, a probe keeps twice the width out of two thirds of the budget.
  private static final int BUDGET_PER_PROBE_AND_WIDTH = 3;
  private static final double PROBES_PER_NAT_TO_SAY_ANYTHING = 2;

  /** Settles the budget, and refuses one that is too small for the confidence or the epsilon. */
  static BudgetSplit of(Options options) {
    double confidence = options.confidence();
    double nats = -StrictMath.log(new BudgetSplit(1, confidence, 0).errorOfEachBound(0));
    int least = (int) budgetFor(PROBES_PER_NAT_TO_SAY_ANYTHING * nats);
    if (options.epsilon().isEmpty()) {
      int budget = options.budget().orElse(Options.DEFAULT_BUDGET);
      if (budget < least) {
        throw tooSmall(budget, "to say anything at confidence " + plain(confidence), least);
      }
      return new BudgetSplit(budget, confidence, 0);
    }
    double epsilon = options.epsilon().getAsDouble();
    // Bernstein's count for scores of variance 1/4, which is more than they have in practice.
    double probes = nats * (1 / (2 * epsilon * epsilon) + 2 / epsilon);
    long needed = Math.max(least, budgetFor(probes));
    String purpose = "epsilon " + plain(epsilon) + " at confidence " + plain(confidence);
    if (needed > Options.MAX_BUDGET) {
      throw new InvalidInputException(
          purpose
              + " needs a budget of "
              + needed
              + ", past the largest, "
              + Options.MAX_BUDGET
              + "; raise --epsilon");
    }
    int budget = options.budget().orElse((int) needed);
    if (budget < needed) {
      throw tooSmall(budget, "for " + purpose, needed);
    }
    return new BudgetSplit(budget, confidence, probes);
  }

  BudgetSplit withoutWidening() {
    return new BudgetSplit(budget, confidence, Double.POSITIVE_INFINITY);
  }

  /** Returns the edges of the first pass that serve as guide and probes. */
  int uniformEdges() {
    return budget / 3;
  }

  int mostCoreEdges() {
    return budget / 10;
  }

  /**
   * Returns the edges that one copy keeps, before {@link CopyWidths} has seen the graph. A small
   * budget trades them for more probes.
   */
  int width() {
    return width(budget);
  }

  /**
   * Returns the chance with which one bound may fail. A starved sketch makes the run retreat: halve
   * the first sample, halve the width, or drop the core. There are 2r + 1 ways to retreat r times,
   * and their shares add up to five times {@link #RETREAT_SHARE}.
   */
  double errorOfEachBound(int retreats) {
    double share = retreats == 0 ? FULL_SHARE : Math.scalb(RETREAT_SHARE, -retreats);
    return share * (1 - confidence) / 2;
  }

  private static int width(long budget) {
    return (int)
        Math.max(
            LEAST_WIDTH,
            Math.min(MOST_FIRST_WIDTH, Math.sqrt((double) budget) / ROOT_OF_BUDGET_PER_WIDTH));
  }

  /** The width grows with the budget, so this looks for the first width that pays for itself. */
  private static long budgetFor(double probes) {
    for (int width = LEAST_WIDTH; ; width++) {
      long budget = (long) (Math.ceil(probes) * BUDGET_PER_PROBE_AND_WIDTH * width);
      if (width(budget) <= width) {
        return budget;
      }
    }
  }

  private static InvalidInputException tooSmall(int budget, String purpose, long least) {
    return new InvalidInputException(
        "a budget of "
            + budget
            + " is too small "
            + purpose
            + "; the least that works is --budget "
            + least);
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toString();
  }
}
