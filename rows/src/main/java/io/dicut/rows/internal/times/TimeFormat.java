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
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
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
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the values of a time field are read, as {@code --time-format} says. Immutable. */
public final class TimeFormat {
  /** Detects the format of each value separately. */
  public static final TimeFormat AUTO = new TimeFormat(Order.UNKNOWN, null);

  /**
   * The start of 1980, in milliseconds. For times from then to 2200, the size of a number shows its
   * unit.
   */
  public static final long YEAR_1980 = 315_532_800_000L;

  /** The end of 2200, in milliseconds. */
  public static final long YEAR_2201 = 7_289_654_400_000L;

  private static final long YEAR_10000 = 253_402_300_800_000L;
  private static final int LONGEST = 100;
  private static final String DAY_FIRST = "day-first";
  private static final String MONTH_FIRST = "month-first";
  private static final Pattern WORD = Pattern.compile("(?<![A-Za-z/])[A-Z]{3,5}(?![A-Za-z/+-])");
  private static final List<String> COMPACT_DATES =
      List.of("yyyyMMdd", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss", "yyyyMMddHHmmssSSS");

  private final Order order;
  private final @Nullable TimeCount unit;
  private final @Nullable DateTimeFormatter pattern;
  private final boolean namesZone;
  private final LocalZone zone;

  private TimeFormat(
      Order order,
      @Nullable TimeCount unit,
      @Nullable DateTimeFormatter pattern,
      boolean namesZone,
      LocalZone zone) {
    this.order = order;
    this.unit = unit;
    this.pattern = pattern;
    this.namesZone = namesZone;
    this.zone = zone;
  }

  private TimeFormat(Order order, @Nullable TimeCount unit) {
    this(order, unit, null, false, LocalZone.NONE);
  }

  /** Returns this format with a zone for the times that have no offset. */
  public TimeFormat in(LocalZone local) {
    return new TimeFormat(order, unit, pattern, namesZone, local);
  }

  /** Reads the flag's value, or throws {@link IllegalArgumentException} with what was expected. */
  public static TimeFormat parse(String text) {
    if (text.equals(DAY_FIRST) || text.equals(MONTH_FIRST)) {
      return new TimeFormat(text.equals(DAY_FIRST) ? Order.DAY_FIRST : Order.MONTH_FIRST, null);
    }
    for (TimeCount count : TimeCount.values()) {
      if (count.label().equals(text)) {
        return new TimeFormat(Order.UNKNOWN, count);
      }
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
      boolean namesZone = text.replaceAll("'[^']*'", "").matches(".*[zv].*");
      TimeFormat format = new TimeFormat(Order.UNKNOWN, null, pattern, namesZone, LocalZone.NONE);
      long read =
          format.byPattern(pattern, pattern.format(example)) - example.toInstant().toEpochMilli();
      if (read == 0 || (read == -Duration.ofHours(17).toMillis() && !text.matches(".*[hKm].*"))) {
        return format;
      }
    } catch (IllegalArgumentException | DateTimeException e) {
      // Reported below, with what is expected.
    }
    throw new IllegalArgumentException(
        "day-first, month-first, days, seconds, millis, micros, nanos, excel, ticks, filetime, or a pattern such as dd/MM/yyyy HH:mm");
  }

  /**
   * Returns day-first or month-first if dates such as 25/03/2026 show the order, and none
   * contradicts it.
   */
  public static Optional<String> settledBy(List<String> values) {
    Set<String> orders = new HashSet<>();
    for (String value : values) {
      byte[] text = value.getBytes(UTF_8);
      if (text.length <= LONGEST
          && IsoTimes.read(text, 0, text.length, LocalZone.NONE) == IsoTimes.NONE) {
        boolean dayFirst = WrittenTimes.fits(value, Order.DAY_FIRST);
        if (dayFirst != WrittenTimes.fits(value, Order.MONTH_FIRST)) {
          orders.add(dayFirst ? DAY_FIRST : MONTH_FIRST);
        }
      }
    }
    return orders.size() == 1 ? orders.stream().findFirst() : Optional.empty();
  }

  /** Returns the formats of numbers whose size does not give their meaning away. */
  public static List<String> ofNumbers() {
    return Stream.concat(
            COMPACT_DATES.stream(),
            Stream.of(TimeCount.TICKS, TimeCount.FILETIME, TimeCount.EXCEL, TimeCount.DAYS)
                .map(TimeCount::label))
        .toList();
  }

  /** Tells whether text is a date, with or without a time of day. A count is not. */
  public static boolean isDate(String value) {
    byte[] text = value.getBytes(UTF_8);
    return value.length() >= "1/1/2026".length()
        && value.length() <= LONGEST
        && (IsoTimes.read(text, 0, text.length, LocalZone.NONE) != IsoTimes.NONE
            || WrittenTimes.fits(value, Order.DAY_FIRST)
            || WrittenTimes.fits(value, Order.MONTH_FIRST));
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
      time = ofCount(field.wholeNumber(), 0, field);
    } else if (field.length() > LONGEST) {
      time = IsoTimes.NONE;
    } else if (pattern != null && declared == null) {
      time = byPattern(pattern, field.text().strip());
    } else {
      time = IsoTimes.read(field.bytes(), field.offset(), field.offset() + field.length(), zone);
      time = time != IsoTimes.NONE ? time : ofOtherText(field);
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

  private long ofOtherText(Field field) {
    byte[] text = field.bytes();
    int end = field.offset() + field.length();
    int at = field.offset();
    long count = 0;
    for (; at < end && text[at] >= '0' && text[at] <= '9' && count < Long.MAX_VALUE / 10; at++) {
      count = 10 * count + text[at] - '0';
    }
    if (at == end && field.length() > 0) {
      return ofCount(count, 0, field);
    }
    String written = field.text().strip();
    if (!written.matches("-?\\d+(\\.\\d+)?([eE]\\+?\\d\\d?)?")) {
      return WrittenTimes.read(written, order, zone);
    }
    BigDecimal number = new BigDecimal(written);
    BigDecimal whole = number.setScale(0, RoundingMode.FLOOR);
    return whole.toBigInteger().bitLength() >= Long.SIZE
        ? IsoTimes.NONE
        : ofCount(whole.longValue(), number.subtract(whole).movePointRight(9).longValue(), field);
  }

  private long ofCount(long count, long billionths, Field field) {
    TimeUnit declared = field.timeUnit();
    TimeCount known =
        declared != null ? TimeCount.of(declared) : unit != null ? unit : TimeCount.fitting(count);
    if (known == null) {
      return IsoTimes.NONE;
    }
    long time = known.millis(count, billionths);
    return (declared != null ? field.isLocalTime() : known.local) ? zone.instant(time) : time;
  }

  private long byPattern(DateTimeFormatter pattern, String text) {
    // Java would take any one of an abbreviation's meanings, so it is shown UTC in its place.
    Optional<MatchResult> abbreviation =
        namesZone
            ? WORD.matcher(text)
                .results()
                .filter(word -> LocalZone.isAbbreviation(word.group()))
                .findFirst()
            : Optional.empty();
    try {
      TemporalAccessor parts =
          pattern.parse(
              abbreviation
                  .map(word -> text.substring(0, word.start()) + "UTC" + text.substring(word.end()))
                  .orElse(text));
      LocalDateTime time =
          LocalDate.from(parts)
              .atTime(
                  Objects.requireNonNullElse(
                      parts.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT));
      ZoneId own = parts.query(TemporalQueries.offset());
      if (own == null && abbreviation.isPresent()) {
        return zone.instant(time, abbreviation.get().group(), text);
      }
      own = own != null ? own : parts.query(TemporalQueries.zone());
      return own == null ? zone.instant(time) : time.atZone(own).toInstant().toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      return IsoTimes.NONE;
    }
  }
}
