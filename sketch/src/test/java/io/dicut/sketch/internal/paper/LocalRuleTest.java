package io.dicut.sketch.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.SmallGraphs;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LocalRuleTest {
  @Property(tries = 2000, seed = "1")
  void aProperColouringGivesBetweenHalfTheOptimumAndTheOptimum(
      @ForAll @IntRange(min = 2, max = 9) int vertices,
      @ForAll @IntRange(min = 1, max = 30) int edges,
      @ForAll long seed) {
    Graph graph = SmallGraphs.random(vertices, edges, seed);
    int[] colors =
        IntArrays.shuffle(IntStream.range(0, graph.vertices()).toArray(), new Random(seed));
    SampledGraph sampled = new SampledGraph(colors);
    for (int edge = 0; edge < edges; edge++) {
      sampled.addEdge(graph.source(edge), graph.target(edge));
    }
    double value = NeighborhoodAverage.of(sampled, new Constants(edges, 1, 1, 1, 1)).value();
    double optimum = SmallGraphs.bruteForce(graph);
    assertThat(value).isBetween(optimum / 2 - 1e-12, optimum + 1e-12);
    assertThat(value).isCloseTo(Fixtures.ruleValue(graph, vertex -> colors[vertex]), within(1e-12));
  }

  @Test
  void aNeighbourhoodIsThePathsOfFallingColourWithSharedCopiesCountedOnce() {
    SampledGraph graph = new SampledGraph(new int[] {2, 2, 1, 0, 3});
    graph.addEdge(0, 1);
    graph.addEdge(0, 2);
    graph.addEdge(2, 1);
    graph.addEdge(3, 2);
    graph.addEdge(4, 0);
    LocalRule rule = new LocalRule(graph);
    assertThat(IntStream.range(0, 5).map(rule::neighborhoodSize)).containsExactly(4, 3, 3, 2, 4);
  }

  @Test
  void onlyAnUnsampledNeighbourOfLowerColourHidesAPosition() {
    SampledGraph graph = new SampledGraph(new int[] {1, 2, 1});
    graph.addEdge(0, 1);
    graph.addLeavingEdge(0, true, 0);
    graph.addLeavingEdge(2, true, 1);
    LocalRule rule = new LocalRule(graph);
    assertThat(rule.position(0)).isNaN();
    assertThat(rule.position(1)).isNaN();
    assertThat(rule.position(2)).isEqualTo(1);
  }

  @Test
  void theCutOffCountsEdgesThatLeaveTheSample() {
    SampledGraph graph = new SampledGraph(new int[4]);
    graph.addEdge(0, 1);
    graph.addEdge(2, 3);
    for (int extra = 0; extra < 10; extra++) {
      graph.addLeavingEdge(0, true, 0);
      graph.addLeavingEdge(2, true, 0);
    }
    graph.addLeavingEdge(0, true, 0);
    graph.cutOff(11);
    assertThat(graph.edges()).isOne();
    assertThat(graph.source(0)).isEqualTo(2);
  }
}
