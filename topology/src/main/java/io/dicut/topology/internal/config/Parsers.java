package io.dicut.topology.internal.config;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads settings' values. A refusal's message says what was expected. */
final class Parsers {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,5})(ms|s|m|h|d)");
  private static final Pattern TOPIC = Pattern.compile("(?!\\.{1,2}$)[a-zA-Z0-9._-]+");

  private Parsers() {}

  static Function<String, Long> whole(long least, long most) {
    return text -> {
      try {
        long value = Long.parseLong(text.replace("_", ""));
        require(value >= least && value <= most, "");
        return value;
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("a whole number from " + least + " to " + most, e);
      }
    };
  }

  static Function<String, Integer> count(int least, int most) {
    return whole(least, most).andThen(Long::intValue);
  }

  static double fraction(String text) {
    try {
      double value = Double.parseDouble(text);
      require(value >= 0 && value <= 1, "");
      return value;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("a number from 0 to 1", e);
    }
  }

  static String seed(String text) {
    try {
      return text.equals(Catalog.RANDOM_SEED) ? text : Long.toString(Long.parseLong(text));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("a whole number or " + Catalog.RANDOM_SEED, e);
    }
  }

  static boolean bool(String text) {
    require(text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"), "true or false");
    return Boolean.parseBoolean(text);
  }

  static Duration duration(String text) {
    Matcher match = DURATION.matcher(text);
    require(
        match.matches() && Long.parseLong(match.group(1)) > 0,
        "a duration such as 500ms, 30s, 10m, 2h or 1d");
    long amount = Long.parseLong(match.group(1));
    return switch (match.group(2)) {
      case "ms" -> Duration.ofMillis(amount);
      case "s" -> Duration.ofSeconds(amount);
      case "m" -> Duration.ofMinutes(amount);
      case "h" -> Duration.ofHours(amount);
      default -> Duration.ofDays(amount);
    };
  }

  static Instant instant(String text) {
    try {
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.contains("T") ? text : text + "T00:00",
              ZonedDateTime::from,
              LocalDateTime::from);
      ZonedDateTime zoned =
          time instanceof LocalDateTime local ? local.atZone(ZoneOffset.UTC) : (ZonedDateTime) time;
      require(zoned.toEpochSecond() >= 0 && zoned.getYear() <= 9999, "a time from 1970 to 9999");
      return zoned.toInstant().truncatedTo(ChronoUnit.MILLIS);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "a time such as 2026-03-01 or 2026-03-01T12:00:00+01:00", e);
    }
  }

  /** Reads a duration, or {@code off} as zero. */
  static Duration period(String text) {
    return text.equals("off") ? Duration.ZERO : duration(text);
  }

  static Function<String, String> topicName(int longest) {
    return text -> {
      require(
          text.length() <= longest && TOPIC.matcher(text).matches(),
          "at most " + longest + " letters, digits, dots, dashes or underscores");
      return text;
    };
  }

  static String text(String text) {
    require(!text.isEmpty() && text.length() <= 4096, "from 1 to 4096 characters");
    return text;
  }

  static <E extends Enum<E>> Function<String, E> choice(E[] values) {
    List<String> labels = labels(values);
    return text -> {
      int index = labels.indexOf(text.toLowerCase(Locale.ROOT));
      require(index >= 0, "one of " + String.join(", ", labels));
      return values[index];
    };
  }

  static <E extends Enum<E>> List<String> labels(E[] values) {
    return Arrays.stream(values)
        .map(value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  private static void require(boolean holds, String expected) {
    if (!holds) {
      throw new IllegalArgumentException(expected);
    }
  }
}
