package io.dicut.topology.internal.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dicut.avro.DrivingVertex;
import io.dicut.avro.RunResult;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class LiveAlertsTest {
  private final LiveGraph graph = new LiveGraph(0, 1000, HeapBudget.ofHeap(0));
  private final LiveAlerts alerts =
      new LiveAlerts(
          Settings.DEFAULTS.with(Catalog.WEIGHT_FIELD, "w").with(Catalog.THRESHOLD, "0.7"));

  private void put(long id, String source, String target, double weight) {
    NamedEdge edge = new NamedEdge();
    edge.setSource(source.getBytes(UTF_8), 0, source.length());
    edge.setTarget(target.getBytes(UTF_8), 0, target.length());
    edge.setWeight(weight);
    graph.put(id, edge);
  }

  /** Makes the optimum that share, with a path of two edges. */
  private RunResult at(double share) {
    put(1, "a", "b", share);
    put(2, "b", "c", 1 - share);
    graph.settle();
    return result();
  }

  private RunResult result() {
    RunResult result = Results.of("test", Map.of(), Instant.EPOCH, List.of(), Instant.EPOCH);
    alerts.complete(result, graph);
    return result;
  }

  @Test
  void aSlowDriftMovesOnceItAddsUpAndItsDriversAddUpToIt() {
    List<RunResult> results =
        DoubleStream.of(0.6, 0.604, 0.608, 0.612, 0.616).mapToObj(this::at).toList();

    assertThat(results).map(RunResult::getMoved).containsExactly(false, false, false, true, false);
    assertThat(results.get(3).getPreviousEstimate()).isCloseTo(0.6, within(1e-12));
    assertThat(results.subList(1, 5))
        .allSatisfy(
            result ->
                assertThat(result.getDrivers().stream().mapToDouble(DrivingVertex::getChange).sum())
                    .isCloseTo(result.getEstimate() - result.getPreviousEstimate(), within(1e-12)));
  }

  @Test
  void theThresholdIsCrossedOnlyFromOneSureSideToTheOther() {
    assertThat(at(0.6).getThresholdSide()).isEqualTo("below");
    // Without a repair the bounds are far apart.
    put(2, "b", "c", 9);
    assertThat(result())
        .extracting(RunResult::getThresholdSide, RunResult::getThresholdCrossed)
        .containsExactly("unsure", null);
    assertThat(at(0.6).getThresholdCrossed()).isNull();
    assertThat(at(0.8).getThresholdCrossed()).isEqualTo("up");
    graph.remove(1);
    graph.remove(2);
    assertThat(result())
        .extracting(RunResult::getThresholdSide, RunResult::getMoved)
        .containsExactly(null, false);
    assertThat(at(0.8))
        .extracting(RunResult::getThresholdCrossed, RunResult::getMoved)
        .containsExactly(null, false);
    assertThat(at(0.6).getThresholdCrossed()).isEqualTo("down");
  }
}
