package io.dicut.rows.internal.survey;

import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.LocalZone;
import io.dicut.rows.internal.times.TimeFormat;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Checks the sampled values of the time field. */
record TimeReview(Sample sample, List<String> values, String field, RowRules rules) {
  private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d?:\\d\\d:\\d\\d(\\.\\d+)?");
  private static final Pattern OFFSET = Pattern.compile("[-+](0\\d|1[0-4]):?(00|30|45)");
  private static final long DAY = Duration.ofDays(1).toMillis();

  /**
   * Finds numbers that are no counts since 1970, such as serial dates, 20260301 or block numbers.
   */
  Optional<Warning> misreadCounts() {
    TimeRange window = rules.window();
    boolean meansEarlyTimes =
        !window.isAll()
            && Stream.concat(window.start().stream(), window.end().stream())
                .allMatch(end -> end.toEpochMilli() < TimeFormat.YEAR_1980);
    List<String> counts = values.stream().filter(value -> !value.equals("0")).toList();
    if (meansEarlyTimes
        || rules.isGiven(RowRules.TIME_FORMAT)
        || !ValueKinds.mostly(counts, ValueKinds::isNumber)) {
      return Optional.empty();
    }
    Optional<String> likelier =
        TimeFormat.ofNumbers().stream()
            .filter(
                name -> {
                  TimeFormat format = TimeFormat.parse(name);
                  return ValueKinds.mostly(
                      counts,
                      value -> UnusedFields.RECENT.contains(format.tryRead(value).orElse(0)));
                })
            .findFirst();
    if (likelier.isEmpty()
        && !ValueKinds.mostly(
            counts,
            value ->
                TimeFormat.AUTO.tryRead(value).orElse(Long.MAX_VALUE) < TimeFormat.YEAR_1980)) {
      return Optional.empty();
    }
    String first = counts.get(0);
    OptionalLong read = TimeFormat.AUTO.tryRead(first);
    String cause =
        "the numbers in "
            + Text.quote(field)
            + (read.isEmpty()
                ? " are no counts since 1970"
                : " are read as counts since 1970, so "
                    + first
                    + " is "
                    + Instant.ofEpochMilli(read.getAsLong()))
            + likelier
                .map(
                    name ->
                        "; if it is "
                            + Instant.ofEpochMilli(TimeFormat.parse(name).tryRead(first).orElse(0))
                            + ", give --time-format "
                            + name)
                .orElse(
                    "; name a field that holds times, or say what these count with --time-format");
    return Optional.of(
        read.isEmpty() ? Warning.refusal(cause) : WarningCode.EARLY_TIMES.warning(cause));
  }

  /** Finds the zero that programs write for no time, where the window does not leave it out. */
  Optional<Warning> placeholder() {
    long[] times =
        values.stream().mapToLong(value -> rules.timeFormat().tryRead(value).orElse(DAY)).toArray();
    if (2 * LongStream.of(times).filter(time -> time >= TimeFormat.YEAR_1980).count()
        < times.length) {
      return Optional.empty();
    }
    return IntStream.range(0, times.length)
        .filter(at -> rules.window().contains(times[at]) && isPlaceholder(times[at]))
        .mapToObj(values::get)
        .findFirst()
        .map(
            value ->
                WarningCode.EARLY_TIMES.warning(
                    "the time "
                        + Text.quote(value)
                        + " looks like a mark for no time, but is read as one; leave its rows out with --where "
                        + Text.shellWord(field + "!=" + value)));
  }

  /** Finds a time of day or an offset in a field of its own, which would complete the times. */
  Optional<Warning> splitTimes() {
    TimeRange window = rules.window();
    boolean wholeDays =
        !window.isAll()
            && Stream.concat(window.start().stream(), window.end().stream())
                .allMatch(end -> end.toEpochMilli() % DAY == 0);
    boolean dates =
        ValueKinds.mostly(values, value -> TimeFormat.isDate(value) && !value.contains(":"));
    // Only a time without an offset reads differently in another zone.
    TimeFormat elsewhere = rules.timeFormat().in(LocalZone.parse("+01:23"));
    boolean local =
        !rules.isGiven(RowRules.TIME_ZONE)
            && ValueKinds.mostly(
                values,
                value -> !elsewhere.tryRead(value).equals(rules.timeFormat().tryRead(value)));
    for (int column = 0; column < sample.width() && (dates || local); column++) {
      List<String> held = sample.values(column);
      boolean clock =
          dates && !wholeDays && ValueKinds.mostly(held, TIME_OF_DAY.asMatchPredicate());
      if (clock
          || (local
              && !dates
              && ValueKinds.mostly(held, OFFSET.asMatchPredicate())
              && held.stream().anyMatch(offset -> !offset.matches("[-+0:]+")))) {
        String template =
            (field.contains("{") ? field : "{" + field + "}")
                + (clock ? " {" : "{")
                + sample.reference(column)
                + "}";
        return Optional.of(
            WarningCode.WRONG_CLOCK.warning(
                "the times in "
                    + Text.quote(field)
                    + " have no "
                    + (clock ? "time of day" : "offset")
                    + "; if "
                    + sample.label(column)
                    + " holds it, give "
                    + sample.origin().flag(RowRules.TIME)
                    + " "
                    + Text.shellWord(template)));
      }
    }
    return Optional.empty();
  }

  /** Tells whether a time is within a day of 1970's start, or from before 1901. */
  private static boolean isPlaceholder(long time) {
    return Math.abs(time) < DAY || time < -69 * 365 * DAY;
  }
}
