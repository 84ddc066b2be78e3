package io.dicut.sketch.internal.paper;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.sequence.SketchSequence;
import io.dicut.sketch.internal.whole.Graph;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Graphs whose edges are identified by their numbers, and the in-memory oracle for them. */
public final class Fixtures {
  private Fixtures() {}

  /** Half of the edges leave one of a few hubs; the rest join ordinary vertices at random. */
  static Graph withHubs(int hubs, int vertices, int edges) {
    Random random = new Random(1);
    long[] sources = random.longs(edges, 0, vertices).toArray();
    long[] steps = random.longs(edges, 1, vertices).toArray();
    return Graph.of(
        edges,
        at -> at % 2 == 0 ? -1 - sources[at] % hubs : sources[at],
        at -> (sources[at] + steps[at]) % vertices);
  }

  static Sketch scan(Graph graph, Selector selector) {
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    for (int edge = 0; edge < graph.edges(); edge++) {
      Offers.offer(
          pass, edge, graph.fingerprint(graph.source(edge)), graph.fingerprint(graph.target(edge)));
    }
    return pass.finish();
  }

  static Estimate stream(Graph graph, Options.Builder options) {
    return SketchSequence.trusting(options.build()).run(selector -> scan(graph, selector));
  }

  /** Runs Algorithm 1 with exact degrees, then the rule on all of its output. */
  static double materialised(Graph graph, int copies, int colors, long seed) {
    DegreeReduction.Reduced reduced =
        DegreeReduction.reduce(graph, edge -> edge, graph.degrees(), copies, seed);
    PaperRandomness draws = new PaperRandomness(seed);
    return ruleValue(
        reduced.graph(), copy -> draws.color(reduced.parents().applyAsLong(copy), colors));
  }

  /** The double greedy from its definition, sharing nothing with {@link LocalRule}. */
  static double ruleValue(Graph graph, IntUnaryOperator color) {
    int[] colors = IntStream.range(0, graph.vertices()).map(color).toArray();
    // Before its turn a vertex is 0 in the growing set and 1 in the shrinking one.
    double[] growing = new double[graph.vertices()];
    double[] shrinking = new double[graph.vertices()];
    Arrays.fill(shrinking, 1);
    for (int turn : Arrays.stream(colors).distinct().sorted().toArray()) {
      double[] gainOfAdding = new double[graph.vertices()];
      double[] gainOfRemoving = new double[graph.vertices()];
      for (int edge = 0; edge < graph.edges(); edge++) {
        int source = graph.source(edge);
        int target = graph.target(edge);
        gainOfAdding[source] += 1 - growing[target];
        gainOfAdding[target] -= growing[source];
        gainOfRemoving[source] -= 1 - shrinking[target];
        gainOfRemoving[target] += shrinking[source];
      }
      for (int vertex = 0; vertex < colors.length; vertex++) {
        if (colors[vertex] == turn) {
          double add = Math.max(0, gainOfAdding[vertex]);
          double remove = Math.max(0, gainOfRemoving[vertex]);
          growing[vertex] = add + remove == 0 ? 0.5 : add / (add + remove);
          shrinking[vertex] = growing[vertex];
        }
      }
    }
    return IntStream.range(0, graph.edges())
        .mapToDouble(edge -> growing[graph.source(edge)] * (1 - growing[graph.target(edge)]))
        .average()
        .orElseThrow();
  }
}
