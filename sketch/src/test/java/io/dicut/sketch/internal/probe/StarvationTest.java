package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.probe.Edges.Edge;
import io.dicut.sketch.internal.sequence.SketchSequence;
import io.dicut.warnings.internal.WarningCode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StarvationTest {
  private static final int BUDGET = 6_000;

  @ParameterizedTest(name = "{0}")
  @CsvSource({"HUBS, 8004, 0", "TILTED, 400, 8000", "HIDDEN, 140, 8000"})
  void deletesPastTheSlackLeaveAWiderIntervalThatHoldsAndAWarning(
      Family family, int vertices, int edges) {
    Edges graph = Edges.of(family, vertices, edges);
    double optimum = graph.solve().value();
    for (int seed = 0; seed < 10; seed++) {
      Estimate run = afterDeletes(graph.list(), graph.list(), 9, seed);

      assertThat(run.warnings())
          .contains(WarningCode.SAMPLE_SHRANK.warning(Analysis.STARVED).print());
      assertThat(optimum).isBetween(run.lower().orElseThrow(), run.upper().orElseThrow());
      assertThat(run.effectiveSamples().orElseThrow()).isPositive();
      assertThat(run.storedEdges()).isLessThanOrEqualTo(BUDGET);
      assertThat(run.samplingError().orElseThrow())
          .isGreaterThan(graph.estimate(BUDGET, seed).samplingError().orElseThrow());
    }
  }

  @Test
  void aSampleThatDeletesEmptiedSaysNothingButIsStillRight() {
    Estimate run = afterDeletes(List.of(), Edges.of(Family.CYCLE, 10_000, 0).list(), 9, 1);

    assertThat(run.lower()).hasValue(0);
    assertThat(run.estimate()).isZero();
    assertThat(run.upper()).hasValue(1);
    assertThat(run.edgesExact()).isFalse();
    assertThat(run.warnings())
        .contains(WarningCode.SAMPLE_SHRANK.warning(Analysis.STARVED).print());
  }

  /** Writes several reversed twins of each edge of {@code models}, then deletes them all. */
  private static Estimate afterDeletes(List<Edge> live, List<Edge> models, int twins, long seed) {
    return SketchSequence.trusting(Edges.options(BUDGET, seed))
        .run(
            selector -> {
              Pass pass = new Pass(selector, PassCapacity.changelog(1));
              live.forEach(edge -> Offers.offer(pass, edge.id(), edge.source(), edge.target()));
              for (Edge edge : models) {
                for (int twin = 1; twin <= twins; twin++) {
                  Offers.offer(pass, edge.id() + twin, edge.target(), edge.source());
                }
              }
              pass.trim();
              for (Edge edge : models) {
                for (int twin = 1; twin <= twins; twin++) {
                  pass.remove(edge.id() + twin);
                }
              }
              return pass.finish();
            });
  }
}
