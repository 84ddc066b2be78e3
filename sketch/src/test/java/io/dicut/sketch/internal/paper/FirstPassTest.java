package io.dicut.sketch.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dicut.sketch.internal.pass.UniformSelector;
import io.dicut.sketch.internal.whole.Graph;
import org.junit.jupiter.api.Test;

class FirstPassTest {
  @Test
  void theFourCoinsOfAnEdgeAreIndependent() {
    // In a matching each vertex shows the two coins of one end.
    int edges = 200_000;
    Graph matching = Graph.of(edges, at -> 2L * at, at -> 2L * at + 1);
    FirstPass first = new FirstPass(Fixtures.scan(matching, new UniformSelector(1, 190_000)), 1);
    Parents parents = first.sampleCopies(0.3, 0.5);
    int[][] outcomes = new int[3][3];
    for (long edge = 0; edge < edges; edge++) {
      outcomes[outcome(parents, 2 * edge)][outcome(parents, 2 * edge + 1)]++;
    }
    double[] chances = {0.7, 0.15, 0.15};
    for (int source = 0; source < 3; source++) {
      for (int target = 0; target < 3; target++) {
        assertThat((double) outcomes[source][target])
            .isCloseTo(edges * chances[source] * chances[target], withinPercentage(5));
      }
    }
  }

  /** Returns 0 if not sampled, 1 if sampled with no est-deg, and 2 if sampled with one. */
  private static int outcome(Parents parents, long vertex) {
    int parent = parents.find(vertex);
    return parent == Parents.NONE ? 0 : 1 + Long.signum(parents.degree(parent));
  }
}
