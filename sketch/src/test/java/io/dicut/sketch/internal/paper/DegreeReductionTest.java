package io.dicut.sketch.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.SmallGraphs;
import io.dicut.sketch.internal.whole.Solver;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DegreeReductionTest {
  private static Graph reduce(Graph graph, int[] degrees, int copies) {
    return DegreeReduction.reduce(graph, edge -> edge, degrees, copies, 1).graph();
  }

  @Test
  void theOptimumApproachesTheGraphsAsTheCopiesGrow() {
    Graph graph = SmallGraphs.random(14, 90, 1);
    double optimum = SmallGraphs.bruteForce(graph);
    double[] excess =
        IntStream.of(1, 4, 16, 64, 2048)
            .mapToObj(copies -> reduce(graph, graph.degrees(), copies))
            .mapToDouble(reduced -> optimum - Solver.solve(reduced, 1, Solver.QUICK).value())
            .map(Math::abs)
            .toArray();
    assertThat(excess[0]).isGreaterThan(0.25);
    assertThat(excess).isSortedAccordingTo((one, other) -> Double.compare(other, one));
    assertThat(excess[4]).isLessThan(0.005);
  }

  @Test
  void exactDegreesKeepEveryCopyOfEveryEdgeOnTwoCopiesPerEdge() {
    Graph graph = Fixtures.withHubs(1, 100, 400);
    Graph reduced = reduce(graph, graph.degrees(), 40);
    assertThat(reduced.edges()).isEqualTo(400 * 40);
    assertThat(reduced.vertices()).isEqualTo(2 * 400);
    assertThat(Arrays.stream(reduced.degrees()).max().orElseThrow()).isLessThan(2 * 40);
  }

  @Test
  void anOverestimateDropsTheEdgesThatDrawAMissingCopy() {
    Graph star = Graph.of(500, at -> 0, at -> at + 1);
    int[] degrees = star.degrees();
    degrees[0] *= 2;
    assertThat(reduce(star, degrees, 20).edges()).isCloseTo(500 * 20 / 2, within(200));
  }

  @Test
  void aCopyLosesItsEdgesOnlyAboveElevenTimesTheCopies() {
    for (int leaves : new int[] {11, 12}) {
      Graph star = Graph.of(leaves, at -> 0, at -> at + 1);
      int[] degrees = star.degrees();
      degrees[0] = 1;
      assertThat(reduce(star, degrees, 3).edges()).isEqualTo(leaves == 11 ? 33 : 0);
    }
  }
}
