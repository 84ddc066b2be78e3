package io.dicut.rows.internal.times;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The times that count, in milliseconds since 1970: from {@code since}, and before {@code until}.
 */
public record TimeRange(long since, long until) {
  public static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

  private static final Pattern DURATION = Pattern.compile("(\\d+)(ms|s|m|h|d)");

  // This still fits a long as nanoseconds, and as milliseconds it can be added to any date.
  private static final Duration LONGEST = Duration.ofDays(99_999);

  /**
   * Returns the range that {@code --window}, {@code --since} and {@code --until} give together. A
   * window with no end given ends just after {@code now}.
   *
   * @throws IllegalArgumentException with a whole message, if they conflict
   */
  public static TimeRange of(
      Optional<Duration> length, Optional<Instant> since, Optional<Instant> until, Instant now) {
    if (length.isPresent() && since.isPresent()) {
      throw new IllegalArgumentException(
          "--window and --since both say where the window starts; leave out one");
    }
    long end =
        until
            .map(Instant::toEpochMilli)
            .orElse(length.isPresent() ? now.toEpochMilli() + 1 : ALL.until);
    long start =
        length
            .map(span -> end - span.toMillis())
            .or(() -> since.map(Instant::toEpochMilli))
            .orElse(ALL.since);
    if (start >= end) {
      throw new IllegalArgumentException("--since must be before --until");
    }
    return new TimeRange(start, end);
  }

  /** Reads a flag's duration, or throws {@link IllegalArgumentException} with what was expected. */
  public static Duration parseDuration(String text) {
    Matcher match = DURATION.matcher(text);
    BigInteger amount = match.matches() ? new BigInteger(match.group(1)) : BigInteger.ZERO;
    if (amount.signum() == 0) {
      throw new IllegalArgumentException("a duration such as 500ms, 30s, 10m, 2h or 1d");
    }
    Duration unit =
        switch (match.group(2)) {
          case "ms" -> Duration.ofMillis(1);
          case "s" -> Duration.ofSeconds(1);
          case "m" -> Duration.ofMinutes(1);
          case "h" -> Duration.ofHours(1);
          default -> Duration.ofDays(1);
        };
    if (amount.compareTo(BigInteger.valueOf(LONGEST.dividedBy(unit))) > 0) {
      throw new IllegalArgumentException("a duration of at most " + LONGEST.toDays() + "d");
    }
    return unit.multipliedBy(amount.longValue());
  }

  /** Reads a flag's time, or throws {@link IllegalArgumentException} with what was expected. */
  public static Instant parseInstant(String text) {
    // A short number is refused, because 2026 or 20260301 is not meant as seconds.
    OptionalLong time = TimeFormat.AUTO.tryRead(text);
    if (time.isEmpty() || text.matches("[-\\d.]{1,8}")) {
      throw new IllegalArgumentException("a time such as 2026-03-01 or 2026-03-01T12:00:00+01:00");
    }
    if (time.getAsLong() < 0) {
      throw new IllegalArgumentException("a time from 1970 to 9999");
    }
    return Instant.ofEpochMilli(time.getAsLong());
  }

  public boolean contains(long time) {
    return time >= since && time < until;
  }

  public boolean isAll() {
    return since == ALL.since && until == ALL.until;
  }

  public Optional<Instant> start() {
    return since == ALL.since ? Optional.empty() : Optional.of(Instant.ofEpochMilli(since));
  }

  public Optional<Instant> end() {
    return until == ALL.until ? Optional.empty() : Optional.of(Instant.ofEpochMilli(until));
  }
}
