package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.CUT;
import static io.dicut.sketch.internal.live.LiveVertices.EXCESS;
import static io.dicut.sketch.internal.live.LiveVertices.IN;
import static io.dicut.sketch.internal.live.LiveVertices.OUT;
import static io.dicut.sketch.internal.live.LiveVertices.PULL;
import static io.dicut.sketch.internal.live.LiveVertices.SOURCE;
import static io.dicut.sketch.internal.live.LiveVertices.UNCUT;
import static io.dicut.sketch.internal.live.LiveVertices.WEIGHT;

/**
 * Limits the rounding error of each vertex's sums, and keeps the graph's totals exact.
 *
 * <p>A vertex's sums are doubles that every change adds to. Each vertex counts its roundings,
 * scaled to its present weight, so the count jumps when a very large weight is removed. Past a
 * limit the vertex is queued as inexact, and is summed again from its arcs before it is used.
 */
final class VertexSums {
  // Each counted rounding is at most four errors of 2^-53 of the vertex's weight. So a vertex's
  // excess is off by at most 2^-32 of its weight. {@link #MARGIN} is twice the sum of those errors.
  private static final int MOST_ROUNDINGS = 1 << 19;
  private static final double MARGIN = 0x1p-31;
  // Up to this total, whole weights and their 15-bit shares add up without rounding.
  private static final double MOST_EXACT_TOTAL = 0x1p36;
  private static final double DWARFING_RATIO = 0x1p20;

  final RunningSum cut = new RunningSum();
  final RunningSum uncut = new RunningSum();
  final RunningSum total = new RunningSum();
  final WorkList inexact;

  private final RunningSum imbalance = new RunningSum();
  private final LiveVertices vertices;
  private final Highlights highlights;
  private boolean mayRound;
  private double lightest = Double.POSITIVE_INFINITY;

  VertexSums(LiveVertices vertices, Highlights highlights) {
    this.vertices = vertices;
    this.highlights = highlights;
    inexact = vertices.newList();
  }

  /** Counts a row in the total, or takes it out if {@code change} is negative. */
  void addRow(double change) {
    total.add(change);
    if (change > 0) {
      lightest = change < lightest ? change : lightest;
      mayRound = mayRound || change != Math.rint(change) || total.value() > MOST_EXACT_TOTAL;
    }
  }

  /** Resets what is known about the weights, once the graph has become empty. */
  void startAfresh() {
    mayRound = false;
    lightest = Double.POSITIVE_INFINITY;
  }

  /** Returns a weight that no cut exceeds. The queue of inexact vertices must be empty. */
  double bound() {
    double weight = total.value();
    return (weight + imbalance.value()) / 2 + (mayRound ? MARGIN * weight : 0);
  }

  void setExcess(int vertex, double excess) {
    imbalance.add(-Math.abs(vertices.get(vertex, EXCESS)));
    imbalance.add(Math.abs(excess));
    vertices.setExcess(vertex, excess);
  }

  void countRoundings(int vertex, int more) {
    if (mayRound) {
      setRoundings(vertex, (double) vertices.roundings(vertex) + more);
    }
  }

  void addWeight(int vertex, double change) {
    double before = vertices.get(vertex, WEIGHT);
    double after = before + change;
    vertices.set(vertex, WEIGHT, after);
    if (mayRound) {
      double scaled = (vertices.roundings(vertex) + 1) * before / after;
      setRoundings(vertex, after > 0 && before >= 0 ? scaled + 2 : MOST_ROUNDINGS);
    }
  }

  /** Adds to one of a vertex's totals. Removing a weight that dwarfs the rest forces a recount. */
  void addTotal(int vertex, int sum, double change) {
    double after = vertices.total(vertex, sum) + change;
    vertices.setTotal(vertex, sum, after);
    if (mayRound && -change > DWARFING_RATIO * lightest && -change > DWARFING_RATIO * after) {
      inexact.add(vertex);
    }
  }

  /** Adds up a vertex's sums from its arcs, and returns the steps that it took. */
  int recount(int vertex) {
    long[] table = vertices.arcs(vertex);
    boolean isSource = vertices.has(vertex, SOURCE);
    double excess = 0;
    double excessError = 0;
    double pull = 0;
    for (int sum = OUT; sum <= UNCUT; sum++) {
      vertices.setTotal(vertex, sum, 0);
    }
    for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
      if (table[at + 1] != 0) {
        double weight = LiveArcs.weight(table, at);
        boolean enters = LiveArcs.enters(table[at]);
        boolean cuttable = vertices.has(LiveArcs.neighbour(table[at]), SOURCE) == enters;
        addTotal(vertex, enters ? IN : OUT, weight);
        addTotal(vertex, cuttable && isSource != enters ? CUT : UNCUT, weight);
        pull += cuttable ? (enters ? -weight : weight) : 0;
        double term = LiveArcs.charge(LiveArcs.share(table[at]), weight) - (enters ? weight : 0);
        excessError += RunningSum.roundingError(excess, term, excess + term);
        excess += term;
      }
    }
    vertices.set(vertex, WEIGHT, vertices.total(vertex, OUT) + vertices.total(vertex, IN));
    setExcess(vertex, excess + excessError);
    vertices.set(vertex, PULL, pull);
    vertices.setRoundings(vertex, 0);
    highlights.afterChange(vertex);
    return 1 + SlotLayout.size(table);
  }

  private void setRoundings(int vertex, double roundings) {
    vertices.setRoundings(vertex, Math.min(MOST_ROUNDINGS, (int) roundings));
    if (roundings >= MOST_ROUNDINGS) {
      inexact.add(vertex);
    }
  }
}
