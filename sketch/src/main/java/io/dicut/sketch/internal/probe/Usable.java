package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import java.util.BitSet;

/** The longest run of probes, from the first, whose cells are full enough and fit the budget. */
final class Usable {
  final int width;
  final int halvings;
  final boolean withCore;

  private final Layout layout;
  private final Sketch second;
  private final long uniformSalt;
  private final BitSet counted;
  private final int[] copies;
  private int distinct;
  private int storedEdges;
  private int probes;
  private boolean starved;

  private Usable(Layout layout, Sketch second, int halvings, int budget, long seed) {
    this.layout = layout;
    this.second = second;
    this.halvings = halvings;
    width = layout.width >> halvings;
    withCore = layout.core != null && !second.isStarved(layout.plan.coreCell());
    uniformSalt = Ranks.uniformSalt(seed);
    counted = new BitSet(second.handles());
    copies = new int[layout.plan.vertices()];
    distinct = layout.probes.distinctWithGuide();
    for (int leader = 0; leader < layout.leaders.fingerprints().length; leader++) {
      count(leader, 0, 1);
    }
    if (withCore) {
      count(layout.plan.coreCell(), 0, Integer.MAX_VALUE);
    }
    storedEdges = distinct;
    while (probes < layout.probes.size()) {
      starved = !addCopy(layout.probes.source(probes)) || !addCopy(layout.probes.target(probes));
      if (starved || distinct > budget) {
        break;
      }
      storedEdges = distinct;
      probes++;
    }
  }

  /** Takes the planned width or, if starved cells cut that short, the halving that reads most. */
  static Usable of(Layout layout, Sketch second, int budget, long seed) {
    Usable best = new Usable(layout, second, 0, budget, seed);
    for (Usable last = best; last.starved && last.width > 1; ) {
      last = new Usable(layout, second, last.halvings + 1, budget, seed);
      if ((long) last.probes * last.width > (long) best.probes * best.width) {
        best = last;
      }
    }
    return best;
  }

  int probes() {
    return probes;
  }

  /** Returns the distinct edges of the guide, the probes, the core and the cells that are used. */
  int storedEdges() {
    return storedEdges;
  }

  /** Returns how many steps back from the plan this is. */
  int retreats() {
    return layout.retreats + halvings + (layout.core != null && !withCore ? 1 : 0);
  }

  /** Tells whether starved cells cost the run anything. */
  boolean isStarved() {
    return starved || retreats() > 0;
  }

  private boolean addCopy(int vertex) {
    int from = width * copies[vertex]++;
    boolean full = count(vertex, from, from + width);
    if (withCore && from == 0) {
      full &= count(layout.plan.cellIntoCore(vertex), 0, Layout.intoCore(width));
    }
    return full;
  }

  /** Counts a stretch of a cell, and tells whether the cell has nothing more or is known to. */
  private boolean count(int cell, int from, int to) {
    int size = second.size(cell);
    for (int at = from; at < Math.min(to, size); at++) {
      if (!counted.get(second.handle(cell, at))) {
        counted.set(second.handle(cell, at));
        distinct += Ranks.of(uniformSalt, second.id(cell, at)) < layout.heldLimit ? 0 : 1;
      }
    }
    boolean overflows = !second.isComplete(cell) && !second.isStarved(cell);
    return second.limit(cell) == Ranks.ALL || size > to || overflows;
  }
}
