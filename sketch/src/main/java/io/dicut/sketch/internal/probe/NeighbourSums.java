package io.dicut.sketch.internal.probe;

/** Weighted sums of the directions, and of the far ends' labels, of some edges at one vertex. */
final class NeighbourSums {
  int edges;
  double weight;
  double excess;
  double commitments;
  double leans;
  double tieBreaks;
  double hubTieBreaks;
  double hubExcess;
  private double squares;

  /** Adds an edge whose {@code direction} is 1 if it leaves the vertex, and -1 if it enters. */
  void add(int direction, Label neighbour, double times) {
    edges++;
    weight += times;
    squares += times * times;
    excess += times * direction;
    commitments += times * neighbour.commitment();
    leans += times * neighbour.lean();
    tieBreaks += times * neighbour.tieBreak();
    hubTieBreaks += times * (neighbour.hubness() * neighbour.tieBreak());
    hubExcess += times * (neighbour.hubness() * direction);
  }

  /** Returns how many equal edges would be as noisy, at least 1. */
  double effectiveEdges() {
    return edges == 0 ? 1 : weight * weight / squares;
  }

  double divisor() {
    return edges == 0 ? 1 : weight;
  }

  double bias() {
    return excess / divisor();
  }

  double meanLean() {
    return leans / divisor();
  }
}
