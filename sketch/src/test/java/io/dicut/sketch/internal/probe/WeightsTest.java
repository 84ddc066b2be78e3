package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.EdgeSource;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Leader;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.core.EdgeSample;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightsTest {
  private static Options.Builder weighted() {
    return Options.builder().weighted(true);
  }

  private static EdgeSource graph(
      long seed, int vertices, int edges, ToDoubleFunction<Random> weight) {
    return sink -> {
      Random random = new Random(seed);
      for (int edge = 0; edge < edges; edge++) {
        sink.upsert(
            "k" + edge,
            "v" + random.nextInt(vertices) / 2,
            "v" + random.nextInt(vertices),
            weight.applyAsDouble(random));
      }
    };
  }

  @Property(seed = "1", tries = 50)
  void wholeWeightsGiveTheOptimumOfRepeatedEdges(@ForAll long seed) {
    Random random = new Random(seed);
    int[][] edges =
        Stream.generate(() -> new int[] {random.nextInt(12), random.nextInt(12), random.nextInt(6)})
            .limit(40)
            .toArray(int[][]::new);
    Estimate byWeight =
        Estimator.estimate(
            sink -> {
              for (int at = 0; at < edges.length; at++) {
                sink.upsert("" + at, "" + edges[at][0], "" + edges[at][1], edges[at][2]);
              }
            },
            weighted().build());
    Estimate repeated =
        Estimator.estimate(
            sink -> {
              for (int at = 0; at < edges.length; at++) {
                for (int copy = 0; copy < edges[at][2]; copy++) {
                  sink.upsert(at + " " + copy, "" + edges[at][0], "" + edges[at][1]);
                }
              }
            },
            Options.builder().build());
    assertThat(byWeight.estimate())
        .isEqualTo(repeated.estimate())
        .isEqualTo(byWeight.upper().orElseThrow());
    assertThat(byWeight.totalWeight()).hasValue(repeated.edges());
    assertThat(byWeight.leadingSources())
        .map(Leader::name)
        .isEqualTo(repeated.leadingSources().stream().map(Leader::name).toList());
  }

  @ParameterizedTest
  @CsvSource({"2000, 1, SPARSE", "2000, 12, SPARSE", "60, 3, DENSE"})
  void intervalsHoldTheOptimumUnderHeavyTails(int vertices, int orders, Regime regime) {
    EdgeSource graph =
        graph(1, vertices, 6000, random -> Math.pow(10, orders * random.nextDouble()));
    Estimate whole = Estimator.estimate(graph, weighted().build());
    List<Estimate> runs =
        LongStream.range(0, 40)
            .mapToObj(seed -> Estimator.estimate(graph, weighted().budget(1500).seed(seed).build()))
            .toList();
    assertThat(runs)
        .allMatch(run -> run.regime() == regime && run.storedEdges() <= 1500 && run.passes() == 2);
    assertThat(runs)
        .filteredOn(
            run ->
                run.lower().orElseThrow() > whole.estimate()
                    || run.upper().orElseThrow() < whole.estimate())
        .hasSizeLessThan(3);
    assertThat(runs.stream().mapToDouble(Estimate::estimate).average().orElseThrow())
        .isBetween(0.9 * whole.estimate(), whole.estimate() + 0.01);
    assertThat(
            runs.stream()
                .mapToDouble(run -> run.totalWeight().orElseThrow())
                .average()
                .orElseThrow())
        .isCloseTo(whole.totalWeight().orElseThrow(), withinPercentage(3));
    assertThat(runs.stream().mapToDouble(Estimate::edges).average().orElseThrow())
        .isCloseTo(whole.edges(), withinPercentage(3));
  }

  /** The light edges run the other way, so a draw that gave them too much say would show. */
  @Test
  void aDrawAtAVertexIsFairByWeight() {
    Selector selector = new ProbeMethod(weighted().budget(300).build()).first();
    double sum = 0;
    int draws = 0;
    for (int seed = 0; seed < 3000; seed++) {
      Pass pass = new Pass(selector, PassCapacity.appendOnly());
      for (int edge = 0; edge < 44; edge++) {
        Offers.offer(
            pass,
            Ranks.mix(100L * seed + edge),
            edge < 4 ? 1 : edge + 2,
            edge < 4 ? edge + 2 : 1,
            edge < 4 ? 30 : 1);
      }
      Sketch sketch = pass.finish();
      Neighbourhood vertex =
          new Neighbourhood(
              new Neighbourhood.Source(
                  sketch, new Labels(new EdgeSample(sketch, 44), seed), 4, seed),
              0,
              1,
              0);
      for (int copy = 0; copy < 3; copy++, draws++) {
        sum += vertex.nextCopy(1, 0).bias;
      }
    }
    assertThat(sum / draws).isCloseTo((120.0 - 40) / 160, within(0.015));
  }

  @Test
  void oneHeavyEdgeThatVanishesIsNoticed() {
    AtomicInteger replays = new AtomicInteger();
    EdgeSource light = graph(1, 2000, 6000, random -> 1);
    assertThatThrownBy(
            () ->
                Estimator.estimate(
                    sink -> {
                      light.replay(sink);
                      if (replays.getAndIncrement() == 0) {
                        sink.edge("a", "b", 6000);
                      }
                    },
                    weighted().budget(3000).build()))
        .hasMessageContaining("of the audited weight vanished");
  }

  @Test
  void thePapersAlgorithmsRefuseWeights() {
    assertThatThrownBy(
            () ->
                Estimator.estimate(
                    sink -> {}, weighted().algorithm(Algorithm.NEIGHBORHOOD).build()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("no weights");
  }
}
