package io.dicut.sketch.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.whole.Graph;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The algorithms with no constant given, on graphs whose parts differ in degree. */
class DefaultsTest {
  /**
   * One-way blocks, whose degrees are estimated, hold half of the edges, and reciprocated cliques
   * the rest.
   */
  @ParameterizedTest
  @ValueSource(ints = {24, 40})
  void verticesWhoseDegreeIsEstimatedCountNoMoreThanOthers(int side) {
    int half = 161_280 / (side * side) * side * side;
    int block = side * side;
    Graph graph =
        Graph.of(
            half + 161_280,
            at -> at < half ? at / side : 1_000_000 + (at - half) / 7,
            at ->
                at < half
                    ? -1 - (at / block * side + at % side)
                    : 1_000_000
                        + (at - half) / 56 * 8
                        + ((at - half) / 7 + 1 + (at - half) % 7) % 8);
    double optimum = (half + 161_280 * 16.0 / 56) / graph.edges();
    double mean =
        LongStream.range(0, 6)
            .mapToDouble(
                seed ->
                    Fixtures.stream(
                            graph,
                            Options.builder()
                                .algorithm(Algorithm.NEIGHBORHOOD)
                                .budget(100_000)
                                .seed(seed))
                        .estimate())
            .average()
            .orElseThrow();
    assertThat(mean).isBetween(optimum - 0.04, optimum + 0.01);
  }
}
