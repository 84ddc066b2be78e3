package io.dicut.rows.internal.times;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the times that people and spreadsheets write, such as {@code 3/4/2026 5:07 PM}. */
final class WrittenTimes {
  private static final String CLOCK =
      "(?:(?:T|,? +|:)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
          + "(?:\\h?(?<half>[AP]M))? ?(?<zone>Z|UTC|GMT|(?:UTC|GMT)?[-+]\\d\\d(?::?\\d\\d)?)?(?:\\[(?<region>[\\w/+-]+)])?)?";
  private static final Pattern TIME =
      Pattern.compile(
          "(?:[a-z]{3}, )?(?<first>\\d{4}|\\d\\d?|[a-z]{3,9})[-/. ](?<middle>\\d\\d?|[a-z]{3,9}),?[-/. ](?<last>\\d{4}|\\d\\d?)"
              + CLOCK,
          Pattern.CASE_INSENSITIVE);
  private static final Pattern BASIC =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d.*)");

  /** Which of the first two numbers of a date is the day. */
  enum Order {
    UNKNOWN,
    DAY_FIRST,
    MONTH_FIRST
  }

  private WrittenTimes() {}

  /** Tells whether text has the form of a date, whichever its order. */
  static boolean matches(String text) {
    return read(text, Order.DAY_FIRST) != IsoTimes.NONE
        || read(text, Order.MONTH_FIRST) != IsoTimes.NONE;
  }

  /**
   * Returns the milliseconds since 1970, or {@link IsoTimes#NONE}.
   *
   * @throws BadRecordException if the order is unknown, and matters
   */
  static long read(String text, Order order) {
    if (order == Order.UNKNOWN) {
      long dayFirst = read(text, Order.DAY_FIRST);
      long monthFirst = read(text, Order.MONTH_FIRST);
      if (dayFirst != monthFirst && dayFirst != IsoTimes.NONE && monthFirst != IsoTimes.NONE) {
        throw BadRecordException.ofLayout(
            "the time "
                + Text.quote(text)
                + " may start with the day or the month (say which with --time-format day-first or month-first)");
      }
      return Math.max(dayFirst, monthFirst);
    }
    Matcher time = TIME.matcher(BASIC.matcher(text).replaceFirst("$1-$2-$3T$4:$5:$6"));
    try {
      return time.matches()
          ? date(time, order).atTime(clock(time)).atZone(zone(time)).toInstant().toEpochMilli()
          : IsoTimes.NONE;
    } catch (DateTimeException | NumberFormatException e) {
      return IsoTimes.NONE;
    }
  }

  private static LocalDate date(Matcher time, Order order) {
    String first = time.group("first");
    String middle = time.group("middle");
    String last = time.group("last");
    if (first.length() == 4 && !isWord(first)) {
      return LocalDate.of(Integer.parseInt(first), month(middle), Integer.parseInt(last));
    }
    // With a two-digit year, any of the three numbers could be the year.
    if (last.length() != 4) {
      throw new DateTimeException("a short year");
    }
    boolean dayFirst = isWord(middle) || (!isWord(first) && order == Order.DAY_FIRST);
    return LocalDate.of(
        Integer.parseInt(last),
        month(dayFirst ? middle : first),
        Integer.parseInt(dayFirst ? first : middle));
  }

  private static Month month(String text) {
    return isWord(text)
        ? Stream.of(Month.values())
            .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
            .findFirst()
            .orElseThrow(() -> new DateTimeException("no month"))
        : Month.of(Integer.parseInt(text));
  }

  private static LocalTime clock(Matcher time) {
    int hour = number(time.group("hour"));
    String half = time.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    String nanos = Objects.requireNonNullElse(time.group("fraction"), "") + "000000000";
    return LocalTime.of(
        hour,
        number(time.group("minute")),
        number(time.group("second")),
        number(nanos.substring(0, 9)));
  }

  private static ZoneId zone(Matcher time) {
    String zone = time.group("zone");
    return ZoneId.of(
        zone != null
            ? zone.toUpperCase(Locale.ROOT)
            : Objects.requireNonNullElse(time.group("region"), "Z"));
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static boolean isWord(String text) {
    return text.charAt(0) > '9';
  }
}
