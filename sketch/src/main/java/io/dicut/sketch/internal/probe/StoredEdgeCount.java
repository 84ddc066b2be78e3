package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;

/** Counts the distinct edges that an answer uses, across both passes and all cells. */
final class StoredEdgeCount {
  private final ProbeDesign design;
  private final Sketch second;
  private final ServedDesign served;
  private final long uniformSalt;
  private final boolean[] counted;
  private final int[] copies;
  private int edges;

  /** Starts with the guide, all the probes, the core, and the edges that name the leaders. */
  StoredEdgeCount(ProbeDesign design, Sketch second, ServedDesign served, long seed) {
    this.design = design;
    this.second = second;
    this.served = served;
    uniformSalt = Ranks.uniformSalt(seed);
    counted = new boolean[second.handles()];
    copies = new int[design.plan.vertices()];
    edges = design.probes.distinctWithGuide();
    int leaders = design.leaders.fingerprints().length;
    for (int leader = 0; leader < leaders; leader++) {
      count(leader, 0, 1);
    }
    if (served.withCore()) {
      count(design.plan.coreCell(), 0, Integer.MAX_VALUE);
    }
  }

  int edges() {
    return edges;
  }

  /** Adds all that the next copy of a vertex may read. */
  void addCopy(int vertex) {
    int from = served.width() * copies[vertex]++;
    count(vertex, from, from + served.width());
    if (served.withCore() && from == 0) {
      count(design.plan.cellIntoCore(vertex), 0, served.coreWidth());
    }
  }

  private void count(int cell, int from, int to) {
    int end = Math.min(to, second.size(cell));
    for (int at = from; at < end; at++) {
      long rank = Ranks.of(uniformSalt, second.id(cell, at));
      boolean inFirstPass =
          (second.weighted() ? Ranks.byWeight(rank, second.weight(cell, at)) : rank)
              < design.heldLimit;
      int handle = second.handle(cell, at);
      edges += inFirstPass || counted[handle] ? 0 : 1;
      counted[handle] = true;
    }
  }
}
