package io.dicut.sketch.internal.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solver;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamilyTest {
  private record Edge(long source, long target) {}

  @Property(tries = 400, seed = "5", edgeCases = EdgeCasesMode.NONE)
  void anySizeIsEitherRefusedOrGivesThatManyEdgesWithNoLoopOrRepeat(
      @ForAll Family family,
      @ForAll @IntRange(max = 24) int vertices,
      @ForAll @IntRange(max = 60) int halfTheEdges,
      @ForAll long seed) {
    List<Edge> edges;
    try {
      edges = generate(family, vertices, 2 * halfTheEdges, seed);
    } catch (InvalidInputException refusal) {
      assertThat(refusal).hasMessageStartingWith(family.label());
      return;
    }
    for (Edge edge : edges) {
      assertThat(edge.source()).isBetween(0L, vertices - 1L).isNotEqualTo(edge.target());
      assertThat(edge.target()).isBetween(0L, vertices - 1L);
    }
    if (family.usesEdgeCount()) {
      assertThat(edges).hasSize(2 * halfTheEdges);
    }
    if (family != Family.MUTUAL && family != Family.POWERLAW) {
      assertThat(edges).doesNotHaveDuplicates();
    }
    assertThat(generate(family, vertices, 2 * halfTheEdges, seed)).isEqualTo(edges);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "PLANTED, 200, 0.7",
    "HIDDEN, 200, 0.5",
    "CYCLE, 200, 0.5",
    "STAR, 201, 0.75",
    "HUBS, 204, 0.7",
    "TRIANGLES, 201, 0.33333",
    "BIPARTITE, 40, 1",
    "TILTED, 200, 0.6",
    "DECOY, 400, 0.53125"
  })
  void hasTheOptimumThatItsDescriptionGives(Family family, int vertices, double optimum) {
    List<Edge> edges = generate(family, vertices, 8_000, 1);
    Graph graph =
        Graph.of(edges.size(), at -> edges.get(at).source(), at -> edges.get(at).target());

    assertThat(Solver.solve(graph, 1, Solver.QUICK).value()).isCloseTo(optimum, within(0.001));
  }

  @Test
  void fillsAGraphToTheLastPairAndNoFurther() {
    assertThat(new HashSet<>(generate(Family.RANDOM, 9, 72, 1))).hasSize(72);
    assertThat(new HashSet<>(generate(Family.DAG, 10, 45, 1))).hasSize(45);
    assertThatThrownBy(() -> Family.RANDOM.check(9, 73)).hasMessageContaining("0 to 72 edges");
  }

  @Test
  void theSeedChangesTheGraphAndTheLargestSizeDoesNotOverflow() {
    List<Edge> edges = generate(Family.RANDOM, Family.MAX_VERTICES, 100, 1);

    assertThat(edges).allMatch(edge -> edge.source() >= 0 && edge.source() < Family.MAX_VERTICES);
    assertThat(edges)
        .doesNotContainAnyElementsOf(generate(Family.RANDOM, Family.MAX_VERTICES, 100, 2));
  }

  private static List<Edge> generate(Family family, long vertices, long edges, long seed) {
    List<Edge> list = new ArrayList<>();
    family.generate(vertices, edges, seed, (source, target) -> list.add(new Edge(source, target)));
    return list;
  }
}
