package io.dicut.engine.internal.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowClockTest {
  private static final long HOUR = 3_600_000;
  private static final long WALL = 480_000 * HOUR;

  /** Times are in hours from the wall clock, and the window is one. */
  @ParameterizedTest
  @CsvSource({
    "an ordinary stream, -3 -2 -1 0, 0",
    "a late row, -1 -50, -1",
    "a quiet night in a history, -9000 -8980, -8980",
    "one row from tomorrow, 0 24 0, 0",
    "one row from years later in a history, -90000 -100 -90000, -90000",
    "a first row from the next century, 900000 -2, -2",
    "absurd rows among good ones, 0 24 0 24 0 24 0, 0",
    "a long pause that three rows confirm, -90000 -102 -101 -100, -100",
    "a producer whose year is wrong, 0 9000 9000 9000 9000, 0"
  })
  void itFollowsTheRowsButNoAbsurdOne(String stream, String hours, long expected) {
    RowClock clock = new RowClock(HOUR);
    Stream.of(hours.split(" "))
        .forEach(hour -> clock.see(WALL + Long.parseLong(hour) * HOUR, WALL));
    assertThat((clock.time() - WALL) / HOUR).as(stream).isEqualTo(expected);
  }
}
