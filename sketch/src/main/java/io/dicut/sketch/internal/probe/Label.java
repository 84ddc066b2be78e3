package io.dicut.sketch.internal.probe;

/**
 * What the guide and the seed say about a vertex. All its neighbours read the same label, which is
 * how they can answer one another without ever seeing each other's edges.
 *
 * @param lean the side that the guide expects, from -1 to 1 for the source side; 0 if it is unseen
 * @param tieBreak a side that owes nothing to directions and tends to differ from its neighbours'
 * @param hubness how much more often than a typical end the guide saw it, from -1 to 1
 * @param commitment 0 for a hashed half of the vertices; for the others, the lean rounded by hash
 */
record Label(float lean, float tieBreak, float hubness, int commitment) {}
