package io.dicut.sketch.internal.live;

/**
 * A driver: one vertex's part in the move of the estimate since the baseline.
 *
 * @param name the vertex, which may have no edges any more
 * @param change its part, as a share of the total weight; all vertices' parts add up to the move
 * @param arrived the weight of the rows that have come to it since this graph took the baseline
 * @param expired that of the rows that have left, or were deleted or replaced
 */
public record VertexChange(String name, double change, double arrived, double expired) {}
