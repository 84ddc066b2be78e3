package io.dicut.rows.internal.times;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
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
      "(?:(?:T|,? +|:)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?:\\h?(?<half>[AP]M))?)?";
  // After an offset, Go and JavaScript add the zone's name, and Go a reading of its monotonic
  // clock.
  private static final String ZONE =
      " ?(?:(?<zone>Z|UTC|GMT|(?:UTC|GMT)?[-+]\\d\\d(?::?\\d\\d)?)(?: \\(.*\\)| (?![AP]M)[a-z]{2,5}| [-+]\\d+)?|(?<=\\d |M )(?<short>(?-i:[A-Z]{3,5})))?"
          + "(?:\\[(?<region>[\\w/+-]+)])?(?: m=[-+][\\d.]+)?";
  private static final Pattern TIME =
      Pattern.compile(
          "(?:[a-z]{3},? )?(?<first>\\d{4}|\\d\\d?|[a-z]{3,9})[-/. ](?<middle>\\d\\d?|[a-z]{3,9}),?[-/. ](?<last>\\d{4}|\\d\\d?)"
              + CLOCK
              + ZONE,
          Pattern.CASE_INSENSITIVE);
  private static final Pattern BASIC =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d.*)");
  // As C's ctime, date(1) and java.util.Date write it.
  private static final Pattern YEAR_LAST =
      Pattern.compile("^\\w{3} (\\w{3}) +(\\d\\d?) (\\d\\d:.*) (\\d{4})$");
  // The count is in UTC, whatever offset follows it.
  private static final Pattern MICROSOFT =
      Pattern.compile("\\\\?/Date\\((-?\\d{1,15})(?:[-+]\\d{4})?\\)\\\\?/");

  /** Which of the first two numbers of a date is the day. */
  enum Order {
    UNKNOWN,
    DAY_FIRST,
    MONTH_FIRST
  }

  private WrittenTimes() {}

  /** Tells whether text is a date in the given order, whatever its zone. */
  static boolean fits(String text, Order order) {
    try {
      return read(text, order, LocalZone.NONE) != IsoTimes.NONE;
    } catch (BadRecordException ambiguousZone) {
      return true;
    }
  }

  /**
   * Returns the milliseconds since 1970, or {@link IsoTimes#NONE}.
   *
   * @throws BadRecordException if the order or the zone is unknown, and matters
   */
  static long read(String text, Order order, LocalZone local) {
    if (order == Order.UNKNOWN) {
      long dayFirst = read(text, Order.DAY_FIRST, local);
      long monthFirst = read(text, Order.MONTH_FIRST, local);
      if (dayFirst != monthFirst && dayFirst != IsoTimes.NONE && monthFirst != IsoTimes.NONE) {
        throw BadRecordException.ofLayout(
            "the time "
                + Text.quote(text)
                + " may start with the day or the month (say which with --time-format day-first or month-first)");
      }
      return Math.max(dayFirst, monthFirst);
    }
    Matcher count = MICROSOFT.matcher(text);
    if (count.matches()) {
      return Long.parseLong(count.group(1));
    }
    String dateFirst = YEAR_LAST.matcher(text).replaceFirst("$1 $2 $4 $3");
    Matcher time = TIME.matcher(BASIC.matcher(dateFirst).replaceFirst("$1-$2-$3T$4:$5:$6"));
    try {
      return time.matches() ? instant(time, order, local, text) : IsoTimes.NONE;
    } catch (DateTimeException | NumberFormatException e) {
      return IsoTimes.NONE;
    }
  }

  private static long instant(Matcher time, Order order, LocalZone local, String text) {
    LocalDateTime wallClock = date(time, order).atTime(clock(time));
    String offset = time.group("zone");
    String zone = offset != null ? offset.toUpperCase(Locale.ROOT) : time.group("region");
    // After a bare date, -17 is more likely an hour than an offset.
    if (time.group("hour") == null
        && (time.group("short") != null || (offset != null && offset.matches("[-+]\\d+")))) {
      return IsoTimes.NONE;
    }
    if (zone != null) {
      return wallClock.atZone(ZoneId.of(zone)).toInstant().toEpochMilli();
    }
    return time.group("short") == null
        ? local.instant(wallClock)
        : local.instant(wallClock, time.group("short"), text);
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

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static boolean isWord(String text) {
    return text.charAt(0) > '9';
  }
}
