package io.dicut.sketch.internal.live;

import io.dicut.sketch.Leader;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * One vertex of a live graph.
 *
 * @param totals its name, and the number and weight of its edges each way
 * @param isSource whether it is on the source side
 * @param payers the heaviest vertices with an edge to it, heaviest first
 * @param payees the heaviest vertices with an edge from it, heaviest first
 * @param complete whether all of its arcs were read. If not, heavier neighbours may be missing.
 */
public record VertexReport(
    Leader totals,
    boolean isSource,
    List<Counterparty> payers,
    List<Counterparty> payees,
    boolean complete) {

  /** A neighbour, the weight of all edges one way between the two, and the neighbour's side. */
  public record Counterparty(String name, double weight, boolean isSource) {}

  static VertexReport of(
      LiveVertices vertices, int vertex, Leader totals, int shown, int mostArcs) {
    long[] table = vertices.arcs(vertex);
    int end = SlotLayout.FIRST;
    int read = 0;
    for (; end < table.length && read < mostArcs; end += LiveArcs.WORDS) {
      read += table[end + 1] == 0 ? 0 : 1;
    }
    return new VertexReport(
        totals,
        vertices.has(vertex, LiveVertices.SOURCE),
        heaviest(vertices, table, end, true, shown),
        heaviest(vertices, table, end, false, shown),
        read == SlotLayout.size(table));
  }

  private static List<Counterparty> heaviest(
      LiveVertices vertices, long[] table, int end, boolean entering, int shown) {
    // Names break ties, so that a longer list starts with a shorter one.
    Comparator<Integer> lightestFirst =
        Comparator.<Integer>comparingDouble(place -> LiveArcs.weight(table, place))
            .thenComparing(
                place -> vertices.nameBytes(LiveArcs.neighbour(table[place])),
                (one, other) -> Arrays.compareUnsigned(other, one));
    PriorityQueue<Integer> kept = new PriorityQueue<>(lightestFirst);
    double least = Double.MIN_VALUE;
    for (int at = SlotLayout.FIRST; at < end && shown > 0; at += LiveArcs.WORDS) {
      if (LiveArcs.weight(table, at) >= least
          && LiveArcs.enters(table[at]) == entering
          && (kept.size() < shown || lightestFirst.compare(at, kept.element()) > 0)) {
        kept.add(at);
        if (kept.size() > shown) {
          least = LiveArcs.weight(table, kept.remove());
        }
      }
    }
    return kept.stream()
        .sorted(lightestFirst.reversed())
        .map(
            place -> {
              int neighbour = LiveArcs.neighbour(table[place]);
              return new Counterparty(
                  vertices.name(neighbour),
                  LiveArcs.weight(table, place),
                  vertices.has(neighbour, LiveVertices.SOURCE));
            })
        .toList();
  }
}
