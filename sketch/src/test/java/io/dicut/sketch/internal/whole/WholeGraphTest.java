package io.dicut.sketch.internal.whole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Cut;
import io.dicut.sketch.EdgeSource;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Leader;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Step;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WholeGraphTest {
  private static Options.Builder options() {
    return Options.builder().algorithm(Algorithm.NEIGHBORHOOD);
  }

  private static EdgeSource keyed(Graph graph) {
    return sink -> {
      for (int edge = 0; edge < graph.edges(); edge++) {
        sink.upsert("e" + edge, "v" + graph.source(edge), "v" + graph.target(edge));
      }
    };
  }

  private static Sketch path(Selector selector, int edges) {
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    for (int edge = 0; edge < edges; edge++) {
      Offers.offer(pass, edge, edge, edge + 1);
    }
    return pass.finish();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 100, 300, 2_000, 40_000})
  void nineTenthsOfTheBudgetFitAndOneEdgePastItDoesNot(int budget) {
    assertThat(WholeGraph.sampleSize(budget)).isBetween(budget / 3, budget);
    for (int seed = 0; seed < 20; seed++) {
      Selector first = new UniformSelector(seed, WholeGraph.sampleSize(budget));
      assertThat(WholeGraph.fits(path(first, budget * 9 / 10), budget)).isTrue();
      assertThat(WholeGraph.fits(path(first, budget + 1), budget)).isFalse();
    }
  }

  @Test
  void aGraphPastTheBudgetAfterAllTakesTheFallback() {
    Options options = options().build();
    Step fallback = new Step.Done(new EstimateBuilder(options, 100, Regime.SPARSE, 0));
    Sketch first = path(new UniformSelector(1, 50), 101);
    Step.Scan scan = (Step.Scan) WholeGraph.scan(options, 100, first, () -> fallback);
    assertThat(scan.then().apply(path(scan.plan(), 101))).isSameAs(fallback);
    assertThat(scan.then().apply(path(scan.plan(), 100))).isNotSameAs(fallback);
  }

  @Test
  void anEmptyGraphGivesZeros() {
    Estimate found = Estimator.estimate(sink -> {}, options().keepCut(true).build());
    assertThat(found.edges()).isZero();
    assertThat(found.estimate()).isZero();
    assertThat(found.lower()).hasValue(0);
    assertThat(found.upper()).hasValue(0);
    assertThat(found.cut().orElseThrow().size()).isZero();
  }

  @Test
  void parallelEdgesCountEachAndLeadersHaveExactDegrees() {
    Estimate found =
        Estimator.estimate(
            sink -> {
              sink.upsert("1", "a", "b");
              sink.upsert("2", "a", "b");
              sink.upsert("3", "a", "b");
              sink.upsert("4", "b", "a");
            },
            options().build());
    assertThat(found.edges()).isEqualTo(4);
    assertThat(found.edgesExact()).isTrue();
    assertThat(found.estimate()).isEqualTo(0.75);
    assertThat(found.leadingSources()).containsExactly(new Leader("a", 3, 1));
    assertThat(found.leadingSinks()).containsExactly(new Leader("b", 1, 3));
  }

  @Test
  void theCutHasExactlyTheReportedValue() {
    Graph graph = SmallGraphs.random(400, 4_000, 1);
    Estimate found = Estimator.estimate(keyed(graph), options().keepCut(true).build());
    Cut cut = found.cut().orElseThrow();
    Set<String> sources =
        IntStream.range(0, cut.size())
            .filter(cut::isSource)
            .mapToObj(cut::name)
            .collect(Collectors.toSet());
    long crossing =
        IntStream.range(0, graph.edges())
            .filter(edge -> sources.contains("v" + graph.source(edge)))
            .filter(edge -> !sources.contains("v" + graph.target(edge)))
            .count();
    assertThat(cut.size()).isEqualTo(graph.vertices());
    assertThat(found.estimate()).isEqualTo(crossing / 4_000.0);
  }

  @Test
  void theCutOfALargerGraphIsRefusedWithABudgetThatWorks() {
    EdgeSource edges = keyed(SmallGraphs.random(3_000, 3_000, 1));
    assertThatThrownBy(() -> Estimator.estimate(edges, options().keepCut(true).budget(500).build()))
        .isInstanceOfSatisfying(
            InvalidInputException.class,
            refusal -> {
              int advised = Integer.parseInt(refusal.toString().replaceAll(".*--budget ", ""));
              Options retry = options().keepCut(true).budget(advised).build();
              assertThat(advised).isLessThan(4_500);
              assertThat(Estimator.estimate(edges, retry).cut()).isPresent();
            });
  }
}
