package io.dicut.rows.internal.times;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeFormatTest {
  private static final long LAST_OF_2200 = TimeFormat.YEAR_2201 - 1;

  private static long read(String format, String text) {
    return (format == null ? TimeFormat.AUTO : TimeFormat.parse(format))
        .read(FieldTree.holding(text));
  }

  @Property(seed = "18", tries = 2000)
  void everyFormOfAnInstantReadsAsJavaWroteIt(
      @ForAll @LongRange(min = TimeFormat.YEAR_1980, max = LAST_OF_2200) long millis,
      @ForAll @IntRange(min = -48, max = 56) int quarterHours) {
    Instant instant = Instant.ofEpochMilli(millis).plusNanos(987_654);
    ZonedDateTime local = instant.atZone(ZoneOffset.ofTotalSeconds(900 * quarterHours));
    for (String pattern :
        List.of(
            "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSXXX",
            "uuuu-MM-dd HH:mm:ss,SSSX",
            "uuuu-MM-dd HH:mm:ss.SSSSSS Z",
            "uuuu/M/d h:mm:ss.SSS a XXX",
            "EEE, d MMM uuuu HH:mm:ss.SSS Z",
            "uuuuMMdd'T'HHmmss.SSSXX")) {
      assertThat(read(null, DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(local)))
          .as(pattern)
          .isEqualTo(millis);
    }
    for (String count :
        List.of(
            "" + millis,
            millis + "987",
            millis + "987654",
            BigDecimal.valueOf(millis, 3).toString())) {
      assertThat(read(null, count)).as(count).isEqualTo(millis);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                       | 2026-03-01                    | 2026-03-01T00:00:00Z
                       | 2026-03-01 12:30              | 2026-03-01T12:30:00Z
                       | 2026-03-01 12:30:05 UTC       | 2026-03-01T12:30:05Z
                       | 2026-03-01T12:30+01:00[Europe/Paris] | 2026-03-01T11:30:00Z
                       | 1969-12-31T23:59:59Z          | 1969-12-31T23:59:59Z
                       | 3600                          | 1970-01-01T01:00:00Z
                       | 1.7e9                         | 2023-11-14T22:13:20Z
                       | 25/03/2026                    | 2026-03-25T00:00:00Z
                       | 3/25/2026 12:05 AM            | 2026-03-25T00:05:00Z
                       | 04.04.2026                    | 2026-04-04T00:00:00Z
                       | March 4, 2026                 | 2026-03-04T00:00:00Z
      day-first        | 03/04/2026                    | 2026-04-03T00:00:00Z
      month-first      | 03/04/2026                    | 2026-03-04T00:00:00Z
      dd/MM/yy HH:mm   | 03/04/26 17:00                | 2026-04-03T17:00:00Z
      yyyyMMdd         | 20260301                      | 2026-03-01T00:00:00Z
      days             | 20513.5                       | 2026-03-01T12:00:00Z
                       | 2026-03-01Z                   | 2026-03-01T00:00:00Z
                           | 2026-03-01+01:00              | 2026-02-28T23:00:00Z
                           | 2026-03-01 12:00 CET          | 2026-03-01T11:00:00Z
                           | Sun Mar  1 12:00:00 UTC 2026  | 2026-03-01T12:00:00Z
                           | /Date(1772366400000-0500)/    | 2026-03-01T12:00:00Z
                           | 2026-03-01 09:00:00.5 -0300 -03 m=+7.25 | 2026-03-01T12:00:00.500Z
                           | Sun Mar 01 2026 13:00:00 GMT+0100 (Central European Standard Time) | 2026-03-01T12:00:00Z
          excel            | 46082.333333333               | 2026-03-01T08:00:00Z
          ticks            | 639079632000000000            | 2026-03-01T12:00:00Z
          filetime         | 134168400000000000            | 2026-03-01T12:00:00Z
          millis           | 1500                          | 1970-01-01T00:00:01.500Z
      """)
  void aTimeIsRead(String format, String text, Instant time) {
    assertThat(read(format, text)).isEqualTo(time.toEpochMilli());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "03/04/2026",
        "03/04/26",
        "2026-02-30",
        "2026-03-01T25:00",
        "2026-03-01-17",
        "20260301120000",
        "99999999999999999999",
        "soon"
      })
  void whatIsNoTimeOrCouldBeTwoIsNamed(String text) {
    assertThatThrownBy(() -> read(null, text))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContainingAll(text, "--time-format");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dd/mm/yyyy", "yyyy-MM-dd hh:mm", "YYYY-MM-dd", "fortnights"})
  void aPatternThatWouldLoseAPartOfTheTimeIsRefused(String pattern) {
    assertThatThrownBy(() -> TimeFormat.parse(pattern)).hasMessageContaining("a pattern such as");
  }

  @Test
  void otherRowsSettleTheOrderOnlyIfTheyAgree() {
    assertThat(TimeFormat.settledBy(List.of("03/04/2026", "13/04/2026"))).contains("day-first");
    assertThat(TimeFormat.settledBy(List.of("03/04/2026", "04/13/2026"))).contains("month-first");
    assertThat(TimeFormat.settledBy(List.of("03/04/2026", "2026-04-13"))).isEmpty();
    assertThat(TimeFormat.settledBy(List.of("13/04/2026", "04/13/2026"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Asia/Tokyo       |                | 2026-03-01 09:00             | 2026-03-01T00:00:00Z
          Asia/Tokyo       |                | 2026-03-01                   | 2026-02-28T15:00:00Z
          Asia/Tokyo       |                | 2026-03-01T09:00Z            | 2026-03-01T09:00:00Z
          Asia/Tokyo       |                | 1772366400                   | 2026-03-01T12:00:00Z
          Asia/Tokyo       | excel          | 46082.375                    | 2026-03-01T00:00:00Z
          Asia/Tokyo       | yyyyMMddHH     | 2026030109                   | 2026-03-01T00:00:00Z
          Europe/Paris     |                | 2026-10-25 02:30             | 2026-10-25T00:30:00Z
          Europe/Paris     |                | 2026-10-25 02:30 CET         | 2026-10-25T01:30:00Z
          Europe/Paris     |                | 2026-03-29 02:30             | 2026-03-29T01:30:00Z
          Europe/Dublin    |                | Wed Jul 01 12:00:00 IST 2026 | 2026-07-01T11:00:00Z
          Europe/London    | d.M.uuuu H z   | 1.7.2026 12 BST              | 2026-07-01T11:00:00Z
          America/Chicago  | d.M.uuuu H z   | 1.1.2026 12 CST              | 2026-01-01T18:00:00Z
          Asia/Taipei      | d.M.uuuu H z   | 1.1.2026 12 CST              | 2026-01-01T04:00:00Z
          """)
  void aZoneAppliesWhereATimeHasNoOffset(String zone, String format, String text, Instant time) {
    assertThat(
            (format == null ? TimeFormat.AUTO : TimeFormat.parse(format))
                .in(LocalZone.parse(zone))
                .tryRead(text))
        .hasValue(time.toEpochMilli());
  }

  @ParameterizedTest
  @ValueSource(strings = {"IST", "BST", "CST"})
  void anAmbiguousAbbreviationAsksForTheZone(String name) {
    assertThatThrownBy(() -> read("d.M.uuuu H z", "1.7.2026 12 " + name))
        .hasMessageContainingAll(name, "--time-zone");
    assertThatThrownBy(() -> read(null, "2026-07-01 12:00 " + name))
        .hasMessageContainingAll(name, "--time-zone");
  }

  @Test
  void aZoneAppliesOnlyToTheTypesThatCountOnAWallClock() {
    TimeFormat format = TimeFormat.AUTO.in(LocalZone.parse("+02:00"));
    Field field = FieldTree.holding("7200000");
    field.countsTimeIn(TimeUnit.MILLISECONDS, true);
    assertThat(format.read(field)).isZero();
    field.countsTimeIn(TimeUnit.MILLISECONDS, false);
    assertThat(format.read(field)).isEqualTo(7_200_000);
  }
}
