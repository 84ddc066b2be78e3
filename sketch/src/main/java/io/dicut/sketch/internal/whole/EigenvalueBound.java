package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Ranks;
import java.util.Arrays;

/**
 * Bounds from above the largest eigenvalue μ of A = Y^-½ C Y^-½, for a positive diagonal Y.
 *
 * <p>The Lanczos recurrence turns a vector g of normal numbers into unit vectors p(A) g / |g|, for
 * polynomials p of rising degree. Its own estimate of μ errs low. But along μ's eigenvector g has
 * one normal number z, so |p(μ) z| ≤ |g| for every such p. Except with chance δ, |z| is at least δ.
 * Then μ cannot lie where p has passed |g| / δ for good.
 *
 * <p>The argument holds after any number of steps, and for any coefficients. So it does not need
 * the vectors to stay orthogonal, which in floating point they do not. It does assume that each
 * step is computed exactly; the rounding of the steps is not bounded here.
 */
final class EigenvalueBound {
  private static final int STEPS_BETWEEN_CHECKS = 16;
  private static final int BISECTIONS = 50;
  // The search stops once the bound is this close to the estimate from below.
  private static final double CLOSE_ENOUGH = 5e-4;

  private final CouplingMatrix matrix;
  private final double[] duals;
  // The coefficients of the recurrence: the diagonal of its tridiagonal matrix, and the next one.
  private final double[] alphas;
  private final double[] betas;
  private final double startLength;
  // The last two vectors are held times Y^-½, so that products use C's exact whole numbers.
  // They are not scaled to length 1, which would take another loop over them.
  private double[] current;
  private double[] previous;
  private double currentLength;
  private double previousLength = 1;
  private int steps;

  private EigenvalueBound(CouplingMatrix matrix, double[] duals, int mostSteps, long salt) {
    this.matrix = matrix;
    this.duals = duals;
    alphas = new double[mostSteps];
    betas = new double[mostSteps];
    previous = new double[duals.length];
    current = new double[duals.length];
    Arrays.setAll(current, row -> normal(salt, row) / Math.sqrt(duals[row]));
    startLength = Math.sqrt(matrix.sum((from, to) -> subtract(current, 0, from, to)));
    currentLength = startLength;
  }

  /**
   * Returns a number that μ exceeds with at most the given chance over the salt, which must not
   * have been used to choose the matrix or the duals. It is infinite if the steps were too few to
   * prove any, or if the arithmetic broke down.
   */
  static double of(CouplingMatrix matrix, double[] duals, int mostSteps, double chance, long salt) {
    EigenvalueBound lanczos = new EigenvalueBound(matrix, duals, mostSteps, salt);
    double limit = lanczos.startLength / chance;
    while (lanczos.steps < mostSteps && lanczos.currentLength > 0) {
      lanczos.step();
      if (lanczos.steps % STEPS_BETWEEN_CHECKS == 0
          && !lanczos.isAboveRoots(lanczos.leastExcluded(limit) - CLOSE_ENOUGH)) {
        break;
      }
    }
    // A NaN or an overflow in any step ends up in the length.
    return Double.isFinite(lanczos.currentLength)
        ? lanczos.leastExcluded(limit)
        : Double.POSITIVE_INFINITY;
  }

  private void step() {
    double back = steps == 0 ? 0 : betas[steps - 1] / previousLength;
    double alpha = matrix.sum((from, to) -> multiply(back, from, to)) / currentLength;
    double[] next = previous;
    double beta =
        Math.sqrt(matrix.sum((from, to) -> subtract(next, alpha / currentLength, from, to)));
    alphas[steps] = alpha;
    betas[steps++] = beta;
    previous = current;
    previousLength = currentLength;
    current = next;
    currentLength = beta;
  }

  /**
   * Overwrites the previous vector with A times the current unit vector, less {@code back} times
   * itself. Returns these rows' part of its inner product with the current vector.
   */
  private double multiply(double back, int from, int to) {
    int[] starts = matrix.starts;
    int[] columns = matrix.columns;
    int[] entries = matrix.entries;
    double[] vector = current;
    double product = 0;
    for (int row = from; row < to; row++) {
      double sum = 0;
      for (int at = starts[row], end = starts[row + 1]; at < end; at++) {
        sum += entries[at] * vector[columns[at]];
      }
      previous[row] = sum / (duals[row] * currentLength) - back * previous[row];
      product += previous[row] * vector[row] * duals[row];
    }
    return product;
  }

  /**
   * Subtracts a multiple of the current vector, and returns these rows' part of the square left.
   */
  private double subtract(double[] vector, double multiple, int from, int to) {
    double square = 0;
    for (int row = from; row < to; row++) {
      vector[row] -= multiple * current[row];
      square += vector[row] * vector[row] * duals[row];
    }
    return square;
  }

  private double leastExcluded(double limit) {
    double high = 1;
    while (high < Double.POSITIVE_INFINITY && !excludes(high, limit)) {
      high *= 2;
    }
    // The diagonal is zero, so μ is not negative.
    double low = 0;
    for (int halving = 0; halving < BISECTIONS; halving++) {
      double middle = (low + high) / 2;
      if (excludes(middle, limit)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /**
   * Tells whether a polynomial is above {@code limit} from {@code x} on. If it and all before it
   * are positive at x, then x is past its last root (Sturm), and from there it only rises.
   */
  private boolean excludes(double x, double limit) {
    double value = 1;
    double ratio = 1;
    for (int step = 0; step < steps && ratio > 0 && value <= limit; step++) {
      ratio = nextRatio(x, step, ratio);
      value *= ratio;
    }
    return value > limit;
  }

  /** Tells whether {@code x} is above the Lanczos estimate of μ. */
  private boolean isAboveRoots(double x) {
    double ratio = 1;
    for (int step = 0; step < steps && ratio > 0; step++) {
      ratio = nextRatio(x, step, ratio);
    }
    return ratio > 0;
  }

  /** Returns a step's polynomial over the one before it, at {@code x}. */
  private double nextRatio(double x, int step, double lastRatio) {
    return (x - alphas[step] - (step == 0 ? 0 : betas[step - 1] / lastRatio)) / betas[step];
  }

  /** Draws a standard normal number by the method of Box and Muller. */
  private static double normal(long salt, int row) {
    return Math.sqrt(2 * Ranks.exponential(Ranks.of(salt, 2L * row)))
        * StrictMath.cos(2 * Math.PI * Ranks.fraction(Ranks.of(salt, 2L * row + 1)));
  }
}
