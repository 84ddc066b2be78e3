package io.dicut.topology.internal.result;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MovementTest {
  @ParameterizedTest
  @CsvSource({"0.549, false,", "0.551, true, up", "0.451, false,", "0.449, true,"})
  void onlyAChangePastBothRunsErrorsIsMovement(double now, boolean moved, String crossed) {
    RunResult result = result(now, 0.03);

    Movement.flag(result, result(0.5, 0.04), Optional.of(0.55));

    assertThat(result.getMoved()).isEqualTo(moved);
    assertThat(result.getThresholdCrossed()).isEqualTo(crossed);
  }

  @ParameterizedTest
  @CsvSource({"seed, true", "threshold, true", "algorithm, false", "budget, false", "topic, false"})
  void runsThatMeasureDifferentlyAreNotCompared(String setting, boolean comparable) {
    RunResult first = result(0.5, 0);
    RunResult second = result(0.5, 0);
    first.setSettings(Map.of(setting, "1"));
    second.setSettings(Map.of(setting, "2"));

    assertThat(Movement.areComparable(first, second)).isEqualTo(comparable);
  }

  private static RunResult result(double estimate, double error) {
    RunResult result = new RunResult();
    result.setEstimate(estimate);
    result.setSamplingError(error);
    return result;
  }
}
