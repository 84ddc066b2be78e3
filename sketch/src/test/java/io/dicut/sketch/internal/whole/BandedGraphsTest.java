package io.dicut.sketch.internal.whole;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BandedGraphsTest {
  private static final int GRAPHS = Integer.getInteger("banded.graphs", 30);

  @Test
  void theSolverFindsEveryOptimum() {
    for (int seed = 0; seed < GRAPHS; seed++) {
      BandedGraph banded = BandedGraph.random(seed, random -> 1);
      Solution solution = Solver.solve(banded.graph(), 1, Solver.THOROUGH);
      assertThat(solution.value()).as("graph %d", seed).isEqualTo(banded.optimum());
      assertThat(solution.upper()).isBetween(solution.value(), solution.value() + 0.025);
    }
  }

  /** One round of annealing leaves a poor cut, so the bound cannot lean on it. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 3, 100})
  void theBoundHoldsForWeightsOfAnySpreadBesideAPoorCut(double ordersOfMagnitude) {
    for (int seed = 0; seed < GRAPHS; seed++) {
      BandedGraph banded =
          BandedGraph.random(
              seed, random -> Math.pow(10, ordersOfMagnitude * random.nextDouble(-1, 1)));
      double optimum = banded.optimum();
      assertThat(Solver.solve(banded.graph(), seed, 1).upper())
          .as("graph %d", seed)
          .isBetween(optimum - 1e-14, optimum + 0.025);
    }
  }
}
