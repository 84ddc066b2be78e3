package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Checks the two inequalities behind the interval against brute force, with no sampling. */
class ScoresTest {
  private static final double ROUNDING = 1e-6;

  private record Probe(int source, int target) {}

  private record Ends(Copy source, Copy target) {}

  @Property(tries = 150, seed = "3")
  void whateverWasLearnedTheMeanScoresBracketTheOptimum(
      @ForAll @IntRange(min = 2, max = 9) int vertices,
      @ForAll @IntRange(min = 1, max = 24) int edges,
      @ForAll long seed) {
    Random random = new Random(seed);
    List<Probe> graph = new ArrayList<>();
    while (graph.size() < edges) {
      int source = random.nextInt(vertices);
      graph.add(new Probe(source, (source + 1 + random.nextInt(vertices - 1)) % vertices));
    }
    List<Ends> all = ends(graph, vertices, random);

    double cut = 0;
    double bound = 0;
    for (Ends probe : all) {
      // Scoring changes the state, so each edge gets the same past afresh.
      LowerBoundScores rules = new LowerBoundScores(true, 1_000);
      UpperBoundScores splits = new UpperBoundScores();
      for (Ends past : new Random(seed).ints(200, 0, edges).mapToObj(all::get).toList()) {
        rules.score(past.source(), past.target());
        rules.learn(past.source(), past.target());
        rules.settle();
        splits.learn(past.source(), past.target());
        splits.settle();
      }
      double low = rules.score(probe.source(), probe.target());
      double high = splits.score(probe.source(), probe.target());
      assertThat(low).isGreaterThanOrEqualTo(rules.floor());
      assertThat(high).isLessThanOrEqualTo(splits.ceiling() + ROUNDING);
      cut += low;
      bound += high;
    }
    assertThat((double) optimum(graph, vertices)).isBetween(cut - ROUNDING, bound + ROUNDING);
  }

  private static List<Ends> ends(List<Probe> graph, int vertices, Random random) {
    List<Label> labels = new ArrayList<>();
    List<NeighbourSums> tallies = new ArrayList<>();
    for (int vertex = 0; vertex < vertices; vertex++) {
      labels.add(
          new Label(
              random.nextFloat(-1, 1),
              random.nextFloat(-2, 2),
              random.nextFloat(-1, 1),
              random.nextInt(-1, 2)));
      tallies.add(new NeighbourSums());
    }
    for (Probe edge : graph) {
      tallies.get(edge.source()).add(1, labels.get(edge.target()), 1);
      tallies.get(edge.target()).add(-1, labels.get(edge.source()), 1);
    }
    return graph.stream()
        .map(
            edge -> {
              Label from = labels.get(edge.source());
              Label to = labels.get(edge.target());
              return new Ends(
                  whole(from, tallies.get(edge.source()), 1, to),
                  whole(to, tallies.get(edge.target()), -1, from));
            })
        .toList();
  }

  private static Copy whole(Label own, NeighbourSums tally, int direction, Label farEnd) {
    int vertexClass = UpperBoundScores.classOfWhole(tally.bias(), tally.edges);
    return new Copy(
        Feature.describe(own, tally, true, 0), null, true, vertexClass, tally, direction, farEnd);
  }

  private static long optimum(List<Probe> graph, int vertices) {
    long best = 0;
    for (int subset = 0; subset < 1 << vertices; subset++) {
      int sources = subset;
      best =
          Math.max(
              best,
              graph.stream()
                  .filter(edge -> (sources >> edge.source() & 1) > (sources >> edge.target() & 1))
                  .count());
    }
    return best;
  }
}
