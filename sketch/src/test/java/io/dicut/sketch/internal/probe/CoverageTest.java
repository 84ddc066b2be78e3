package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.warnings.internal.WarningCode;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoverageTest {
  private static final int SEEDS = 200;
  // More misses than this, out of 200 at a true rate of 5%, have a chance of one in 170.
  private static final int MOST_MISSES = 18;

  @ParameterizedTest(name = "{0} at budget {3}")
  @CsvSource({
    "STAR, 2001, 0, 48",
    "STAR, 2001, 0, 1500",
    "HUBS, 2004, 0, 200",
    "HUBS, 2004, 0, 1500",
    "CYCLE, 2000, 0, 600",
    "BIPARTITE, 90, 0, 600",
    "TRIANGLES, 2001, 0, 600",
    "PLANTED, 1000, 2000, 1500",
    "POWERLAW, 600, 2000, 48",
    "POWERLAW, 600, 2000, 1500",
    "TILTED, 90, 3000, 1500",
    "HIDDEN, 80, 3000, 2000"
  })
  void theIntervalHoldsTheOptimumAndTheEstimateIsNotAboveIt(
      Family family, int vertices, int edges, int budget) {
    Edges graph = Edges.of(family, vertices, edges);
    Solution optimum = graph.solve();
    List<Estimate> runs = runs(graph, budget, 0.95);

    assertThat(runs).allSatisfy(run -> assertSound(run, budget));
    assertCovers(runs, optimum, 1);
    double mean = runs.stream().mapToDouble(Estimate::estimate).average().orElseThrow();
    double squares = runs.stream().mapToDouble(run -> Math.pow(run.estimate() - mean, 2)).sum();
    assertThat(mean).isLessThanOrEqualTo(optimum.upper() + 3 * Math.sqrt(squares) / SEEDS);
  }

  @Test
  void theSameCheckFailsOnIntervalsNarrowedOnPurpose() {
    Edges star = Edges.of(Family.STAR, 2001, 0);
    List<Estimate> runs = runs(star, 1500, 0.95);

    assertCovers(runs, star.solve(), 1);
    assertThatThrownBy(() -> assertCovers(runs, star.solve(), 0.3))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("misses");
  }

  @Test
  void aLowerConfidenceBuysANarrowerIntervalThatStillHoldsThatOften() {
    Edges hubs = Edges.of(Family.HUBS, 2004, 0);
    List<Estimate> bold = runs(hubs, 1500, 0.5);

    assertThat(misses(bold, hubs.solve(), 1)).isBetween(1L, SEEDS / 2L);
    Estimate careful = hubs.estimate(1500, 0);
    assertThat(bold.get(0).lower().orElseThrow()).isGreaterThan(careful.lower().orElseThrow());
    assertThat(bold.get(0).upper().orElseThrow()).isLessThan(careful.upper().orElseThrow());
  }

  private static List<Estimate> runs(Edges graph, int budget, double confidence) {
    return LongStream.range(0, SEEDS)
        .mapToObj(
            seed -> Options.builder().budget(budget).confidence(confidence).seed(seed).build())
        .map(graph::estimate)
        .toList();
  }

  private static void assertSound(Estimate run, int budget) {
    assertThat(run.regime()).isNotEqualTo(Regime.WHOLE);
    assertThat(run.storedEdges()).isLessThanOrEqualTo(budget);
    assertThat(run.estimate()).isBetween(run.lower().orElseThrow(), run.upper().orElseThrow());
    assertThat(run.warnings())
        .doesNotContain(WarningCode.SAMPLE_SHRANK.warning(Analysis.STARVED).print());
  }

  private static void assertCovers(List<Estimate> runs, Solution optimum, double scale) {
    assertThat(misses(runs, optimum, scale)).as("misses").isLessThanOrEqualTo(MOST_MISSES);
  }

  /** Counts the intervals that, scaled about the estimate, leave out any of the bracket. */
  private static long misses(List<Estimate> runs, Solution optimum, double scale) {
    return runs.stream()
        .filter(
            run ->
                scale * (run.lower().orElseThrow() - run.estimate())
                        > optimum.value() - run.estimate()
                    || scale * (run.upper().orElseThrow() - run.estimate())
                        < optimum.upper() - run.estimate())
        .count();
  }
}
