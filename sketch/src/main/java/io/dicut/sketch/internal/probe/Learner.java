package io.dicut.sketch.internal.probe;

/** Improves a rule by stochastic gradient ascent on a smoothed cut. */
final class Learner {
  // How many times more gently the smoothed spin changes with the field than the real one.
  private static final double SMOOTHING = 3;
  private static final double STEP = 0.04;
  // Early probes are replayed often, so full steps would fit their noise.
  private static final double WARM_UP_PROBES = 300;
  private static final double COOLING_PROBES = 2_000;
  private static final double RECENCY = 4;
  private static final double WEIGHT_OF_THE_START = 24;

  private final Rule moving = new Rule();
  private final Rule average;

  /** Changes {@code start} in place into a running average of the steps, which is less noisy. */
  Learner(Rule start) {
    average = start;
    System.arraycopy(start.weights, 0, moving.weights, 0, Feature.COUNT);
  }

  void step(Copy source, Copy target, int probes) {
    double step =
        STEP
            * SMOOTHING
            * probes
            / (probes + WARM_UP_PROBES)
            / Math.sqrt(1 + probes / COOLING_PROBES);
    double sourceField = moving.field(source.features) / SMOOTHING;
    double targetField = moving.field(target.features) / SMOOTHING;
    // The smoothed spin is field times root, and its slope is root cubed.
    double sourceRoot = 1 / Math.sqrt(1 + sourceField * sourceField);
    double targetRoot = 1 / Math.sqrt(1 + targetField * targetField);
    float sourceStep =
        (float) (step * cube(sourceRoot) * (source.direction() - targetField * targetRoot));
    float targetStep =
        (float) (step * cube(targetRoot) * (target.direction() - sourceField * sourceRoot));
    for (int feature = 0; feature < Feature.COUNT; feature++) {
      moving.weights[feature] +=
          sourceStep * source.features[feature] + targetStep * target.features[feature];
    }
  }

  void settle(int probes) {
    float share = (float) (RECENCY / (probes + WEIGHT_OF_THE_START));
    for (int feature = 0; feature < Feature.COUNT; feature++) {
      average.weights[feature] += share * (moving.weights[feature] - average.weights[feature]);
    }
  }

  private static double cube(double number) {
    return number * number * number;
  }
}
