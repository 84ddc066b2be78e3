package io.dicut.rows.internal.times;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeRangeTest {
  @ParameterizedTest
  @CsvSource({"2073600s, P24D", "86400000ms, P1D", "99999d, P99999D", "8639913600000ms, P99999D"})
  void aDurationMayHaveManyDigits(String text, Duration duration) {
    assertThat(TimeRange.parseDuration(text).toNanos()).isEqualTo(duration.toNanos());
  }

  @ParameterizedTest
  @ValueSource(strings = {"100000d", "8639913600001ms", "99999999999999999999999s"})
  void aLongerOneIsRefusedWithTheLimit(String text) {
    assertThatThrownBy(() -> TimeRange.parseDuration(text))
        .hasMessage("a duration of at most 99999d");
  }
}
