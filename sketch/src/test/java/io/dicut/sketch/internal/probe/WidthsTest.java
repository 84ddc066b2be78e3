package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.sequence.Sequence;
import org.junit.jupiter.api.Test;

class WidthsTest {
  private static final int BUDGET = 150_000;

  // Balanced vertices of degree 300, whose optimum is 1/2 to within a hundredth.
  private static final Edges BALANCED = Edges.of(Family.HIDDEN, 2000, 300_000);

  private static Estimate asFirstRelease(Edges graph, Options options) {
    return Sequence.ofFirstRelease(options).run(graph::scan);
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
    Options options = Options.builder().epsilon(0.05).build();
    Estimate run = BALANCED.estimate(options);

    assertThat(run.budget()).isEqualTo(133_200);
    assertThat((double) run.effectiveSamples().orElseThrow())
        .isGreaterThan(0.9 * Sizing.of(options).leastProbes());
    assertThat(width(run)).isLessThan(width(BALANCED.estimate(133_200, 1)));
  }
}
