package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.SeededRandom;
import java.util.ArrayList;
import java.util.List;

/** Scores each probe for both bounds, and only then learns from it, so no score is overfitted. */
final class Scoring {
  /** A random cut holds this share of any graph's edges. */
  static final double LEAST_OPTIMUM = 0.25;

  private static final int PROBES_TO_REPLAY = 8_192;
  private static final int REPLAYS_PER_PROBE = 3;

  private final LowerBoundScores rules;
  private final UpperBoundScores splits = new UpperBoundScores();
  private final BettingBound cuts;
  // An upper bound on scores is a lower bound on their negatives.
  private final BettingBound negatedBounds;
  private final List<Copy> pastSources = new ArrayList<>();
  private final List<Copy> pastTargets = new ArrayList<>();
  private final SeededRandom coins;

  /** The estimate within its bounds, and the margin that sampling took off the lower one. */
  record Interval(double lower, double estimate, double upper, double margin) {}

  Scoring(ServedDesign served, int plannedProbes, double errorOfEachBound, long seed) {
    rules = new LowerBoundScores(served.withCore(), plannedProbes);
    cuts = new BettingBound(served.probes(), plannedProbes, errorOfEachBound);
    negatedBounds = new BettingBound(served.probes(), plannedProbes, errorOfEachBound);
    coins = new SeededRandom(Ranks.salt(seed, "replays"));
  }

  void add(Copy source, Copy target) {
    cuts.add(rules.score(source, target), rules.floor());
    negatedBounds.add(-splits.score(source, target), -splits.ceiling());
    learn(source, target);
    if (pastSources.size() < PROBES_TO_REPLAY) {
      pastSources.add(source);
      pastTargets.add(target);
      for (int replay = 0; replay < REPLAYS_PER_PROBE; replay++) {
        int past = (int) coins.below(pastSources.size());
        learn(pastSources.get(past), pastTargets.get(past));
      }
    }
    rules.settle();
    splits.settle();
  }

  Interval interval() {
    double upper = -negatedBounds.lowerBound(-1);
    double estimate = Math.min(upper, Math.max(LEAST_OPTIMUM, cuts.mean()));
    double lower = Math.min(estimate, cuts.lowerBound(0));

    return new Interval(Math.max(LEAST_OPTIMUM, lower), estimate, upper, estimate - lower);
  }

  private void learn(Copy source, Copy target) {
    rules.learn(source, target);
    splits.learn(source, target);
  }
}
