package io.dicut.sketch.internal.probe;

/**
 * A lower confidence bound on a mean, by betting (Waudby-Smith and Ramdas). Suppose that each
 * score, given those before it, has a mean of at most v. A gambler who bets on the scores exceeding
 * v then has a wealth that is a supermartingale. By Ville's inequality, it ever reaches 1 / error
 * with probability at most error. So the bound holds however many scores are taken.
 */
final class BettingBound {
  private static final double MOST_WEALTH_AT_RISK = 0.9;
  private static final double VARIANCE_BEFORE_ANY_SCORE = 0.1;
  private static final int BISECTIONS = 24;
  private static final double RESCALING = 0x1p500;

  private final double error;
  private final double stakeTimesDeviation;
  private final double[] scores;
  private final double[] floors;
  private final double[] stakes;
  private int count;
  private double mean;
  private double squares = VARIANCE_BEFORE_ANY_SCORE;

  /**
   * The bound is tightest after {@code planned} scores. That number must not depend on the scores.
   */
  BettingBound(int most, int planned, double error) {
    this.error = error;
    stakeTimesDeviation = Math.sqrt(-2 * StrictMath.log(error) / planned);
    scores = new double[most];
    floors = new double[most];
    stakes = new double[most];
  }

  /** Adds a score that was known beforehand to be at least {@code floor}. */
  void add(double score, double floor) {
    stakes[count] = stakeTimesDeviation / Math.sqrt(squares / (count + 1));
    floors[count] = floor;
    scores[count++] = score;
    double surprise = score - mean;
    mean += surprise / count;
    squares += surprise * (score - mean);
  }

  double mean() {
    return mean;
  }

  /** Returns the largest value that the scores refute, or {@code known} if that is more. */
  double lowerBound(double known) {
    double low = known;
    double high = Math.max(known, mean);
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      if (refutes(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Every factor of the wealth falls as the value rises, so all lower values are refuted too. */
  private boolean refutes(double value) {
    double wealth = 1;
    int rescalings = 0;
    for (int at = 0; at < count; at++) {
      double stake = stakes[at];
      if (stake * (value - floors[at]) > MOST_WEALTH_AT_RISK) {
        stake = MOST_WEALTH_AT_RISK / (value - floors[at]);
      }
      wealth *= 1 + stake * (scores[at] - value);
      if (wealth > RESCALING || wealth < 1 / RESCALING) {
        rescalings += wealth > 1 ? 1 : -1;
        wealth *= wealth > 1 ? 1 / RESCALING : RESCALING;
      }
    }
    return StrictMath.log(wealth * error) + rescalings * StrictMath.log(RESCALING) >= 0;
  }
}
