package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.VertexTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Independent uniform edges, which are the arrivals that follow the guide. Their ends are numbered
 * as they first appear, after some given vertices.
 */
final class Probes {
  private final VertexTable numbers = new VertexTable(0);
  private final IntArrayList ends = new IntArrayList();
  private final int distinctWithGuide;

  /** Draws {@code wanted} probes, or as many as lie among the first {@code mostEdges} of cell 0. */
  Probes(Sketch first, int guideEdges, int mostEdges, int wanted, long[] given, long salt) {

    for (long vertex : given) {
      numbers.add(vertex);
    }
    Arrivals arrivals = new Arrivals(first, 0, guideEdges, salt);
    while (size() < wanted && arrivals.seen() < mostEdges) {
      int position = arrivals.next();
      ends.add(numbers.add(first.source(0, position)));
      ends.add(numbers.add(first.target(0, position)));
    }
    distinctWithGuide = arrivals.seen();
  }

  int size() {
    return ends.size() / 2;
  }

  int source(int probe) {
    return ends.getInt(2 * probe);
  }

  int target(int probe) {
    return ends.getInt(2 * probe + 1);
  }

  long[] fingerprints() {
    return numbers.fingerprints();
  }

  /** Returns how many of the first pass's edges the guide and the probes take up. */
  int distinctWithGuide() {
    return distinctWithGuide;
  }
}
