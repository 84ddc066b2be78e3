package io.dicut.sketch.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.pass.Weights;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RandomChangesTest {
  enum Amounts {
    ONES,
    WHOLE,
    CENTS,
    GIANTS,
    ANY_SIZE;

    double draw(Random random) {
      return switch (this) {
        case ONES -> 1;
        case WHOLE -> random.nextInt(20);
        case CENTS -> random.nextInt(100_000) / 100.0;
        case GIANTS -> random.nextInt(25) == 0 ? 0x1p249 * (1 + random.nextDouble()) : 1.1;
        case ANY_SIZE -> Math.max(Weights.LEAST, Math.pow(10, 199 * random.nextDouble() - 100));
      };
    }
  }

  private static void changeAtRandom(
      CheckedGraph graph, Random random, int ids, int vertices, Amounts amounts, double removals) {
    long id = random.nextInt(ids);
    if (random.nextDouble() < removals) {
      graph.remove(id);
    } else {
      graph.put(id, random.nextInt(vertices), random.nextInt(vertices), amounts.draw(random));
    }
  }

  @ParameterizedTest
  @EnumSource(Amounts.class)
  void theBoundsHoldTheOptimumAfterEveryChangeRepairedOrNot(Amounts amounts) {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      CheckedGraph graph = new CheckedGraph();
      SolverCopy copy = null;
      for (int change = 0; change < 200; change++) {
        changeAtRandom(graph, random, 3 + 2 * seed, 2 + seed % 7, amounts, 0.3);
        switch (random.nextInt(12)) {
          case 0, 1, 2 -> graph.live.repair(seed % 2 == 0 ? Long.MAX_VALUE : random.nextInt(20));
          case 3 -> copy = graph.live.copyForSolver();
          case 4 -> {
            if (copy != null) {
              graph.live.adopt(copy.solve());
            }
          }
          default -> {}
        }
        graph.checkFigures();
        assertThat(graph.optimum())
            .as("seed %d, change %d", seed, change)
            .isBetween(graph.live.estimate() - 1e-14, graph.live.upper() + 1e-14);
      }
      if (copy != null) {
        graph.live.adopt(copy.solve());
      }
      graph.live.settle();
      assertThat(graph.live.upper() - graph.live.estimate()).isLessThan(0.01);
    }
  }

  @ParameterizedTest
  @EnumSource(Amounts.class)
  void eachVertexHasItsOwnWeightsWhateverCameAndWent(Amounts amounts) {
    Random random = new Random(1);
    CheckedGraph graph = new CheckedGraph();
    for (int change = 0; change < 1500; change++) {
      changeAtRandom(graph, random, 40, 6, amounts, 0.3);
      graph.live.repair(random.nextInt(50));
      for (String name : graph.sides().keySet()) {
        Leader found = graph.live.lookUp(name, 0, 0).orElseThrow().totals();
        double out = graph.weightOf(row -> row.source().equals(name));
        double in = graph.weightOf(row -> row.target().equals(name));
        assertThat(found.outWeight()).isCloseTo(out, within(1e-9 * out));
        assertThat(found.inWeight()).isCloseTo(in, within(1e-9 * in));
      }
    }
  }

  @Test
  void countsSidesAndLeadersMatchARecountWhileTheGraphSwellsAndShrinks() {
    Random random = new Random(2);
    CheckedGraph graph = new CheckedGraph();
    for (int round = 0; round < 120; round++) {
      boolean shrinking = round / 20 % 2 == 1;
      for (int change = 0; change < (shrinking ? 1500 : 400); change++) {
        Amounts amounts = round < 80 ? Amounts.ONES : Amounts.WHOLE;
        changeAtRandom(graph, random, 6000, 2500, amounts, shrinking ? 0.995 : 0.1);
      }
      graph.live.repair(random.nextInt(20_000));
      graph.checkFigures();
      graph.checkLeaders();
      assertThat(graph.drain(50)).isLessThanOrEqualTo(50);
      assertThat(graph.live.isDrained()).isEqualTo(graph.drained.equals(graph.sides()));
      if (round % 3 == 0) {
        graph.live.takeSwitches();
        Map<String, SideSink.Side> before = new HashMap<>(graph.drained);
        graph.drain(Integer.MAX_VALUE);
        assertThat(graph.drained).isEqualTo(graph.sides());
        before.entrySet().removeIf(old -> old.getValue() == graph.drained.get(old.getKey()));
        before.keySet().retainAll(graph.drained.keySet());
        assertThat(graph.live.takeSwitches()).isEqualTo(before.size());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ONES", "WHOLE", "CENTS"})
  void theChangesOfAllVerticesAreTheirScoresAndAddUpToTheMove(Amounts amounts) {
    Random random = new Random(3);
    CheckedGraph graph = new CheckedGraph();
    double baseline = 0;
    Map<String, Double> oldScores = Map.of();
    graph.live.markBaseline();
    for (int round = 0; round < 60; round++) {
      boolean shrinking = round / 10 % 2 == 1;
      for (int change = 0; change < (shrinking ? 1000 : 300); change++) {
        changeAtRandom(graph, random, 2000, 1200, amounts, shrinking ? 0.98 : 0.1);
      }
      graph.live.repair(random.nextInt(20_000));
      Map<String, Double> expected = scores(graph, baseline);
      oldScores.forEach((name, score) -> expected.merge(name, -score, Double::sum));
      List<VertexChange> all = new ArrayList<>(graph.live.allChanges());
      for (VertexChange found : all) {
        assertThat(found.change())
            .isCloseTo(expected.remove(found.name()) / 2 / graph.live.totalWeight(), within(1e-12));
      }
      assertThat(expected.values()).allMatch(change -> Math.abs(change) < 1e-9);
      assertThat(all.stream().mapToDouble(VertexChange::change).sum())
          .isCloseTo(graph.live.estimate() - baseline, within(1e-12));
      all.sort(Comparator.comparingDouble(found -> -Math.abs(found.change())));
      assertThat(graph.live.drivers()).isSubsetOf(all);
      assertThat(graph.live.drivers().stream().map(found -> Math.abs(found.change())))
          .isEqualTo(all.stream().limit(10).map(found -> Math.abs(found.change())).toList());
      if (round % 7 == 3) {
        graph.live.markBaseline();
        baseline = graph.live.estimate();
        oldScores = scores(graph, baseline);
        assertThat(graph.live.drivers()).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Amounts.class)
  void aRunningSumIsTheExactSumOfWhatIsLeft(Amounts amounts) {
    Random random = new Random(4);
    RunningSum sum = new RunningSum();
    List<Double> terms = new ArrayList<>();
    for (int change = 0; change < 3000; change++) {
      if (random.nextInt(12) < terms.size()) {
        sum.add(-terms.remove(random.nextInt(terms.size())));
      } else {
        terms.add(amounts.draw(random));
        sum.add(terms.get(terms.size() - 1));
      }
      double exact =
          terms.stream()
              .map(BigDecimal::new)
              .reduce(BigDecimal.ZERO, BigDecimal::add)
              .doubleValue();
      ExactSum afresh = new ExactSum();
      terms.forEach(afresh::add);
      assertThat(sum.value()).isEqualTo(exact);
      assertThat(afresh.value()).isEqualTo(exact);
    }
  }

  private static Map<String, Double> scores(CheckedGraph graph, double baseline) {
    Map<String, Double> scores = new HashMap<>();
    for (CheckedGraph.Row row : graph.rows.values()) {
      double score = ((graph.isCut(row) ? 1 : 0) - baseline) * row.weight();
      scores.merge(row.source(), score, Double::sum);
      scores.merge(row.target(), score, Double::sum);
    }
    return scores;
  }
}
