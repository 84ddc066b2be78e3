package io.dicut.sketch.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.live.SideSink.Side;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.sketch.internal.whole.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RepairTest {
  private static List<long[]> generate(Family family, int vertices, int edges) {
    List<long[]> made = new ArrayList<>();
    family.generate(vertices, edges, 5, (source, target) -> made.add(new long[] {source, target}));
    return made;
  }

  private static CheckedGraph load(List<long[]> edges) {
    CheckedGraph graph = new CheckedGraph();
    for (int id = 0; id < edges.size(); id++) {
      graph.put(id, edges.get(id)[0], edges.get(id)[1], 1);
    }
    return graph;
  }

  private static Solution solve(List<long[]> edges) {
    Graph graph = Graph.of(edges.size(), at -> edges.get(at)[0], at -> edges.get(at)[1]);
    return Solver.solve(graph, 1, Solver.THOROUGH);
  }

  private static List<Double> slide(CheckedGraph graph, List<long[]> edges, int window) {
    List<Double> gaps = new ArrayList<>();
    for (int id = window; id < edges.size(); id++) {
      graph.put(id, edges.get(id)[0], edges.get(id)[1], 1);
      graph.remove(id - window);
      if (id % 100 == 99) {
        graph.repair();
        gaps.add(graph.live.upper() - graph.live.estimate());
      }
    }
    return gaps;
  }

  @Test
  void onADirectedGraphTheEarnedStepsKeepTheGapSmallAndRepeatExactly() {
    List<long[]> edges = generate(Family.POWERLAW, 2000, 40_000);
    CheckedGraph graph = load(edges.subList(0, 15_000));
    List<Double> gaps = slide(graph, edges, 15_000);
    assertThat(gaps).allMatch(gap -> gap <= 0.005);
    assertThat(graph.live.estimate())
        .isGreaterThan(0.995 * solve(edges.subList(25_000, 40_000)).value());
    assertThat(graph.live.isIdle()).isTrue();
    assertThat(slide(load(edges.subList(0, 15_000)), edges, 15_000)).isEqualTo(gaps);
  }

  @Test
  void theFirstSolveSpreadsOverShortCallsAndAnIdleGraphDoesNothing() {
    CheckedGraph graph = load(generate(Family.PLANTED, 3000, 30_000));
    int calls = 0;
    while (graph.live.needsRepair()) {
      assertThat(graph.live.repair(1000)).isBetween(1L, 3000L);
      calls++;
    }
    assertThat(calls).isGreaterThan(50);
    assertThat(graph.live.upper() - graph.live.estimate()).isLessThan(0.005);
    graph.live.grant(1_000_000);
    assertThat(graph.live.repair(Long.MAX_VALUE)).isZero();
    assertThat(graph.live.isIdle()).isTrue();
  }

  @Test
  void aReciprocatedGraphGetsTheSolversCutAndBoundOnceSpareStepsPayForIt() {
    List<long[]> edges = generate(Family.MUTUAL, 400, 4000);
    CheckedGraph graph = load(edges);
    graph.repair();
    assertThat(graph.live.upper()).isGreaterThanOrEqualTo(0.5);
    int solves = 0;
    while (!graph.live.isIdle()) {
      graph.live.grant(100_000);
      graph.repair();
      if (graph.live.isSolverDue()) {
        graph.live.adopt(graph.live.copyForSolver().solve());
        solves++;
      }
    }
    Solution solved = solve(edges);
    assertThat(solves).isBetween(1, 2);
    assertThat(graph.live.estimate()).isGreaterThan(0.995 * solved.value());
    assertThat(graph.live.upper()).isBetween(solved.value(), solved.upper() + 0.005);
    graph.checkFigures();
  }

  @Test
  void anAnswerFromAnotherThreadIsAdoptedAlthoughTheGraphHasChanged() {
    List<long[]> edges = generate(Family.MUTUAL, 400, 4040);
    CheckedGraph graph = load(edges.subList(0, 4000));
    graph.live.grant(Long.MAX_VALUE);
    graph.repair();
    long bytes = graph.live.bytes();
    CompletableFuture<SolverCopy.Answer> answer =
        CompletableFuture.supplyAsync(graph.live.copyForSolver()::solve);
    assertThat(graph.live.bytes()).isGreaterThan(2 * bytes);
    slide(graph, edges, 4000);
    assertThat(graph.live.isSolverDue()).isFalse();
    double before = graph.live.estimate();

    graph.live.adopt(answer.join());
    graph.checkFigures();
    assertThat(graph.live.bytes()).isLessThan(2 * bytes);
    assertThat(graph.live.estimate()).isGreaterThan(before);
    assertThat(graph.live.upper()).isBetween(solve(edges.subList(40, 4040)).value(), 0.46);
  }

  @Test
  void aRestartMovesNoVertexUntilAnEdgeChanges() {
    List<long[]> edges = generate(Family.POWERLAW, 500, 5000);
    CheckedGraph first = load(edges);
    // Sides that were stored in the middle of a repair could still gain.
    first.live.repair(3000);
    first.drain(Integer.MAX_VALUE);
    Map<String, Side> stored = first.drained;

    CheckedGraph second = load(edges);
    stored.forEach(
        (name, side) -> second.live.restoreSide(name.getBytes(UTF_8), side == Side.SOURCE));
    second.live.restoreSide("left meanwhile".getBytes(UTF_8), true);
    second.drained.putAll(stored);
    second.drained.put("left meanwhile", Side.SOURCE);
    double unrepaired = second.live.upper();
    second.live.settle();
    assertThat(second.live.estimate()).isEqualTo(first.live.estimate());
    assertThat(second.live.upper()).isLessThan(unrepaired);
    assertThat(second.drain(Integer.MAX_VALUE)).isEqualTo(1);
    assertThat(second.drained).isEqualTo(stored);
    assertThat(second.live.takeSwitches()).isZero();

    second.put(-1, "a", "b", 1);
    second.live.settle();
    assertThat(second.live.upper() - second.live.estimate()).isLessThan(0.005);
  }
}
