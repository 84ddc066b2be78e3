package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.MARKED;
import static io.dicut.sketch.internal.live.LiveVertices.SOURCE;
import static io.dicut.sketch.internal.live.LiveVertices.WEIGHT;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to run the in-memory solver on a copy of the graph, and applies its answer. Each run
 * costs steps that repairs did not need, so its time stays in proportion to the changes. A quick
 * run only improves the cut. A thorough one costs far more, and also tightens the bound.
 *
 * <p>The solver's bound stays valid while the graph changes, once the weight added since the copy
 * is put on top. No cut grows by more than that weight, and removals make none grow.
 */
final class SolverRounds {
  // A thorough run's work grows with the arcs up to a fixed limit, and slowly from there.
  private static final long QUICK_STEPS_PER_ARC = 100;
  private static final long THOROUGH_STEPS_PER_ARC = 5_000;
  private static final long MOST_THOROUGH_STEPS = 300_000_000;
  private static final long STEPS_TO_START = 2_000;
  // The share of the weight that must have changed before a quick solve can find a better cut.
  private static final double QUICK_AFTER = 0.1;
  private static final long BYTES_PER_ARC = 160;
  private static final long BYTES_PER_VERTEX = 250;
  // The least gain of a region, by weight. Else an equally good cut could move half the graph.
  private static final double LEAST_GAIN = 0x1p-11;

  private final LiveVertices vertices;
  private final LiveArcs arcs;
  private final CutSearch search;
  private final HeapBudget.Account account;
  private final double gap;
  private @Nullable SolverCopy copyInFlight;
  private long bytesOfCopy;
  private double weightOfCopy;
  private double addedSinceCopy;
  private double changedSinceCopy = Double.POSITIVE_INFINITY;
  private double changedSinceThorough = Double.POSITIVE_INFINITY;
  private double bound = Double.POSITIVE_INFINITY;
  private long savedSteps;

  SolverRounds(
      LiveVertices vertices,
      LiveArcs arcs,
      CutSearch search,
      HeapBudget.Account account,
      double gap) {
    this.gap = gap;
    this.vertices = vertices;
    this.arcs = arcs;
    this.search = search;
    this.account = account;
  }

  /** Returns a weight that no cut exceeds, which is infinite before the first answer. */
  double bound() {
    return bound;
  }

  void noticeChange(double change) {
    changedSinceCopy += Math.abs(change);
    changedSinceThorough += Math.abs(change);
    if (change > 0) {
      addedSinceCopy = Math.nextUp(addedSinceCopy + change);
      bound = Math.nextUp(bound + change);
    }
  }

  void save(long steps) {
    savedSteps = Math.min(thoroughPrice(), savedSteps + steps);
  }

  /** Tells whether a copy could be made now, and enough has changed for a thorough run to help. */
  boolean isWorthwhile(double totalWeight) {
    // Less change than this cannot have moved the solver's bound by much of the gap.
    return copyInFlight == null && changedSinceThorough > gap / 2 * totalWeight && fits();
  }

  boolean hasStepBudget(double totalWeight) {
    return savedSteps >= thoroughPrice()
        || (savedSteps >= quickPrice() && changedSinceCopy > QUICK_AFTER * totalWeight);
  }

  /** Tells whether the solver has room, while the graph can still grow by a quarter. */
  boolean fits() {
    return copyInFlight != null
        || (arcs.count() < Integer.MAX_VALUE / 4
            && account.hasRoomFor(bytesToSolve() + account.bytes() / 4));
  }

  SolverCopy copy(double totalWeight) {
    abandon();
    boolean thorough = savedSteps >= thoroughPrice();
    SolverCopy copy = new SolverCopy(vertices, Math.toIntExact(arcs.count()), thorough);
    copyInFlight = copy;
    bytesOfCopy = bytesToSolve();
    account.add(bytesOfCopy);
    weightOfCopy = totalWeight;
    addedSinceCopy = 0;
    changedSinceCopy = 0;
    changedSinceThorough = thorough ? 0 : changedSinceThorough;
    savedSteps = thorough ? 0 : Math.max(0, savedSteps - quickPrice());
    return copy;
  }

  void abandon() {
    if (copyInFlight != null) {
      changedSinceThorough = Double.POSITIVE_INFINITY;
      release();
    }
  }

  private void release() {
    account.add(-bytesOfCopy);
    bytesOfCopy = 0;
    copyInFlight = null;
  }

  void adopt(SolverCopy.Answer answer) {
    if (answer.copy != copyInFlight) {
      return;
    }
    release();
    // The factor covers the rounding of the solver's share, and of the arcs' weights.
    bound =
        Math.min(bound, (answer.solution.upper() * weightOfCopy + addedSinceCopy) * (1 + 0x1p-50));
    for (int solved = 0; solved < answer.graph.vertices(); solved++) {
      int vertex = vertices.find(answer.graph.fingerprint(solved));
      if (vertex >= 0 && search.canMove(vertex)) {
        boolean differs = vertices.has(vertex, SOURCE) != answer.solution.isSource(solved);
        vertices.setFlag(vertex, MARKED, differs);
      }
    }
    IntArrayList region = new IntArrayList();
    for (int vertex = 0; vertex < vertices.end(); vertex++) {
      if (vertices.has(vertex, MARKED)) {
        moveRegionIfItGains(vertex, region);
      }
    }
  }

  /**
   * Tries the connected region of marked vertices around {@code first}. No arc joins two such
   * regions, so each gains or loses by itself.
   */
  private void moveRegionIfItGains(int first, IntArrayList region) {
    region.clear();
    region.add(first);
    vertices.toggle(first, MARKED);
    for (int index = 0; index < region.size(); index++) {
      long[] table = vertices.arcs(region.getInt(index));
      for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
        if (table[at + 1] != 0 && vertices.has(LiveArcs.neighbour(table[at]), MARKED)) {
          vertices.toggle(LiveArcs.neighbour(table[at]), MARKED);
          region.add(LiveArcs.neighbour(table[at]));
        }
      }
    }
    double gain = 0;
    for (int vertex : region) {
      gain += vertices.gain(vertex) - LEAST_GAIN * vertices.get(vertex, WEIGHT);
      search.shift(vertex);
    }
    region.forEach(search::shift);
    if (gain > 0) {
      region.forEach(search::move);
    }
  }

  private long quickPrice() {
    return STEPS_TO_START + QUICK_STEPS_PER_ARC * arcs.count();
  }

  private long thoroughPrice() {
    return quickPrice() + Math.min(MOST_THOROUGH_STEPS, THOROUGH_STEPS_PER_ARC * arcs.count());
  }

  private long bytesToSolve() {
    return BYTES_PER_ARC * arcs.count() + BYTES_PER_VERTEX * arcs.vertexCount();
  }
}
