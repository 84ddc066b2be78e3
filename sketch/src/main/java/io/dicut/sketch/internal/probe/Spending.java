package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;

/** Counts the distinct edges that an answer rests on, across both passes and all cells. */
final class Spending {
  private final Layout layout;
  private final Sketch second;
  private final Reach reach;
  private final long uniformSalt;
  private final boolean[] counted;
  private final int[] copies;
  private int edges;

  /** Starts with the guide, all the probes, the core, and the edges that name the leaders. */
  Spending(Layout layout, Sketch second, Reach reach, long seed) {
    this.layout = layout;
    this.second = second;
    this.reach = reach;
    uniformSalt = Ranks.uniformSalt(seed);
    counted = new boolean[second.handles()];
    copies = new int[layout.plan.vertices()];
    edges = layout.probes.distinctWithGuide();
    int leaders = layout.leaders.fingerprints().length;
    for (int leader = 0; leader < leaders; leader++) {
      count(leader, 0, 1);
    }
    if (reach.withCore()) {
      count(layout.plan.coreCell(), 0, Integer.MAX_VALUE);
    }
  }

  int edges() {
    return edges;
  }

  /** Adds all that the next copy of a vertex may read. */
  void addCopy(int vertex) {
    int from = reach.width() * copies[vertex]++;
    count(vertex, from, from + reach.width());
    if (reach.withCore() && from == 0) {
      count(layout.plan.cellIntoCore(vertex), 0, reach.coreWidth());
    }
  }

  private void count(int cell, int from, int to) {
    int end = Math.min(to, second.size(cell));
    for (int at = from; at < end; at++) {
      boolean inFirstPass = Ranks.of(uniformSalt, second.id(cell, at)) < layout.heldLimit;
      int handle = second.handle(cell, at);
      edges += inFirstPass || counted[handle] ? 0 : 1;
      counted[handle] = true;
    }
  }
}
