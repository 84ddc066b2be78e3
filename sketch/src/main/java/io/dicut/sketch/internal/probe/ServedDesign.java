package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;

/**
 * The part of the plan that the second pass has enough edges for. That is all of it, unless deletes
 * or skew starved some cells.
 *
 * @param probes how many probes, from the first, find enough edges in their cells
 * @param width the edges for each copy
 * @param coreWidth the edges into the core for each vertex; 0 if there is no usable core
 * @param retreats how often the plan was scaled back; see {@link BudgetSplit#errorOfEachBound}
 */
record ServedDesign(int probes, int width, int coreWidth, int retreats) {
  /**
   * Uses the planned widths. If cells are starved, it halves them as far as that reads more edges.
   */
  static ServedDesign of(ProbeDesign design, Sketch second) {
    boolean coreLost = design.core != null && second.isStarved(design.plan.coreCell());
    int retreats = design.retreats + (coreLost ? 1 : 0);
    ServedDesign best = at(design, second, design.width, coreLost ? 0 : design.coreWidth, retreats);
    for (ServedDesign last = best; last.probes < design.probes.size() && last.width > 1; ) {
      last = at(design, second, last.width / 2, (last.coreWidth + 1) / 2, last.retreats + 1);
      if ((long) last.probes * last.width > (long) best.probes * best.width) {
        best = last;
      }
    }
    return best;
  }

  boolean withCore() {
    return coreWidth > 0;
  }

  private static ServedDesign at(
      ProbeDesign design, Sketch second, int width, int coreWidth, int retreats) {
    int[] needed = new int[design.plan.vertices()];
    for (int probe = 0; probe < design.probes.size(); probe++) {
      for (int vertex : new int[] {design.probes.source(probe), design.probes.target(probe)}) {
        needed[vertex] += width;
        if (!serves(second, vertex, needed[vertex])
            || (coreWidth > 0 && !serves(second, design.plan.cellIntoCore(vertex), coreWidth))) {
          return new ServedDesign(probe, width, coreWidth, retreats);
        }
      }
    }
    return new ServedDesign(design.probes.size(), width, coreWidth, retreats);
  }

  /** Tells whether a cell shows all its edges, or else is known to have more than are needed. */
  private static boolean serves(Sketch second, int cell, int needed) {
    boolean overflows = !second.isComplete(cell) && !second.isStarved(cell);
    return overflows || second.size(cell) > needed || second.limit(cell) == Ranks.ALL;
  }
}
