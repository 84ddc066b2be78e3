package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.CheckedGraph.edge;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.live.VertexReport.Counterparty;
import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.pass.NamedEdge;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExtremeGraphsTest {
  private static final int MILLION = 1_000_000;
  private static final double GIANT = 0x1p249;

  @Test
  void aHubOfAMillionEdgesMakesNoChangeCostly() {
    LiveGraph graph = CheckedGraph.unlimited();
    for (int leaf = 0; leaf < MILLION; leaf++) {
      graph.put(leaf, leaf % 4 == 0 ? edge(leaf, "hub", 1) : edge("hub", leaf, 1));
    }
    graph.repair(Long.MAX_VALUE);
    assertThat(graph.estimate()).isEqualTo(0.75);
    assertThat(graph.upper()).isBetween(0.75, 0.752);

    long steps = 0;
    for (int leaf = 0; leaf < 20_000; leaf++) {
      graph.put(leaf, edge("hub", "new" + leaf, leaf == 7 ? 5 : 1));
      steps += graph.repair(Long.MAX_VALUE);
    }
    assertThat(steps).isLessThan(20_000 * 100);
    assertThat(graph.needsRepair()).isFalse();
    assertThat(graph.estimate()).isEqualTo(755_004.0 / (MILLION + 4));

    VertexReport partial = graph.lookUp("hub", 3, 1000).orElseThrow();
    assertThat(partial.complete()).isFalse();
    assertThat(partial.totals()).isEqualTo(new Leader("hub", 755_000, 245_000, 755_004, 245_000));
    VertexReport whole = graph.lookUp("hub", 3, MILLION).orElseThrow();
    assertThat(whole.complete()).isTrue();
    assertThat(whole.payees()).hasSize(3).startsWith(new Counterparty("new7", 5, false));
  }

  @Test
  void onePairRepeatedAMillionTimesIsOneArcOfExactWeight() {
    LiveGraph graph = CheckedGraph.unlimited();
    NamedEdge payment = edge("a", "b", 1);
    ExactSum total = new ExactSum();
    graph.put(-1, edge("a", "b", GIANT));
    for (int row = 0; row < MILLION; row++) {
      payment.setWeight(0.01 * (1 + row % 997));
      total.add(payment.weight());
      graph.put(row, payment);
    }
    graph.remove(-1);
    assertThat(graph.repair(Long.MAX_VALUE)).isLessThan(100);
    assertThat(graph.edges()).isEqualTo(MILLION);
    assertThat(graph.totalWeight()).isEqualTo(total.value());
    assertThat(graph.lookUp("a", 5, 5).orElseThrow().payees())
        .containsExactly(new Counterparty("b", total.value(), false));
    assertThat(graph.bytes()).isLessThan(45L * MILLION);

    for (int row = 1; row < MILLION; row++) {
      graph.remove(row);
    }
    assertThat(graph.lookUp("b", 5, 5).orElseThrow().payers())
        .containsExactly(new Counterparty("a", 0.01, true));
    assertThat(graph.estimate()).isEqualTo(1);
    assertThat(graph.bytes()).isLessThan(8_000);
  }

  @Test
  void aGiantWeightThatComesAndGoesLeavesNoTrace() {
    Random random = new Random(1);
    CheckedGraph graph = new CheckedGraph();
    for (int id = 0; id < 40; id++) {
      graph.put(id, random.nextInt(5), 3 + random.nextInt(7), 1);
    }
    double optimum = graph.optimum();
    for (int round = 0; round < 200; round++) {
      graph.put(-1, random.nextInt(5), 5 + random.nextInt(5), GIANT);
      graph.repair();
      assertThat(graph.live.estimate()).isEqualTo(1);
      graph.live.markBaseline();
      graph.remove(-1);
      graph.checkFigures();
      assertThat(graph.live.upper()).isGreaterThanOrEqualTo(optimum);
      graph.checkLeaders();
      graph.repair();
      assertThat(graph.live.upper()).isCloseTo(optimum, within(0.03));
      assertThat(graph.live.allChanges().stream().mapToDouble(VertexChange::change).sum())
          .isCloseTo(graph.live.estimate() - 1, within(1e-9));
    }
  }

  @Test
  void aGraphThatEmptiesGivesItsMemoryBackAndFillsAgain() {
    CheckedGraph graph = new CheckedGraph();
    for (int turn = 0; turn < 3; turn++) {
      Random random = new Random(turn);
      for (int id = 0; id < 20_000; id++) {
        graph.put(id, "s" + random.nextInt(3000), "t" + random.nextInt(3000), 0.1 * (1 + id % 7));
      }
      graph.repair();
      graph.checkFigures();
      assertThat(graph.live.estimate()).isEqualTo(1, within(1e-15));
      graph.drain(Integer.MAX_VALUE);
      graph.live.markBaseline();
      for (int id = 0; id < 20_000; id++) {
        graph.remove(id);
      }
      graph.checkFigures();
      assertThat(graph.live.upper()).isZero();
      assertThat(graph.live.leadingSources()).isEmpty();
      assertThat(graph.live.drivers()).isEmpty();
      graph.drain(Integer.MAX_VALUE);
      graph.live.markBaseline();
      graph.repair();
      assertThat(graph.drained).isEmpty();
      assertThat(graph.live.isIdle()).isTrue();
      assertThat(graph.live.bytes()).isLessThan(8_000);
    }
  }

  @Test
  void memoryIsLevelWhileEveryNameIsNew() {
    LiveGraph graph = CheckedGraph.unlimited();
    List<Long> bytes = new ArrayList<>();
    for (int id = 0; id < 100_000; id++) {
      graph.put(id, edge("payer" + id / 3, "payee" + id / 5, 1));
      graph.remove(id - 5000);
      if (id % 1000 == 999) {
        graph.repair(Long.MAX_VALUE);
        graph.drainSides(Integer.MAX_VALUE, (name, side) -> {});
        graph.markBaseline();
        bytes.add(graph.bytes());
      }
    }
    assertThat(bytes.get(99)).isLessThan((long) (1.1 * bytes.get(9)));
  }

  @Test
  void anEdgePastTheLimitIsRefusedBeforeAnythingChanges() {
    CheckedGraph graph = new CheckedGraph(new LiveGraph(0.005, 2, new HeapBudget(1 << 20)));
    graph.put(1, "a", "b", 1);
    graph.put(2, "b", "c", 1);
    assertThatThrownBy(() -> graph.put(3, "x", "y", 1))
        .isInstanceOfSatisfying(
            GraphFullException.class, full -> assertThat(full.isOutOfHeap()).isFalse())
        .hasMessageContaining("limit of 2 edges");
    graph.checkFigures();
    graph.put(2, "x", "y", 3);
    graph.put(3, "x", "x", 1);
    graph.checkFigures();
  }

  @Test
  void graphsShareABudgetAndAClosedOneMakesRoom() {
    HeapBudget budget = new HeapBudget(1 << 20);
    CheckedGraph first = new CheckedGraph(new LiveGraph(0.005, Long.MAX_VALUE, budget));
    CheckedGraph second = new CheckedGraph(new LiveGraph(0.005, Long.MAX_VALUE, budget));
    String longName = "n".repeat(500);
    assertThatThrownBy(
            () -> {
              for (int id = 0; id < 5_000; id++) {
                (id % 2 == 0 ? first : second).put(id, longName + id, "hub", 1);
              }
            })
        .isInstanceOfSatisfying(
            GraphFullException.class, full -> assertThat(full.isOutOfHeap()).isTrue());
    first.checkFigures();
    second.checkFigures();
    assertThat(budget.used()).isBetween(800_000L, budget.limit() + 50_000);
    assertThat(second.live.solverFits()).isFalse();

    first.live.close();
    assertThat(budget.used()).isEqualTo(second.live.bytes());
    second.put(-1, "a", "b", 1);
    second.checkFigures();
  }
}
