package io.dicut.sketch.internal.whole;

/** A cut of a {@link Graph}, and a certain bound on the best one. An empty graph has zeros. */
public final class Solution {
  private final byte[] spins;
  private final double value;
  private final double upper;

  Solution(byte[] spins, double value, double upper) {
    this.spins = spins;
    this.value = value;
    this.upper = upper;
  }

  public boolean isSource(int vertex) {
    return spins[vertex] > 0;
  }

  /** Returns the share of the total weight that this cut holds. */
  public double value() {
    return value;
  }

  /** Returns a share of the total weight that no cut exceeds. */
  public double upper() {
    return upper;
  }
}
