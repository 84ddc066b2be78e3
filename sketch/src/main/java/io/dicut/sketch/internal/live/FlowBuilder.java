package io.dicut.sketch.internal.live;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds recent arcs up to a {@link Flow}. */
final class FlowBuilder {
  private static final class Part {
    double weight;
    long edges;
  }

  private final LiveVertices vertices;
  private final Habits habits;
  private final Map<Integer, Part> sources = new HashMap<>();
  private final Map<Integer, Part> sinks = new HashMap<>();
  private final Part whole = new Part();

  FlowBuilder(LiveVertices vertices, Habits habits) {
    this.vertices = vertices;
    this.habits = habits;
  }

  void add(int source, int target, double weight, long edges) {
    for (Part part :
        List.of(
            whole,
            sources.computeIfAbsent(source, unused -> new Part()),
            sinks.computeIfAbsent(target, unused -> new Part()))) {
      part.weight += weight;
      part.edges += edges;
    }
  }

  Flow build() {
    return new Flow(
        heaviest(sources, false),
        heaviest(sinks, true),
        sources.size(),
        sinks.size(),
        whole.edges,
        whole.weight);
  }

  private List<Flow.Party> heaviest(Map<Integer, Part> parts, boolean areSinks) {
    return parts.entrySet().stream()
        .sorted(
            Comparator.comparingDouble((Map.Entry<Integer, Part> part) -> -part.getValue().weight)
                .thenComparing(part -> vertices.nameBytes(part.getKey()), Arrays::compareUnsigned))
        .limit(Flow.MOST_NAMED)
        .map(part -> party(part.getKey(), part.getValue(), areSinks))
        .toList();
  }

  private Flow.Party party(int vertex, Part part, boolean isSink) {
    long[] table = vertices.arcs(vertex);
    AgedArcs.Split split = new AgedArcs.Split();
    double older = 0;
    for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
      if (table[at + 1] != 0 && LiveArcs.enters(table[at]) == isSink) {
        older += habits.aged.read(vertex, table, at, split).older;
      }
    }
    int peers = habits.olderPeers(vertex, isSink ? LiveVertices.IN : LiveVertices.OUT);
    return new Flow.Party(vertices.name(vertex), part.weight, part.edges, peers, older);
  }
}
