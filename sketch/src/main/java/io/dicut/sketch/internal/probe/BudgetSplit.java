package io.dicut.sketch.internal.probe;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import java.math.BigDecimal;

/**
 * How a run divides its budget of edges, and its probability of error.
 *
 * @param leastProbes the fewest probes to leave when copies are given more edges
 */
record BudgetSplit(int budget, double confidence, double leastProbes) {
  private static final int LEAST_WIDTH = 2;
  private static final int MOST_FIRST_WIDTH = 48;
  private static final double ROOT_OF_BUDGET_PER_WIDTH = 6;
  // Of the probability of error, 10% goes to the audit, 5% to the retreats, and the rest here.
  private static final double FULL_SHARE = 0.85;
  private static final double RETREAT_SHARE = 0.01;
  // At worst a probe keeps twice the width in edges, and probes get two thirds of the budget.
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
          "%s needs a budget of %s, past the largest, %s; raise --epsilon"
              .formatted(purpose, needed, Options.MAX_BUDGET));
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
   * Returns the width: the edges that one copy keeps. {@link CopyWidths} may raise it after the
   * first pass. A small budget gets a small width, to leave room for more probes.
   */
  int width() {
    return width(budget);
  }

  /**
   * Returns the probability with which one bound may fail. If deletes have starved the sketch, the
   * run retreats: it halves the first sample, halves the width, or drops the core. There are 2r + 1
   * ways to retreat r times, and their shares add up to five times {@link #RETREAT_SHARE}.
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

  /**
   * Returns the budget for some probes. The width grows with the budget, so it tries each in turn.
   */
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
        "a budget of %s is too small %s; the least that works is --budget %s"
            .formatted(budget, purpose, least));
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toString();
  }
}
