package io.dicut.sketch.internal.whole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SolverTest {
  private static Solution solve(Graph graph) {
    return Solver.solve(graph, 1, Solver.QUICK);
  }

  @Property(tries = 1500, seed = "1")
  void smallGraphsEqualBruteForceWithATightBound(
      @ForAll @IntRange(min = 2, max = 12) int vertices,
      @ForAll @IntRange(min = 1, max = 60) int edges,
      @ForAll long seed) {
    Graph graph = SmallGraphs.random(vertices, edges, seed);
    Solution solution = solve(graph);
    assertThat(solution.value()).isEqualTo(SmallGraphs.bruteForce(graph));
    assertThat(solution.upper()).isEqualTo(solution.value());
  }

  @Test
  void twentyVerticesEqualBruteForce() {
    for (int edges : new int[] {45, 90, 200}) {
      Graph graph = SmallGraphs.random(20, edges, edges);
      Solution solution = solve(graph);
      assertThat(solution.value()).isEqualTo(SmallGraphs.bruteForce(graph));
      assertThat(solution.upper()).isEqualTo(solution.value());
    }
  }

  @Test
  void theCompleteGraphOnTwentyVerticesIsProvedThoughNothingPrunes() {
    Graph graph = Graph.of(380, at -> at / 19, at -> (at / 19 + 1 + at % 19) % 20);
    assertThat(solve(graph).value()).isEqualTo(100.0 / 380);
    assertThat(solve(graph).upper()).isEqualTo(100.0 / 380);
  }

  @Property(tries = 300, seed = "2")
  void weightedGraphsEqualBruteForceUpToRounding(
      @ForAll @IntRange(min = 2, max = 10) int vertices,
      @ForAll @IntRange(min = 1, max = 50) int edges,
      @ForAll long seed) {
    double[] weights = new Random(seed).doubles(edges).map(u -> Math.exp(10 * u)).toArray();
    Graph graph = SmallGraphs.random(vertices, edges, seed).withWeights(weights);
    double optimum = SmallGraphs.bruteForce(graph);
    assertThat(solve(graph).value()).isCloseTo(optimum, within(1e-6));
    assertThat(solve(graph).upper()).isBetween(optimum, optimum + 1e-6);
  }

  @Property(tries = 200, seed = "3")
  void theFlowBoundIsTheLinearProgrammeAndAnUnfinishedFlowLiesAboveIt(
      @ForAll @IntRange(min = 2, max = 7) int vertices,
      @ForAll @IntRange(min = 1, max = 30) int edges,
      @ForAll long seed) {
    Graph graph = SmallGraphs.random(vertices, edges, seed);
    long finished = new FlowBound(SpinModel.of(graph, 1), Long.MAX_VALUE).bound();
    FlowBound unfinished = new FlowBound(SpinModel.of(graph, 1), 1);
    assertThat((finished + edges) / 4.0).isEqualTo(halfIntegralOptimum(graph));
    assertThat(unfinished.bound()).isGreaterThanOrEqualTo(finished);
  }

  @Property(tries = 3000, seed = "4")
  void theBoundWithTrianglesHoldsForCouplingsOfEitherSignHoweverEarlyItStops(
      @ForAll @IntRange(min = 3, max = 9) int vertices,
      @ForAll @IntRange(min = 1, max = 600) int work,
      @ForAll long seed) {
    int[] fields = new Random(seed).ints(vertices, -2, 3).toArray();
    SpinModel model =
        new SpinModel(
            fields,
            sink -> {
              Random random = new Random(~seed);
              for (int first = 0; first < vertices; first++) {
                for (int second = 0; second < first; second++) {
                  sink.add(first, second, random.nextInt(-3, 4));
                }
              }
            });
    long optimum = model.score(ExactSearch.solve(model, Long.MAX_VALUE).orElseThrow());
    assertThat(Solver.bound(model, work)).isGreaterThanOrEqualTo(optimum);
  }

  @Test
  void trianglesTakeTheBoundOfADenseGraphWellBelowAHalf() {
    Solution solution = solve(SmallGraphs.random(60, 6000, 1));
    assertThat(solution.upper()).isBetween(solution.value(), 0.37);
  }

  private static double halfIntegralOptimum(Graph graph) {
    int[] powers = IntStream.iterate(1, power -> 3 * power).limit(graph.vertices() + 1).toArray();
    int best = 0;
    for (int digits = 0; digits < powers[graph.vertices()]; digits++) {
      int halves = 0;
      for (int edge = 0; edge < graph.edges(); edge++) {
        int source = digits / powers[graph.source(edge)] % 3;
        int target = digits / powers[graph.target(edge)] % 3;
        halves += Math.min(source, 2 - target);
      }
      best = Math.max(best, halves);
    }
    return best / 2.0;
  }

  @Test
  void annealingFindsWhatTheExactSearchProves() {
    for (int seed = 0; seed < 10; seed++) {
      SpinModel model = SpinModel.of(SmallGraphs.random(28, 250, seed), 1);
      byte[] optimum = ExactSearch.solve(model, Long.MAX_VALUE).orElseThrow();
      byte[] start = new byte[model.size()];
      Arrays.fill(start, (byte) 1);
      byte[] annealed = Annealer.improve(model, start, Solver.THOROUGH, seed);
      assertThat(model.score(optimum) - model.score(annealed)).isBetween(0L, 4L);
    }
  }

  @Test
  void anExactSearchOutOfWorkClaimsNothing() {
    assertThat(ExactSearch.solve(SpinModel.of(SmallGraphs.random(28, 250, 1), 1), 1000)).isEmpty();
  }

  @Test
  void aLongOddCycleIsSolvedExactly() {
    int length = 50_001;
    Solution solution = solve(Graph.of(length, at -> at, at -> (at + 1) % length));
    assertThat(solution.value()).isEqualTo(25_000.0 / length);
    assertThat(solution.upper()).isEqualTo(solution.value());
  }

  @Test
  void pathsBetweenTwoHubsAreSolvedExactly() {
    // A thousand paths 0→v→1 and as many back: each holds at most one edge of any cut.
    Graph graph =
        Graph.of(
            4000,
            at -> at % 2 == 0 ? at / 2000 : 2 + at / 2,
            at -> at % 2 == 0 ? 2 + at / 2 : 1 - at / 2000);
    assertThat(solve(graph).value()).isEqualTo(0.5);
    assertThat(solve(graph).upper()).isEqualTo(0.5);
  }

  @Test
  void theOrderOfTheEdgesChangesNoSide() {
    Graph graph = SmallGraphs.random(300, 3000, 1);
    Graph reversed = Graph.of(3000, at -> graph.source(2999 - at), at -> graph.target(2999 - at));
    Solution first = solve(graph);
    Solution second = solve(reversed);
    assertThat(first.upper()).isGreaterThan(first.value());
    assertThat(IntStream.range(0, 300)).allMatch(v -> first.isSource(v) == second.isSource(v));
  }
}
