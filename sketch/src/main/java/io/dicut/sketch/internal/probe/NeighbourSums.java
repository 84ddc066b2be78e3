package io.dicut.sketch.internal.probe;

/** Sums over some edges at one vertex, of their directions and of the labels at their far ends. */
final class NeighbourSums {
  int edges;
  int excess;
  int commitments;
  double leans;
  double tieBreaks;
  double hubTieBreaks;
  double hubExcess;

  /** Adds an edge whose {@code direction} is 1 if it leaves the vertex, and -1 if it enters. */
  void add(int direction, Label neighbour) {
    edges++;
    excess += direction;
    commitments += neighbour.commitment();
    leans += neighbour.lean();
    tieBreaks += neighbour.tieBreak();
    hubTieBreaks += neighbour.hubness() * neighbour.tieBreak();
    hubExcess += neighbour.hubness() * direction;
  }

  double bias() {
    return (double) excess / Math.max(1, edges);
  }

  double meanLean() {
    return leans / Math.max(1, edges);
  }
}
