package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Ranks;
import java.util.Arrays;

/**
 * Searches for the optimum of the semidefinite relaxation, by the mixing method of Wang, Chang and
 * Kolter. Each spin becomes a unit vector, and turns toward the pull of its neighbours. Here it
 * turns past that point, which converges in far fewer rounds.
 *
 * <p>At the optimum the lengths of the pulls solve the dual programme. {@link SemidefiniteBound}
 * proves a bound from any positive numbers, so nothing here can make that bound wrong.
 */
final class MixingMethod {
  // A vector of 16 floats is the size of one cache line.
  private static final int RANK = 16;
  private static final int SUMS_AT_ONCE = 8;
  private static final float OVER_RELAXATION = 1.8f;
  // A round that gains less than this share of the objective ends the search.
  private static final double CONVERGED = 1e-7;
  // Pulls may cancel, but a dual variable must stay positive. This is a share of the row's weight.
  private static final double LEAST_DUAL = 1e-4;

  private final CouplingMatrix matrix;
  private final float[] vectors;

  private MixingMethod(CouplingMatrix matrix, long salt) {
    this.matrix = matrix;
    vectors = new float[RANK * matrix.rows()];
    for (int at = 0; at < vectors.length; at++) {
      vectors[at] = (float) (Ranks.fraction(Ranks.of(salt, at)) - 0.5);
    }
  }

  /** Returns a positive dual variable for each row, after at most {@code rounds} over all rows. */
  static double[] duals(CouplingMatrix matrix, int rounds, long salt) {
    MixingMethod search = new MixingMethod(matrix, salt);
    double last = Double.NEGATIVE_INFINITY;
    for (int round = 0; round < rounds; round++) {
      double objective = matrix.sumByColor(search::turn);
      if (Math.abs(objective - last) <= CONVERGED * objective) {
        break;
      }
      last = objective;
    }
    double[] duals = new double[matrix.rows()];
    float[] pull = new float[RANK];
    Arrays.setAll(duals, row -> Math.max(search.pull(row, pull), search.leastDual(row)));
    return duals;
  }

  /** Turns the vectors of some rows, and returns the sum of the lengths of their pulls. */
  private double turn(int from, int to) {
    float[] pull = new float[RANK];
    double lengths = 0;
    for (int row = from; row < to; row++) {
      float length = pull(row, pull);
      lengths += length;
      // The new direction is vector + OVER_RELAXATION * (pull / length - vector).
      float back = length * (1 - 1 / OVER_RELAXATION);
      int first = RANK * row;
      for (int axis = 0; axis < RANK; axis++) {
        pull[axis] -= back * vectors[first + axis];
      }
      float scale = 1 / length(pull);
      if (scale < Float.POSITIVE_INFINITY) {
        for (int axis = 0; axis < RANK; axis++) {
          vectors[first + axis] = scale * pull[axis];
        }
      }
    }
    return lengths;
  }

  /** Sets {@code pull} to the row's product with the vectors, and returns its length. */
  private float pull(int row, float[] pull) {
    for (int axis = 0; axis < RANK; axis += SUMS_AT_ONCE) {
      sumAxes(row, axis, pull);
    }
    return length(pull);
  }

  /** The sums are local variables, which stay in registers. Sixteen at once would not fit. */
  private void sumAxes(int row, int axis, float[] pull) {
    int[] columns = matrix.columns;
    int[] entries = matrix.entries;
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    float sum3 = 0;
    float sum4 = 0;
    float sum5 = 0;
    float sum6 = 0;
    float sum7 = 0;
    for (int at = matrix.starts[row], end = matrix.starts[row + 1]; at < end; at++) {
      int first = RANK * columns[at] + axis;
      float entry = (float) entries[at];
      sum0 += entry * vectors[first];
      sum1 += entry * vectors[first + 1];
      sum2 += entry * vectors[first + 2];
      sum3 += entry * vectors[first + 3];
      sum4 += entry * vectors[first + 4];
      sum5 += entry * vectors[first + 5];
      sum6 += entry * vectors[first + 6];
      sum7 += entry * vectors[first + 7];
    }
    pull[axis] = sum0;
    pull[axis + 1] = sum1;
    pull[axis + 2] = sum2;
    pull[axis + 3] = sum3;
    pull[axis + 4] = sum4;
    pull[axis + 5] = sum5;
    pull[axis + 6] = sum6;
    pull[axis + 7] = sum7;
  }

  private double leastDual(int row) {
    double weight = 1;
    for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      weight += Math.abs(matrix.entries[at]);
    }
    return LEAST_DUAL * weight;
  }

  private static float length(float[] vector) {
    float even = 0;
    float odd = 0;
    for (int axis = 0; axis < RANK; axis += 2) {
      even += vector[axis] * vector[axis];
      odd += vector[axis + 1] * vector[axis + 1];
    }
    return (float) Math.sqrt(even + odd);
  }
}
