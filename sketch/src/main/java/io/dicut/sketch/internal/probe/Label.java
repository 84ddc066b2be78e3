package io.dicut.sketch.internal.probe;

/**
 * What is known of a vertex from the guide and the seed alone. All its neighbours read the same
 * label, so they can react to it without seeing its edges.
 *
 * @param lean the side that the guide suggests, from -1 for sink to 1 for source; 0 if it is unseen
 * @param tieBreak a side that ignores directions, and tends to differ from its neighbours'
 * @param hubness how much more often than a typical end the guide saw it, from -1 to 1
 * @param commitment 0 for a random half of the vertices; for the others, the lean rounded to ±1
 */
record Label(float lean, float tieBreak, float hubness, int commitment) {}
