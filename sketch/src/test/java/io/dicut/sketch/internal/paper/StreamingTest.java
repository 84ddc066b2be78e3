package io.dicut.sketch.internal.paper;

import static io.dicut.sketch.internal.paper.Fixtures.materialised;
import static io.dicut.sketch.internal.paper.Fixtures.stream;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.SmallGraphs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamingTest {
  private static final List<Algorithm> BOTH =
      List.of(Algorithm.NEIGHBORHOOD, Algorithm.NEIGHBORHOOD_3PASS);
  private static final Graph HUBS = Fixtures.withHubs(4, 3_000, 10_000);

  private static Options.Builder options(Algorithm algorithm, int copies, int colors, double rate) {
    return Options.builder().algorithm(algorithm).copies(copies).colors(colors).sampleRate(rate);
  }

  @Property(tries = 150, seed = "1")
  void atRateOneBothEqualTheRuleOnTheMaterialisedReduction(
      @ForAll @IntRange(min = 1, max = 400) int edges,
      @ForAll @IntRange(min = 1, max = 12) int copies,
      @ForAll @IntRange(min = 1, max = 6) int colors,
      @ForAll long seed) {
    Graph graph = Fixtures.withHubs(2, 40, edges);
    for (Algorithm algorithm : BOTH) {
      Estimate found = stream(graph, options(algorithm, copies, colors, 1).seed(seed));
      assertThat(found.estimate())
          .isCloseTo(materialised(graph, copies, colors, seed), within(1e-9));
      assertThat(found.storedEdges()).isEqualTo(edges);
      assertThat(found.passes()).isEqualTo(algorithm == Algorithm.NEIGHBORHOOD ? 2 : 3);
    }
  }

  @Test
  void resamplingRepairsLowDegreesHoweverBadlyTheyWereEstimated() {
    Graph graph = SmallGraphs.random(1_000, 3_000, 1);
    Options.Builder options = options(Algorithm.NEIGHBORHOOD, 4, 3, 1).degreeRate(0.2);
    double oracle = materialised(graph, 4, 3, Options.DEFAULT_SEED);
    assertThat(stream(graph, options.lowDegree(50)).estimate()).isCloseTo(oracle, within(1e-9));
    assertThat(stream(graph, options.lowDegree(1)).estimate()).isNotCloseTo(oracle, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({
    "NEIGHBORHOOD, 8, 1, 0.2",
    "NEIGHBORHOOD, 2, 2, 0.6",
    "NEIGHBORHOOD, 2, 3, 0.8",
    "NEIGHBORHOOD_3PASS, 8, 1, 0.2",
    "NEIGHBORHOOD_3PASS, 2, 2, 0.6"
  })
  void atLowerRatesTheMeanOverSeedsAgreesThoughTheHubsDegreesAreEstimated(
      Algorithm algorithm, int copies, int colors, double rate) {
    Supplier<Options.Builder> options =
        () -> {
          Options.Builder builder = options(algorithm, copies, colors, rate).lowDegree(300);
          return algorithm == Algorithm.NEIGHBORHOOD ? builder.degreeRate(0.5) : builder;
        };
    double meanError =
        LongStream.range(0, 30)
            .mapToDouble(
                seed ->
                    stream(HUBS, options.get().seed(seed)).estimate()
                        - materialised(HUBS, copies, colors, seed))
            .average()
            .orElseThrow();
    assertThat(meanError).isCloseTo(0, within(0.006));
  }

  @Property(tries = 25, seed = "2")
  void withThePapersConstantsItsPromiseHoldsAgainstBruteForce(
      @ForAll @IntRange(min = 3, max = 10) int vertices,
      @ForAll @IntRange(min = 10, max = 20) int edges,
      @ForAll long seed) {
    double epsilon = 0.1;
    Graph graph = SmallGraphs.random(vertices, edges, seed);
    double optimum = SmallGraphs.bruteForce(graph);
    Algorithm algorithm = BOTH.get(edges % 2);
    Estimate found =
        stream(graph, Options.builder().algorithm(algorithm).epsilon(epsilon).seed(seed));
    assertThat(found.regime()).isEqualTo(Regime.SPARSE);
    assertThat(found.constants()).containsEntry("copies", 32_000.0).containsEntry("colors", 80.0);
    // The promise allows ε either way. A tenth of it is enough, and makes the check a real one.
    assertThat(found.estimate()).isBetween(optimum / 2 - epsilon / 10, optimum + epsilon / 10);
  }

  @ParameterizedTest
  @CsvSource({"2, 0.705", "4, 0.623"})
  void theCitationGraphGivesTheKnownOutputs(int copies, double known) throws IOException {
    Path file = Path.of(System.getProperty("dicut.root"), "../shared/graphs/cit-HepTh.txt.gz");
    assumeTrue(Files.exists(file), "the public graphs are not beside the checkout");
    List<String[]> edges;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      edges =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .map(line -> line.split("\t", 2))
              .filter(ends -> !ends[0].equals(ends[1]))
              .toList();
    }
    Graph graph =
        Graph.of(
            edges.size(),
            at -> Fingerprints.ofName(edges.get(at)[0]),
            at -> Fingerprints.ofName(edges.get(at)[1]));
    assertThat(stream(graph, options(Algorithm.NEIGHBORHOOD, copies, 2, 1)).estimate())
        .isCloseTo(known, within(0.01));
  }
}
