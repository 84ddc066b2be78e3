package io.dicut.sketch;

/**
 * A vertex whose edges run mostly one way. Its figures are counts in the {@link Regime#WHOLE} and
 * {@link Regime#SWEPT} regimes, and estimates in the others.
 *
 * @param name the vertex, as the input names it
 * @param outDegree the edges that leave it
 * @param inDegree the edges that enter it
 * @param outWeight the weight of those that leave it; without weights, their number
 * @param inWeight likewise, of those that enter it
 */
public record Leader(
    String name, long outDegree, long inDegree, double outWeight, double inWeight) {
  /** Makes a leader of a graph without weights. */
  public Leader(String name, long outDegree, long inDegree) {
    this(name, outDegree, inDegree, (double) outDegree, (double) inDegree);
  }
}
