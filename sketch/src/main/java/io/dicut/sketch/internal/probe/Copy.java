package io.dicut.sketch.internal.probe;

import org.jspecify.annotations.Nullable;

/**
 * One end of a probe, with the edges that it sees at its vertex: all of them, or a fresh uniform
 * draw. A <em>surprise</em> is a property of the probe's own edge less its mean over those edges.
 * On any graph it has mean 0, given the vertex and everything before the draw.
 */
final class Copy {
  /** The vertex as the rules see it. */
  final float[] features;

  /** The vertex as it looked before the draw, or null if it is whole and nothing was drawn. */
  final float @Nullable [] beforeDraw;

  /** Whether no earlier probe touched the vertex. */
  final boolean first;

  /** The vertex's class for {@link UpperBoundScores}. It does not depend on the draw. */
  final int vertexClass;

  /** The share of outward edges less the share of inward ones, in the whole or the draw. */
  final double bias;

  final double directionSurprise;
  final double leanSurprise;

  Copy(
      float[] features,
      float @Nullable [] beforeDraw,
      boolean first,
      int vertexClass,
      NeighbourSums kept,
      int direction,
      Label farEnd) {
    this.features = features;
    this.beforeDraw = beforeDraw;
    this.first = first;
    this.vertexClass = vertexClass;
    bias = kept.bias();
    directionSurprise = direction - bias;
    leanSurprise = farEnd.lean() - kept.meanLean();
  }

  boolean isWhole() {
    return beforeDraw == null;
  }

  /** Returns the probe's direction at this end or, with less noise, its mean at a whole vertex. */
  double direction() {
    return isWhole() ? bias : bias + directionSurprise;
  }
}
