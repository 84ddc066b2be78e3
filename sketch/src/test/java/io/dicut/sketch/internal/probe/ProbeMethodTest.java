package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Leader;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.sketch.internal.run.Step;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProbeMethodTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // The bias rule alone gives about 0.25 on the last three, and its bound over 0.78 on the first
    // two.
    "STAR, 100001, 0, SPARSE, 0.72, 0.78",
    "PLANTED, 25000, 100000, SPARSE, 0.67, 0.775",
    "CYCLE, 100000, 0, SPARSE, 0.37, 0.505",
    "MUTUAL, 15000, 100000, SPARSE, 0.30, 0.55",
    "HIDDEN, 1500, 100000, DENSE, 0.475, 0.61"
  })
  void findsAGoodCutAndATightBound(
      Family family, int vertices, int edges, Regime regime, double leastCut, double mostBound) {
    Estimate run = Edges.of(family, vertices, edges).estimate(40_000, 1);

    assertThat(run.regime()).isEqualTo(regime);
    assertThat(run.coreValue().isPresent()).isEqualTo(regime == Regime.DENSE);
    assertThat(run.estimate()).isGreaterThan(leastCut);
    assertThat(run.upper().orElseThrow()).isLessThan(mostBound);
    assertThat(run.edges()).isCloseTo(100_000, withinPercentage(10));
    assertThat(run.warnings()).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"DECOY, 0.53125", "TILTED, 0.6", "HIDDEN, 0.5"})
  void getsHalfThePlantedCutOnFamiliesBuiltAgainstTheRules(Family family, double planted) {
    Estimate run = Edges.of(family, 10_000, 300_000).estimate(30_000, 1);

    assertThat(run.estimate()).isBetween(planted / 2 - 0.03, planted + 0.03);
    assertThat(run.upper().orElseThrow()).isGreaterThan(planted);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"RANDOM, 25000", "POWERLAW, 20000", "HIDDEN, 1500", "STAR, 100001"})
  void spendsTheBudgetAndAsksForLittleMore(Family family, int vertices) {
    Edges graph = Edges.of(family, vertices, 100_000);
    ProbeMethod method = new ProbeMethod(Edges.options(30_000, 1));
    Sketch first = graph.scan(method.first());
    Step.Scan scan = (Step.Scan) method.afterFirst(first);
    Sketch second = graph.scan(scan.plan());
    Set<Long> kept = new HashSet<>();
    addEdges(first, 1, kept);
    addEdges(second, scan.plan().cells(), kept);

    long stored = ((Step.Done) scan.then().apply(second)).findings().storedEdges();
    assertThat(stored).isBetween(27_000L, 30_000L).isLessThanOrEqualTo(kept.size());
    assertThat(kept).hasSizeLessThan(35_000);
  }

  @Test
  void namesTheLeadersWithTheirDegrees() {
    Estimate run =
        Estimator.estimate(
            sink -> {
              for (int leaf = 0; leaf < 20_000; leaf++) {
                sink.edge(leaf % 4 == 0 ? "minor" : "major", "leaf " + leaf);
                sink.edge("leaf " + leaf, leaf % 2 == 0 ? "drain" : "other " + leaf);
              }
            },
            Edges.options(9_000, 1));

    assertThat(run.leadingSources()).extracting(Leader::name).containsExactly("major", "minor");
    assertThat(run.leadingSinks()).extracting(Leader::name).containsExactly("drain");
    assertThat(run.leadingSources().get(0).outDegree()).isCloseTo(15_000, withinPercentage(15));
    assertThat(run.leadingSinks().get(0).outDegree()).isZero();
  }

  @Test
  void aSampleTooSmallToCountTheVerticesDoesNotMakeAGraphDense() {
    Edges cycle = Edges.of(Family.CYCLE, 20_000, 0);
    for (int seed = 0; seed < 20; seed++) {
      assertThat(cycle.estimate(48, seed).regime()).isEqualTo(Regime.SPARSE);
    }
  }

  @Test
  void anEmptyGraphGivesZeros() {
    Estimate run = Estimator.estimate(sink -> {}, Options.builder().build());

    assertThat(run.edges()).isZero();
    assertThat(run.estimate()).isZero();
    assertThat(run.upper()).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.95, 0.999999})
  void refusesATinyBudgetWithTheLeastThatWorks(double confidence) {
    Options.Builder options = Options.builder().confidence(confidence);
    int least = budgetNamedBy(options.budget(1));

    assertThat(budgetNamedBy(options.budget(least - 1))).isEqualTo(least);
    Estimate run = Edges.of(Family.BIPARTITE, 100, 0).estimate(options.budget(least).build());
    assertThat(run.lower().orElseThrow()).isGreaterThan(Scoring.LEAST_OPTIMUM);
    assertThat(run.warnings()).singleElement().asString().contains("rough");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.06, 0.1, 0.3})
  void epsilonSizesABudgetThatMeetsIt(double epsilon) {
    Options.Builder options = Options.builder().epsilon(epsilon);
    Estimate run = Edges.of(Family.TILTED, 6_000, 300_000).estimate(options.build());

    assertThat(run.samplingError().orElseThrow()).isLessThan(epsilon);
    assertThat(budgetNamedBy(options.budget(run.budget() - 1))).isEqualTo(run.budget());
  }

  @Test
  void refusesWhatItCannotDo() {
    Edges cycle = Edges.of(Family.CYCLE, 1_000, 0);

    assertThatThrownBy(() -> cycle.estimate(Options.builder().epsilon(1e-12).build()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("raise --epsilon");
    assertThatThrownBy(() -> cycle.estimate(Options.builder().copies(2).build()))
        .hasMessageContaining("--algorithm neighborhood");
    assertThatThrownBy(() -> cycle.estimate(Options.builder().budget(500).keepCut(true).build()))
        .hasMessageContaining("use --budget");
    assertThatThrownBy(
            () -> new ProbeMethod(Edges.options(500, 1)).decode(ByteBuffer.wrap(new byte[] {15})))
        .isInstanceOf(DicutException.class)
        .hasMessageContaining("upgrade");
  }

  @Test
  void readsAStoredPlan() {
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "02 0000000000000005 00000064 00000002 00000001 1000000000000000 2000000000000000 00000030 00000018 0300"
                        .replace(" ", "")
                    + "00000009 00000004 0000000000000006 0000000000000000 00000001 2000000000000000"
                        .replace(" ", ""));
    Plan plan = new ProbeMethod(Edges.options(500, 1)).decode(ByteBuffer.wrap(stored));

    assertThat(plan.encode()).isEqualTo(stored);
    assertThat(new int[] {plan.quota(0), plan.quota(1), plan.quota(2), plan.quota(4)})
        .containsExactly(48, 24, 4, 9);
    assertThat(plan.ceiling(0)).isEqualTo(Ranks.ALL / 8);
    assertThat(plan.keepsName(1L << 60)).isTrue();
    assertThat(plan.keepsName(2L << 60)).isFalse();
  }

  private static int budgetNamedBy(Options.Builder options) {
    Throwable refusal = catchThrowable(() -> new ProbeMethod(options.build()));
    assertThat(refusal).isInstanceOf(InvalidInputException.class);
    return Integer.parseInt(
        Objects.requireNonNull(refusal.getMessage()).replaceAll(".*--budget ", ""));
  }

  private static void addEdges(Sketch sketch, int cells, Set<Long> ids) {
    for (int cell = 0; cell < cells; cell++) {
      for (int at = 0; at < sketch.size(cell); at++) {
        ids.add(sketch.id(cell, at));
      }
    }
  }
}
