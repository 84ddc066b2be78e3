package io.dicut.sketch.internal.paper;

import static io.dicut.sketch.internal.paper.Fixtures.stream;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.SmallGraphs;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PaperMethodTest {
  private static final Graph SMALL = SmallGraphs.random(10, 30, 1);
  private static final Graph SPARSE = SmallGraphs.random(20_000, 40_000, 1);

  private static Options.Builder options() {
    return Options.builder().algorithm(Algorithm.NEIGHBORHOOD);
  }

  @ParameterizedTest
  @EnumSource(names = {"NEIGHBORHOOD", "NEIGHBORHOOD_3PASS"})
  void aSmallGraphIsSolvedWholeInTwoPasses(Algorithm algorithm) {
    Estimate found = stream(SMALL, options().algorithm(algorithm).copies(2));
    assertThat(found.regime()).isEqualTo(Regime.WHOLE);
    assertThat(found.passes()).isEqualTo(2);
    assertThat(found.lower()).hasValue(SmallGraphs.bruteForce(SMALL));
    assertThat(found.warnings()).singleElement().asString().contains("were not used");
  }

  @Test
  void anEmptyGraphGivesZerosEvenAtAGivenRate() {
    Estimate found = stream(Graph.of(0, at -> 0, at -> 1), options().sampleRate(0.5));
    assertThat(found.estimate()).isZero();
    assertThat(found.edges()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"NEIGHBORHOOD", "NEIGHBORHOOD_3PASS"})
  void theDefaultConstantsFitTheBudgetAndGiveNoBounds(Algorithm algorithm) {
    Graph star = Graph.of(40_000, at -> 0, at -> at + 1);
    Graph cycle = Graph.of(40_000, at -> at, at -> (at + 1) % 40_000);
    for (Graph graph : List.of(SPARSE, star, cycle, Fixtures.withHubs(20, 20_000, 40_000))) {
      Estimate found = stream(graph, options().algorithm(algorithm).budget(15_000));
      assertThat(found.regime()).isEqualTo(Regime.SPARSE);
      assertThat(found.storedEdges()).isLessThanOrEqualTo(15_000);
      assertThat(found.lower()).isEmpty();
      assertThat(found.upper()).isEmpty();
      assertThat(found.effectiveSamples().orElseThrow()).isGreaterThan(50);
      int copies = found.constants().getOrDefault("copies", 0.0).intValue();
      assertThat(found.estimate())
          .isCloseTo(Fixtures.materialised(graph, copies, 1, 1), within(0.06));
    }
  }

  @Test
  void aDenseGraphGivesTheCoreSetsValueUnlessARateIsGiven() {
    // Opposite edges between two halves: no bias shows the cut of 1/2, but a core-set finds it.
    Graph graph =
        Graph.of(
            80_000,
            at -> at % 2 == 0 ? at / 400 : 200 + at / 2 % 200,
            at -> at % 2 == 0 ? 200 + at / 2 % 200 : at / 400);
    Estimate dense = stream(graph, options().budget(8_000));
    assertThat(dense.regime()).isEqualTo(Regime.DENSE);
    assertThat(dense.estimate()).isCloseTo(0.5, within(0.02));
    assertThat(dense.coreValue()).hasValue(dense.estimate());
    assertThat(dense.storedEdges()).isLessThanOrEqualTo(8_000);
    assertThat(dense.lower()).isEmpty();

    Estimate forced = stream(graph, options().sampleRate(0.05));
    assertThat(forced.regime()).isEqualTo(Regime.SPARSE);
    assertThat(forced.estimate()).isCloseTo(0.26, within(0.02));
  }

  @Test
  void fewSamplesFewCopiesAndMissingNeighbourhoodsAreEachWarnedOf() {
    assertThat(stream(SPARSE, options().sampleRate(0.5).colors(1)).warnings()).isEmpty();
    assertThat(stream(SPARSE, options().sampleRate(0.02)).warnings())
        .anyMatch(warning -> warning.startsWith("too few samples"));
    assertThat(stream(SPARSE, options().sampleRate(1).copies(2)).warnings())
        .singleElement()
        .asString()
        .contains("inflate");
    assertThat(stream(SPARSE, options().sampleRate(0.1).copies(16).colors(4)).warnings())
        .anyMatch(warning -> warning.contains("stand for only"));
  }

  @Test
  void eachTerminationIsAFailureThatGivesItsReason() {
    assertTerminates(options().budget(1_000).sampleRate(0.5), "sampled copies of vertices");
    assertTerminates(options().budget(1_000).degreeRate(0.5), "estimates degrees");
    assertTerminates(options().budget(4_000).sampleRate(0.02), "stored around the sampled copies");
    assertTerminates(options().sampleRate(1).copies(1_000), "copies of edges within the sample");
    assertTerminates(options().sampleRate(0.0005), "no edge had its whole neighbourhood");
  }

  private static void assertTerminates(Options.Builder options, String reason) {
    assertThatThrownBy(() -> stream(SPARSE, options))
        .isExactlyInstanceOf(DicutException.class)
        .hasMessageContainingAll("terminated", reason);
  }

  @Test
  void thePapersConstantsAreRefusedOnALargerGraphWithTheSizeThatTheyNeed() {
    assertThatThrownBy(() -> stream(SPARSE, options().epsilon(0.25)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("40000 edges", "5120 copies", "at least 51200000");
    assertThatThrownBy(() -> stream(SMALL, options().epsilon(1e-9)))
        .isInstanceOf(InvalidInputException.class);
  }

  @Test
  void conflictingOptionsAreRefusedBeforeAnyPass() {
    for (Options.Builder conflict :
        List.of(
            options().epsilon(0.25).copies(4),
            options().sampleRate(1).keepCut(true),
            options().algorithm(Algorithm.NEIGHBORHOOD_3PASS).degreeRate(0.5))) {
      assertThatThrownBy(() -> new PaperMethod(conflict.build()))
          .isInstanceOf(InvalidInputException.class);
    }
  }
}
