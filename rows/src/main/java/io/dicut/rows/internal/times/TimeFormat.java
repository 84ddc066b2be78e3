package io.dicut.rows.internal.times;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.WrittenTimes.Order;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** How the values of a time field are read, as {@code --time-format} says. Immutable. */
public final class TimeFormat {
  /** Detects the format of each value separately. */
  public static final TimeFormat AUTO = new TimeFormat(Order.UNKNOWN, null, null);

  /**
   * The start of 1980, in milliseconds. For times from then to 2200, the size of a number shows its
   * unit.
   */
  public static final long YEAR_1980 = 315_532_800_000L;

  /** The end of 2200, in milliseconds. */
  public static final long YEAR_2201 = 7_289_654_400_000L;

  private static final long YEAR_10000 = 253_402_300_800_000L;
  private static final int LONGEST = 80;
  private static final String DAY_FIRST = "day-first";
  private static final String MONTH_FIRST = "month-first";
  private static final Map<String, TimeUnit> UNITS =
      Map.of(
          "days",
          TimeUnit.DAYS,
          "seconds",
          TimeUnit.SECONDS,
          "millis",
          TimeUnit.MILLISECONDS,
          "micros",
          TimeUnit.MICROSECONDS,
          "nanos",
          TimeUnit.NANOSECONDS);

  private final Order order;
  private final @Nullable TimeUnit unit;
  private final @Nullable DateTimeFormatter pattern;

  private TimeFormat(Order order, @Nullable TimeUnit unit, @Nullable DateTimeFormatter pattern) {
    this.order = order;
    this.unit = unit;
    this.pattern = pattern;
  }

  /** Reads the flag's value, or throws {@link IllegalArgumentException} with what was expected. */
  public static TimeFormat parse(String text) {
    if (text.equals(DAY_FIRST) || text.equals(MONTH_FIRST)) {
      return new TimeFormat(
          text.equals(DAY_FIRST) ? Order.DAY_FIRST : Order.MONTH_FIRST, null, null);
    }
    if (UNITS.containsKey(text)) {
      return new TimeFormat(Order.UNKNOWN, UNITS.get(text), null);
    }
    try {
      DateTimeFormatter pattern =
          new DateTimeFormatterBuilder()
              .parseCaseInsensitive()
              .appendPattern(text)
              .parseDefaulting(ChronoField.ERA, 1)
              .toFormatter(Locale.ENGLISH)
              .withResolverStyle(ResolverStyle.STRICT);
      // Tries the pattern on an example, to catch mistakes such as mm for the
      // month, or hh without AM or PM.
      ZonedDateTime example = ZonedDateTime.of(2026, 11, 23, 17, 0, 0, 0, ZoneId.of("UTC"));
      long read = byPattern(pattern, pattern.format(example)) - example.toInstant().toEpochMilli();
      if (read == 0 || (read == -Duration.ofHours(17).toMillis() && !text.matches(".*[hKm].*"))) {
        return new TimeFormat(Order.UNKNOWN, null, pattern);
      }
    } catch (IllegalArgumentException | DateTimeException e) {
      // Reported below, with what is expected.
    }
    throw new IllegalArgumentException(
        "day-first, month-first, days, seconds, millis, micros, nanos, or a pattern such as dd/MM/yyyy HH:mm");
  }

  /**
   * Returns day-first or month-first if dates such as 25/03/2026 show the order, and none
   * contradicts it.
   */
  public static Optional<String> settledBy(List<String> values) {
    Set<String> orders = new HashSet<>();
    for (String value : values) {
      byte[] text = value.getBytes(UTF_8);
      if (text.length <= LONGEST && IsoTimes.read(text, 0, text.length) == IsoTimes.NONE) {
        boolean dayFirst = WrittenTimes.read(value, Order.DAY_FIRST) != IsoTimes.NONE;
        if (dayFirst != (WrittenTimes.read(value, Order.MONTH_FIRST) != IsoTimes.NONE)) {
          orders.add(dayFirst ? DAY_FIRST : MONTH_FIRST);
        }
      }
    }
    return orders.size() == 1 ? orders.stream().findFirst() : Optional.empty();
  }

  /** Tells whether text is a date, with or without a time of day. A count is not. */
  public static boolean isDate(String value) {
    byte[] text = value.getBytes(UTF_8);
    return value.length() >= "1/1/2026".length()
        && value.length() <= LONGEST
        && (IsoTimes.read(text, 0, text.length) != IsoTimes.NONE || WrittenTimes.matches(value));
  }

  /** Reads a sampled value, if it is a time. */
  public OptionalLong tryRead(String value) {
    try {
      return OptionalLong.of(read(FieldTree.holding(value)));
    } catch (BadRecordException e) {
      return OptionalLong.empty();
    }
  }

  /** Returns the milliseconds since 1970, rounded down, or throws {@link BadRecordException}. */
  public long read(Field field) {
    Content content = field.content();
    if (content != Content.NAME && content != Content.FRACTION) {
      throw new BadRecordException(
          "the time (field "
              + Text.quote(field.path())
              + ") is "
              + (content.isContainer() ? "no timestamp" : content.description()));
    }
    TimeUnit declared = field.timeUnit();
    long time;
    if (field.isNumber() && content == Content.NAME && (pattern == null || declared != null)) {
      time = ofCount(field.wholeNumber(), 0, declared);
    } else if (field.length() > LONGEST) {
      time = IsoTimes.NONE;
    } else if (pattern != null && declared == null) {
      time = byPattern(pattern, field.text().strip());
    } else {
      time = IsoTimes.read(field.bytes(), field.offset(), field.offset() + field.length());
      time = time != IsoTimes.NONE ? time : ofOtherText(field, declared);
    }
    if (time <= -YEAR_10000 || time >= YEAR_10000) {
      throw new BadRecordException(
          "the time (field "
              + Text.quote(field.path())
              + ") "
              + (field.length() == 0
                  ? "is empty"
                  : "cannot be read from "
                      + Text.quote(field.text())
                      + " (--time-format gives its pattern or unit)"));
    }
    return time;
  }

  private long ofOtherText(Field field, @Nullable TimeUnit declared) {
    byte[] text = field.bytes();
    int end = field.offset() + field.length();
    int at = field.offset();
    long count = 0;
    for (; at < end && text[at] >= '0' && text[at] <= '9' && count < Long.MAX_VALUE / 10; at++) {
      count = 10 * count + text[at] - '0';
    }
    if (at == end && field.length() > 0) {
      return ofCount(count, 0, declared);
    }
    String written = field.text().strip();
    if (!written.matches("-?\\d+(\\.\\d+)?([eE]\\+?\\d\\d?)?")) {
      return WrittenTimes.read(written, order);
    }
    BigDecimal number = new BigDecimal(written);
    BigDecimal whole = number.setScale(0, RoundingMode.FLOOR);
    return whole.toBigInteger().bitLength() >= Long.SIZE
        ? IsoTimes.NONE
        : ofCount(
            whole.longValue(), number.subtract(whole).movePointRight(9).longValue(), declared);
  }

  private long ofCount(long count, long billionths, @Nullable TimeUnit declared) {
    TimeUnit known = declared != null ? declared : unit != null ? unit : unitOf(count);
    if (known == null) {
      return IsoTimes.NONE;
    }
    long each = known.toMillis(1);
    return each == 0
        ? Math.floorDiv(count, known.convert(1, TimeUnit.MILLISECONDS))
        : known.toMillis(count) + each * billionths / 1_000_000_000;
  }

  /**
   * Guesses a number's unit from its size. Returns null if no unit gives a plausible time, as for
   * 20260301120000.
   */
  private static @Nullable TimeUnit unitOf(long count) {
    if (count < YEAR_2201 / 1000) {
      return TimeUnit.SECONDS;
    }
    TimeUnit fitting =
        count < YEAR_2201
            ? TimeUnit.MILLISECONDS
            : count < 1000 * YEAR_2201 ? TimeUnit.MICROSECONDS : TimeUnit.NANOSECONDS;
    long time = fitting.toMillis(count);
    return time >= YEAR_1980 && time < YEAR_2201 ? fitting : null;
  }

  private static long byPattern(DateTimeFormatter pattern, String text) {
    try {
      TemporalAccessor parts = pattern.parse(text);
      return LocalDate.from(parts)
          .atTime(
              Objects.requireNonNullElse(
                  parts.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT))
          .atZone(Objects.requireNonNullElse(parts.query(TemporalQueries.zone()), ZoneOffset.UTC))
          .toInstant()
          .toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      return IsoTimes.NONE;
    }
  }
}
