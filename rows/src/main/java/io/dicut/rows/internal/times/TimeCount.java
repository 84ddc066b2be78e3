package io.dicut.rows.internal.times;

import java.time.LocalDate;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The ways in which a number stands for a time, by their names in {@code --time-format}. */
enum TimeCount {
  DAYS(TimeUnit.DAYS.toNanos(1), "1970-01-01", true),
  SECONDS(1_000_000_000, "1970-01-01", false),
  MILLIS(1_000_000, "1970-01-01", false),
  MICROS(1000, "1970-01-01", false),
  NANOS(1, "1970-01-01", false),
  /** A spreadsheet's serial date, which is right from March 1900 on. */
  EXCEL(TimeUnit.DAYS.toNanos(1), "1899-12-30", true),
  /** The ticks of a .NET DateTime. */
  TICKS(100, "0001-01-01", true),
  /** Windows' FILETIME. */
  FILETIME(100, "1601-01-01", false);

  private static final long MILLI = 1_000_000;

  /** Whether it counts on a wall clock, and not in UTC. */
  final boolean local;

  private final long nanos;
  private final long origin;

  TimeCount(long nanos, String origin, boolean local) {
    this.nanos = nanos;
    this.origin = TimeUnit.DAYS.toMillis(LocalDate.parse(origin).toEpochDay());
    this.local = local;
  }

  static TimeCount of(TimeUnit unit) {
    return switch (unit) {
      case DAYS -> DAYS;
      case SECONDS -> SECONDS;
      case MILLISECONDS -> MILLIS;
      case MICROSECONDS -> MICROS;
      case NANOSECONDS -> NANOS;
      default -> throw new IllegalArgumentException("no schema counts in " + unit);
    };
  }

  /**
   * Guesses a number's unit from its size. Returns null if no unit gives a plausible time, as for
   * 20260301120000.
   */
  static @Nullable TimeCount fitting(long count) {
    if (count < TimeFormat.YEAR_2201 / 1000) {
      return SECONDS;
    }
    TimeCount unit =
        count < TimeFormat.YEAR_2201
            ? MILLIS
            : count < 1000 * TimeFormat.YEAR_2201 ? MICROS : NANOS;
    long time = unit.millis(count, 0);
    return time >= TimeFormat.YEAR_1980 && time < TimeFormat.YEAR_2201 ? unit : null;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the milliseconds since 1970, or {@link IsoTimes#NONE} if they would overflow. */
  long millis(long count, long billionths) {
    if (nanos < MILLI) {
      return origin + Math.floorDiv(count, MILLI / nanos);
    }
    long each = nanos / MILLI;
    // A spreadsheet writes 08:00 as .333333333, which must not fall before the hour.
    long rounding = this == EXCEL ? 500_000_000 : 0;
    return Math.abs((double) count * each) > 1e18
        ? IsoTimes.NONE
        : origin + count * each + (each * billionths + rounding) / 1_000_000_000;
  }
}
