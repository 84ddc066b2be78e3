package io.dicut.sketch.internal.paper;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;

/**
 * Chooses the constants that the options leave open, once the first pass has sized the graph. The
 * output's noise falls with the square of the sample rate, so the rate gets what the budget allows.
 */
final class Tuning {
  /** Fewer copies than this inflate the output enough for a warning. */
  static final int AMPLE_COPIES = 32;

  private static final int MOST_DEFAULT_COPIES = 128;
  private static final int MOST_DEFAULT_COLORS = 8;
  private static final double WANTED_SAMPLES = 10_000;
  // A vertex at the threshold has this many edges in the sample that estimates its degree.
  private static final double HITS_AT_THRESHOLD = 2;
  private static final int LEAST_DEFAULT_LOW_DEGREE = 24;
  private static final double PLANNED_SHARE_OF_BUDGET = 0.9;
  // A run forecast to need this many times its budget is ended before it exhausts the memory.
  private static final double HOPELESS = 2.5;
  private static final int BISECTIONS = 50;

  private final Options options;
  private final int budget;
  private final FirstPass first;
  private final SpaceForecast forecast;
  private final boolean estimatesDegrees;

  private Tuning(Options options, int budget, FirstPass first) {
    this.options = options;
    this.budget = budget;
    this.first = first;
    forecast = new SpaceForecast(first);
    estimatesDegrees = options.algorithm() == Algorithm.NEIGHBORHOOD;
  }

  /** Returns the constants of a run, or ends a run whose given constants cannot fit. */
  static Constants choose(Options options, int budget, FirstPass first) {
    Tuning tuning = new Tuning(options, budget, first);
    return options.epsilon().isPresent()
        ? tuning.published(options.epsilon().getAsDouble())
        : tuning.fitted();
  }

  /** For ε below 1/2 and n below 2^64, n^β is within 10^-10 of 1: both rates are taken as 1. */
  private Constants published(double epsilon) {
    Termination.checkPublishedSize(epsilon, first.edges(), first.heldShare() == 1, budget);
    int copies = (int) Constants.publishedCopies(epsilon);
    int colors = Constants.publishedColors(epsilon);
    // Only a degree of 1 is below n^(2β/3).
    return estimatesDegrees
        ? new Constants(copies, colors, 1, 1, 2)
        : new Constants(copies, colors, 1, 0, budget);
  }

  private Constants fitted() {
    double givenRate = options.sampleRate().orElse(0);
    double needed = FirstPass.neededShare(givenRate, options.degreeRate().orElse(0));
    if (first.heldShare() < 1 && needed >= first.heldShare()) {
      boolean copiesFit = Constants.eitherEnd(givenRate) < first.heldShare();
      throw Termination.tooLarge(
          copiesFit ? "the sample that estimates degrees" : "the sampled copies of vertices",
          Math.max(budget + 1, needed * first.edges()),
          budget,
          copiesFit ? "--degree-rate" : "--sample-rate");
    }
    Constants constants = givenRate > 0 ? at(givenRate) : atHighestRate();
    double stored = forecast.storedEdges(constants);
    if (givenRate > 0 && stored > HOPELESS * budget) {
      throw Termination.tooLarge(
          "the edges around the sampled copies", stored, budget, "--sample-rate or --copies");
    }
    Termination.checkEdgeCopies(constants.copies() * edgesWithin(constants.sampleRate()), budget);
    Termination.checkDraws(constants.copies() * Math.min(stored, budget));
    return constants;
  }

  private Constants atHighestRate() {
    double fitting = 0;
    double tooHigh = 1;
    for (int step = 0; step < BISECTIONS; step++) {
      double rate = (fitting + tooHigh) / 2;
      if (FirstPass.neededShare(rate, options.degreeRate().orElse(estimatesDegrees ? rate : 0))
              <= first.heldShare()
          && fits(at(rate))) {
        fitting = rate;
      } else {
        tooHigh = rate;
      }
    }
    return at(fitting);
  }

  private boolean fits(Constants constants) {
    return first.heldShare() == 1
        || forecast.storedEdges(constants) <= PLANNED_SHARE_OF_BUDGET * budget;
  }

  private Constants at(double rate) {
    double degreeRate = estimatesDegrees ? options.degreeRate().orElse(rateLeftBy(rate)) : 0;
    int lowDegree = options.lowDegree().orElse(lowDegree(degreeRate));
    // A hub's copy costs d edges besides its parent's. An even split gives the most samples.
    int balanced =
        first.heldShare() == 1
            ? MOST_DEFAULT_COPIES
            : Math.max(AMPLE_COPIES, Math.min(MOST_DEFAULT_COPIES, lowDegree));
    double affordable =
        PLANNED_SHARE_OF_BUDGET * Termination.mostEdgeCopies(budget) / edgesWithin(rate);
    int copies = options.copies().orElse((int) Math.max(1, Math.min(balanced, affordable)));
    int colors = options.colors().orElse(colors(rate, copies));
    return new Constants(copies, colors, rate, degreeRate, lowDegree);
  }

  /** Returns the degree rate that uses the rest of the first pass's sample. */
  private double rateLeftBy(double rate) {
    return first.heldShare() == 1 ? 1 : 1 - Math.sqrt(1 - first.heldShare()) / (1 - rate);
  }

  private int lowDegree(double degreeRate) {
    if (!estimatesDegrees && first.heldShare() == 1) {
      return budget;
    }
    // Algorithm 2 estimates no degree in its first pass, but the forecast does.
    double threshold = HITS_AT_THRESHOLD / (estimatesDegrees ? degreeRate : first.heldShare());
    return (int) Math.min(budget, Math.max(LEAST_DEFAULT_LOW_DEGREE, threshold));
  }

  /** Returns the most colours at which the largest neighbourhoods are still sampled often. */
  private int colors(double rate, int copies) {
    int colors = MOST_DEFAULT_COLORS;
    while (colors > 1 && rate < 1) {
      double size = 2 * StrictMath.pow(1 + (double) copies / colors, colors - 1);
      if (first.edges() * StrictMath.pow(rate, size) >= WANTED_SAMPLES) {
        break;
      }
      colors--;
    }
    return colors;
  }

  /** Returns how many edges of one round are expected to join two sampled copies. */
  private double edgesWithin(double rate) {
    return first.edges() * rate * rate;
  }
}
