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
  // Eight axes take half the time, but leave the bound about 0.002 of the weight higher.
  static final int RANK = 16;
  private static final int SUMS_AT_ONCE = 8;
  private static final int ENTRIES_FETCHED_AHEAD = 128;
  private static final float OVER_RELAXATION = 1.8f;
  // Pulls may cancel, but a dual variable must stay positive. This is a share of the row's weight.
  private static final double LEAST_DUAL = 1e-4;

  private final CouplingMatrix matrix;
  private final float[] vectors;

  /** Turns every vector {@code rounds} times, from a random start. */
  MixingMethod(CouplingMatrix matrix, int rounds, long seed) {
    this.matrix = matrix;
    long salt = Ranks.salt(seed, "mixing method");
    vectors = new float[RANK * matrix.rows()];
    for (int at = 0; at < vectors.length; at++) {
      vectors[at] = (float) (Ranks.fraction(Ranks.of(salt, at)) - 0.5);
    }
    for (int round = 0; round < rounds; round++) {
      matrix.sumByColor(this::turn);
    }
  }

  /** Returns a positive dual variable for each row. */
  double[] duals() {
    double[] duals = new double[matrix.rows()];
    float[] pull = new float[RANK];
    Arrays.setAll(duals, row -> Math.max(pull(row, pull), leastDual(row)));
    return duals;
  }

  /**
   * Rounds the vectors to the model's spins by their signs on one axis. The start was random, so
   * this is the random hyperplane of Goemans and Williamson.
   */
  byte[] rounded(int axis) {
    boolean fieldSide = vectors[vectors.length - RANK + axis] > 0;
    byte[] spins = new byte[matrix.rowOf.length];
    for (int vertex = 0; vertex < spins.length; vertex++) {
      boolean side = vectors[RANK * matrix.rowOf[vertex] + axis] > 0;
      spins[vertex] = (byte) (side == fieldSide ? 1 : -1);
    }
    return spins;
  }

  /** Turns the vectors of some rows. The result only keeps the JIT from removing {@link #fetch}. */
  private double turn(int from, int to) {
    float[] pull = new float[RANK];
    int unused = 0;
    int fetched = matrix.starts[from];
    for (int row = from; row < to; row++) {
      if (fetched < matrix.starts[row + 1]) {
        int end = Math.min(matrix.starts[to], matrix.starts[row + 1] + ENTRIES_FETCHED_AHEAD);
        unused += fetch(fetched, end);
        fetched = end;
      }
      float length = pull(row, pull);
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
    return unused;
  }

  /**
   * Prefetches both ends of the vectors that some entries need, so that the cache misses overlap.
   */
  private int fetch(int fromEntry, int toEntry) {
    int bits = 0;
    for (int at = fromEntry; at < toEntry; at++) {
      int first = RANK * matrix.columns[at];
      bits += Float.floatToRawIntBits(vectors[first] + vectors[first + RANK - 1]);
    }
    return bits;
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
