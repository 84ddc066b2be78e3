package io.dicut.sketch.internal.live;

/**
 * A driver: one vertex's part in the move of the estimate since the baseline.
 *
 * @param name the vertex, which may have no edges any more
 * @param change its part, as a share of the total weight; all vertices' parts add up to the move
 */
public record VertexChange(String name, double change) {}
