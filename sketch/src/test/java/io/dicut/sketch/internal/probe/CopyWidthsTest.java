package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.sequence.SketchSequence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CopyWidthsTest {
  private static final int BUDGET = 150_000;

  // Balanced vertices of degree 300, whose optimum is 1/2 to within a hundredth.
  private static final Edges BALANCED = Edges.of(Family.HIDDEN, 2000, 300_000);

  private static Estimate asFirstRelease(Edges graph, Options options) {
    return SketchSequence.ofFirstRelease(options).run(graph::scan);
  }

  private static double gap(Estimate run) {
    return run.upper().orElseThrow() - run.lower().orElseThrow();
  }

  private static double width(Estimate run) {
    return run.constants().get("edgesPerCopy");
  }

  @Test
  void balancedVerticesOfHighDegreeGetWiderCopiesAndANarrowerInterval() {
    double gained = 0;
    for (long seed = 1; seed <= 4; seed++) {
      Estimate widened = BALANCED.estimate(BUDGET, seed);
      Estimate fixed = asFirstRelease(BALANCED, Edges.options(BUDGET, seed));

      assertThat(width(fixed)).isEqualTo(24);
      assertThat(width(widened)).isGreaterThan(40);
      assertThat(widened.upper().orElseThrow()).isBetween(0.5, fixed.upper().orElseThrow());
      assertThat(widened.storedEdges()).isLessThanOrEqualTo(BUDGET);
      gained += (gap(fixed) - gap(widened)) / 4;
    }

    assertThat(gained).isGreaterThan(0.005);
  }

  @Test
  void aGraphOfLowDegreeHasNothingToGain() {
    assertThat(width(Edges.of(Family.CYCLE, 300_000, 0).estimate(BUDGET, 1))).isEqualTo(48);
  }

  @Test
  void wideningLeavesTheProbesThatAnEpsilonNeeds() {
    Edges graph = Edges.of(Family.HIDDEN, 4000, 900_000);
    Options options = Options.builder().epsilon(0.02).build();
    Estimate run = graph.estimate(options);
    Estimate unbound = graph.estimate(748_800, Options.DEFAULT_SEED);

    assertThat(run.budget()).isEqualTo(748_800);
    assertThat((double) run.effectiveSamples().orElseThrow())
        .isGreaterThan(0.9 * BudgetSplit.of(options).leastProbes());
    assertThat(width(run)).isLessThan(width(unbound));
  }

  /** Wide copies would hold the hubs whole if only the budget were a little larger. */
  @ParameterizedTest
  @ValueSource(ints = {4000, 6000, 7000, 8000})
  void hubsThatAlmostFitDoNotCrowdOutTheProbes(int budget) {
    Edges hubs = Edges.of(Family.HUBS, 8004, 0);
    for (long seed = 0; seed < 10; seed++) {
      assertThat(gap(hubs.estimate(budget, seed)))
          .isLessThan(1.5 * gap(asFirstRelease(hubs, Edges.options(budget, seed))));
    }
  }
}
