package io.dicut.sketch;

/**
 * A vertex whose edges run mostly one way. Its degrees are counts in the {@link Regime#WHOLE}
 * regime and estimates in the others.
 *
 * @param name the vertex, as the input names it
 * @param outDegree the edges that leave it
 * @param inDegree the edges that enter it
 */
public record Leader(String name, long outDegree, long inDegree) {}
