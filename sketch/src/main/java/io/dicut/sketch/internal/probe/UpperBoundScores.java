package io.dicut.sketch.internal.probe;

/**
 * Scores probes for the upper bound. Let each vertex split a quarter of its excess among its edges
 * in any way, as <em>pulls</em>. An edge with pulls a and b at its ends is then worth at most
 * max(|a + b|, 1/2 + |a - b|), and the mean of that over the edges is at least OPT.
 *
 * <p>A pull here is a quarter of the bias plus a multiple of each surprise (see {@link Copy}). The
 * multiples are fitted for each class of vertex, to earlier probes only. With no multiples this is
 * the bias bound. The direction's multiple gives the bound by class, and the lean's gives the
 * guided bound.
 */
final class UpperBoundScores {
  private static final int STEPS_EACH_WAY = 3;
  private static final int BIAS_CLASSES = 2 * STEPS_EACH_WAY + 1;
  private static final int CLASSES = 3 * BIAS_CLASSES;
  private static final int MOST_EDGES_OF_A_SMALL_VERTEX = 6;
  private static final double LARGEST_MULTIPLE = 0.25;
  private static final double DIRECTION_STEP = 0.005;
  private static final double LEAN_STEP = 0.015;
  private static final double COOLING_PROBES = 200;
  private static final double RECENCY = 4;

  private final Multiples moving = new Multiples();
  private final Multiples average = new Multiples();
  private int probes;
  private double ceiling = 1;

  private static final class Multiples {
    final double[] ofDirection = new double[CLASSES];
    final double[] ofLean = new double[CLASSES];

    double pull(Copy copy) {
      return copy.bias / 4
          + ofDirection[copy.vertexClass] * copy.directionSurprise
          + ofLean[copy.vertexClass] * copy.leanSurprise;
    }

    double largestPull(int vertexClass) {
      return Math.max(0.25, Math.abs(0.25 - 2 * ofDirection[vertexClass]))
          + 2 * Math.abs(ofLean[vertexClass]);
    }

    void raisePull(Copy copy, double step) {
      int at = copy.vertexClass;
      ofDirection[at] = clamp(ofDirection[at] + step * DIRECTION_STEP * copy.directionSurprise);
      ofLean[at] = clamp(ofLean[at] + step * LEAN_STEP * copy.leanSurprise);
    }

    private static double clamp(double multiple) {
      return Math.max(-LARGEST_MULTIPLE, Math.min(LARGEST_MULTIPLE, multiple));
    }
  }

  static int classOfWhole(double bias, int degree) {
    return biasClass(bias) + (degree <= MOST_EDGES_OF_A_SMALL_VERTEX ? 0 : BIAS_CLASSES);
  }

  /** Takes a bias guessed before the draw. Using the draw's own would bias the bound. */
  static int classOfDrawn(double guessedBias) {
    return biasClass(guessedBias) + 2 * BIAS_CLASSES;
  }

  private static int biasClass(double bias) {
    return (int) Math.round(STEPS_EACH_WAY * bias) + STEPS_EACH_WAY;
  }

  /** Returns a number that the next score cannot exceed. */
  double ceiling() {
    return ceiling;
  }

  /** The score is convex in the draws, so their noise can only raise its mean. */
  double score(Copy source, Copy target) {
    probes++;
    double from = average.pull(source);
    double to = average.pull(target);
    return Math.max(Math.abs(from + to), 0.5 + Math.abs(from - to));
  }

  /** Takes a subgradient step that lowers the score of a probe that has been scored. */
  void learn(Copy source, Copy target) {
    double from = moving.pull(source);
    double to = moving.pull(target);
    double step = 1 / Math.sqrt(1 + probes / COOLING_PROBES);
    if (Math.abs(from + to) > 0.5 + Math.abs(from - to)) {
      moving.raisePull(source, -step * Math.signum(from + to));
      moving.raisePull(target, -step * Math.signum(from + to));
    } else {
      moving.raisePull(source, -step * Math.signum(from - to));
      moving.raisePull(target, step * Math.signum(from - to));
    }
  }

  /** Lets what was learned take effect from the next probe on. */
  void settle() {
    double share = RECENCY / (probes + RECENCY);
    double largest = 0;
    for (int at = 0; at < CLASSES; at++) {
      average.ofDirection[at] += share * (moving.ofDirection[at] - average.ofDirection[at]);
      average.ofLean[at] += share * (moving.ofLean[at] - average.ofLean[at]);
      largest = Math.max(largest, average.largestPull(at));
    }
    ceiling = 0.5 + 2 * largest;
  }
}
