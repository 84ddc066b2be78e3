package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Ranks;
import java.util.Arrays;

/**
 * The bound of the semidefinite relaxation, which unlike the flow's goes well below half of the
 * edges. For any positive numbers y and any spins s, sᵀCs ≤ μ Σy, where μ is the largest eigenvalue
 * of Y^-½ C Y^-½. A search chooses y, and μ is then bounded from above. A poor search only loosens
 * the result.
 *
 * @param eigenvalue the bound on μ, which is near 1 after a good search
 * @param dualSum Σy
 */
record SemidefiniteBound(double eigenvalue, double dualSum) {
  // Far more than the rounding of the sum and of the eigenvalue's bisection can have lost. It does
  // not cover rounding in the Lanczos recurrence.
  private static final double ROUNDING = 1e-9;

  /**
   * Proves a bound from the positive numbers y.
   *
   * @param products the most products with the matrix that go into bounding μ
   * @param chance the probability over the seed with which the bound may be wrong
   */
  static SemidefiniteBound of(
      CouplingMatrix matrix, double[] duals, int products, double chance, long seed) {
    double eigenvalue =
        EigenvalueBound.of(matrix, duals, products, chance, Ranks.salt(seed, "eigenvalue"));
    return new SemidefiniteBound(eigenvalue, Arrays.stream(duals).sum());
  }

  /** Returns a score that no spins exceed; {@link Long#MAX_VALUE} if nothing was proved. */
  long score() {
    double score = eigenvalue * dualSum / 2 * (1 + ROUNDING);
    // A cast would turn NaN into 0, which is a strong claim.
    return score >= 0 ? (long) score : Long.MAX_VALUE;
  }
}
