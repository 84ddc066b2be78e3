package io.dicut.sketch.internal.probe;

import java.util.ArrayList;
import java.util.List;

/**
 * Scores probes for the lower bound, by a mixture of rules. The rules and their shares are fitted
 * to earlier probes only. So each score's mean is at most the optimum, despite the learning.
 */
final class LowerBoundScores {
  private static final double LEAN_CORRECTION = 0.5;
  // With fewer probes, the control variate widens the scores' range by more than it is worth.
  private static final double PROBES_FOR_FULL_CORRECTION = 200;
  private static final int PROBES_BETWEEN_SHARINGS = 8;
  private static final double LEARNING_RATE = 20;
  private static final double MOST_LEARNING_RATE = 1.5;
  private static final double[] HEAD_STARTS = {10, 3};

  private final List<Learner> learners = new ArrayList<>();
  private final Rule[] rules;
  private final double[] totals;
  private final double[] shares;
  private final double strength;
  private final GuessRegression firstDraws = new GuessRegression();
  private final GuessRegression laterDraws = new GuessRegression();
  private Rule bestRule;
  private int probes;

  /** Learns how well a spin guessed before a draw predicts the spin after it. */
  private static final class GuessRegression {
    private double products = 0.5;
    private double squares = 1;

    double slope() {
      return Math.max(0, Math.min(1, products / squares));
    }

    void learn(double guess, double spin) {
      products += guess * spin;
      squares += guess * guess;
    }
  }

  LowerBoundScores(boolean withCore, int plannedProbes) {
    List<Rule> all = new ArrayList<>(List.of(Rule.mostlyResponse(), Rule.mostlyTieBreak()));
    all.forEach(start -> learners.add(new Learner(start)));
    all.addAll(List.of(Rule.bias(), Rule.majority(), Rule.response(), Rule.softResponse()));
    all.addAll(List.of(Rule.twoColours(), Rule.tieBreak()));
    if (withCore) {
      all.add(Rule.coreResponse());
    }
    rules = all.toArray(new Rule[0]);
    bestRule = rules[0];
    totals = new double[rules.length];
    shares = new double[rules.length];
    strength = Math.min(1, plannedProbes / PROBES_FOR_FULL_CORRECTION);
  }

  /** Returns a number that no score is below: each surprise is at most 2, at each of two ends. */
  double floor() {
    return -strength * (1 + LEAN_CORRECTION);
  }

  /** Returns the chance that the mixture cuts a probe, less a correction whose mean is 0. */
  double score(Copy source, Copy target) {
    if (probes++ % PROBES_BETWEEN_SHARINGS == 0) {
      updateShares();
    }
    double cut = 0;
    double sourceSpin = 0;
    double targetSpin = 0;
    for (int rule = 0; rule < rules.length; rule++) {
      double from = rules[rule].spin(source.features);
      double to = rules[rule].spin(target.features);
      cut += shares[rule] * (1 + from) * (1 - to) / 4;
      sourceSpin += shares[rule] * from;
      targetSpin += shares[rule] * to;
      totals[rule] += (from * source.direction() + to * target.direction() - from * to) / 4;
    }
    double sourceGuess = guess(source, sourceSpin);
    double targetGuess = guess(target, targetSpin);
    double controlVariate =
        controlVariate(source, sourceGuess) + controlVariate(target, targetGuess);
    learnGuess(source, sourceGuess, sourceSpin);
    learnGuess(target, targetGuess, targetSpin);
    return cut - strength * controlVariate;
  }

  /** Moves the learned rules toward cutting a probe that has been scored. */
  void learn(Copy source, Copy target) {
    for (Learner learner : learners) {
      learner.step(source, target, probes);
    }
  }

  /** Lets what was learned take effect from the next probe on. */
  void settle() {
    for (Learner learner : learners) {
      learner.settle(probes);
    }
  }

  /** Returns a spin that does not depend on the copy's draw, so that its surprises keep mean 0. */
  private double guess(Copy copy, double spin) {
    return copy.beforeDraw == null ? spin : bestRule.spin(copy.beforeDraw);
  }

  /** Returns how much better the probe suits the guessed spin than the vertex's average edge. */
  private double controlVariate(Copy copy, double guess) {
    double slope = copy.isWhole() ? 1 : regression(copy).slope();
    return slope * guess * (copy.directionSurprise - LEAN_CORRECTION * copy.leanSurprise) / 4;
  }

  private void learnGuess(Copy copy, double guess, double spin) {
    if (!copy.isWhole()) {
      regression(copy).learn(guess, spin);
    }
  }

  private GuessRegression regression(Copy copy) {
    return copy.first ? firstDraws : laterDraws;
  }

  /** Updates the rules' shares of the mixture, by exponential weights on their scores so far. */
  private void updateShares() {
    int best = 0;
    for (int rule = 1; rule < rules.length; rule++) {
      best = totals[rule] > totals[best] ? rule : best;
    }
    bestRule = rules[best];
    double learningRate = Math.min(MOST_LEARNING_RATE, LEARNING_RATE / Math.sqrt(probes));
    double sum = 0;
    for (int rule = 0; rule < rules.length; rule++) {
      double headStart = rule < HEAD_STARTS.length ? HEAD_STARTS[rule] : 1;
      shares[rule] = headStart * StrictMath.exp(learningRate * (totals[rule] - totals[best]));
      sum += shares[rule];
    }
    for (int rule = 0; rule < rules.length; rule++) {
      shares[rule] /= sum;
    }
  }
}
