package io.dicut.topology.internal.result;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunAlertsTest {
  @ParameterizedTest
  @CsvSource({"0.549, false,", "0.551, true, up", "0.451, false,", "0.449, true,"})
  void onlyAChangePastBothRunsErrorsIsMovement(double now, boolean moved, String crossed) {
    RunResult result = result(now, 0.03);

    RunAlerts.flag(result, List.of(result(0.5, 0.04)), Optional.of(0.55));

    assertThat(result.getMoved()).isEqualTo(moved);
    assertThat(result.getThresholdCrossed()).isEqualTo(crossed);
  }

  @ParameterizedTest
  @CsvSource({
    "seed, true",
    "threshold, true",
    "ignore-warning, true",
    "algorithm, false",
    "budget, false",
    "topic, false"
  })
  void runsThatMeasureDifferentlyAreNotCompared(String setting, boolean comparable) {
    RunResult first = result(0.5, 0);
    RunResult second = result(0.5, 0);
    first.setSettings(Map.of(setting, "1"));
    second.setSettings(Map.of(setting, "2"));

    assertThat(RunAlerts.areComparable(first, second)).isEqualTo(comparable);
  }

  @ParameterizedTest
  @CsvSource({"0.55, above", "0.60, unsure", "0.69, unsure", "0.71, below"})
  void aSideIsSureOnlyWhereTheWholeIntervalIs(double threshold, String side) {
    RunResult result = result(0.6, 0.02);
    RunAlerts.flag(result, List.of(), Optional.of(threshold));
    assertThat(result.getThresholdSide()).isEqualTo(side);
  }

  @ParameterizedTest
  @CsvSource({"0.44, false", "0.52, true", "0.27, true"})
  void betweenRegimesOnlyBoundsThatPartAreMovement(double now, boolean moved) {
    RunResult result = result(now, 0);
    result.setRegime("whole");
    RunAlerts.flag(result, List.of(result(0.39, 0.005)), Optional.empty());
    assertThat(result.getMoved()).isEqualTo(moved);
  }

  @ParameterizedTest
  @CsvSource({"10, 0.46, false", "11, 0.46, true", "10, 0.51, true"})
  void onTheSameRecordsOnlyBoundsThatPartAreMovement(long end, double now, boolean moved) {
    RunResult previous = result(0.4, 0);
    previous.setOffsets(List.of(new OffsetRange(0, 0L, 10L, null)));
    RunResult result = result(now, 0);
    result.setOffsets(List.of(new OffsetRange(0, 0L, end, null)));
    RunAlerts.flag(result, List.of(previous), Optional.empty());
    assertThat(result.getMoved()).isEqualTo(moved);
  }

  @Test
  void anEmptyGraphRaisesNothingAndIsNoBaseline() {
    RunResult empty = result(0, 0);
    empty.setEdges(0L);
    RunResult later = result(0.6, 0);
    RunAlerts.flag(empty, List.of(result(0.6, 0)), Optional.of(0.5));
    RunAlerts.flag(later, List.of(result(0.6, 0), empty), Optional.of(0.5));
    assertThat(List.of(empty, later))
        .noneMatch(result -> result.getMoved() || result.getThresholdCrossed() != null);
    assertThat(empty.getThresholdSide()).isNull();
    assertThat(later.getPreviousEstimate()).isEqualTo(0.6);
  }

  private static RunResult result(double estimate, double error) {
    RunResult result = new RunResult();
    result.setStatus(Results.COMPLETED);
    result.setSettings(Map.of());
    result.setEdges(10L);
    result.setOffsets(List.of());
    result.setRegime("sparse");
    result.setLower(estimate - error);
    result.setUpper(estimate + 0.1);
    result.setEstimate(estimate);
    result.setSamplingError(error);
    return result;
  }
}
