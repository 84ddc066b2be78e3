package io.dicut.rows.internal.times;

import java.time.Month;
import java.time.Year;

/** Reads the usual forms of ISO 8601 without allocating, since a pass may read one in every row. */
final class IsoTimes {
  /** Stands for text that is not of these forms. */
  static final long NONE = Long.MIN_VALUE;

  private static final int DATE = "2026-03-01".length();
  private static final int DAYS_FROM_YEAR_0 = 719_468;

  private IsoTimes() {}

  /** Returns the milliseconds since 1970, rounded down. */
  static long read(byte[] text, int from, int to, LocalZone zone) {
    if (to - from < DATE || text[from + 4] != '-' || text[from + 7] != '-') {
      return NONE;
    }
    int century = pair(text, from);
    int years = pair(text, from + 2);
    int month = pair(text, from + 5);
    int day = pair(text, from + 8);
    int year = 100 * century + years;
    if ((century | years) < 0
        || month < 1
        || month > 12
        || day < 1
        || (day > 28 && day > Month.of(month).length(Year.isLeap(year)))) {
      return NONE;
    }
    long midnight = 86_400_000L * epochDay(year, month, day);
    return to - from == DATE
        ? zone.instant(midnight)
        : clock(text, from + DATE, to, midnight, zone);
  }

  /** Reads the time of day and its offset, from the separator on. */
  private static long clock(byte[] text, int from, int to, long midnight, LocalZone zone) {
    if (to - from < 6 || (text[from] != 'T' && text[from] != ' ') || text[from + 3] != ':') {
      return NONE;
    }
    int hour = pair(text, from + 1);
    int minute = pair(text, from + 4);
    int at = from + 6;
    int second = 0;
    int millis = 0;
    if (to - at >= 3 && text[at] == ':') {
      second = pair(text, at + 1);
      at += 3;
      if (at < to && (text[at] == '.' || text[at] == ',')) {
        for (int scale = 100; ++at < to && text[at] >= '0' && text[at] <= '9'; scale /= 10) {
          millis += scale * (text[at] - '0');
        }
      }
    }
    int rest = at < to && text[at] == ' ' ? at + 1 : at;
    long offset = offset(text, rest, to);
    if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 60 || offset == NONE) {
      return NONE;
    }
    long time = midnight + 1000 * (3600L * hour + 60L * minute + second - offset) + millis;
    return rest == to ? zone.instant(time) : time;
  }

  /** Returns the seconds ahead of UTC. */
  private static long offset(byte[] text, int from, int to) {
    int length = to - from;
    if (length == 0 || (length == 1 && text[from] == 'Z')) {
      return 0;
    }
    if ((text[from] != '+' && text[from] != '-')
        || !(length == 3 || length == 5 || (length == 6 && text[from + 3] == ':'))) {
      return NONE;
    }
    int hours = pair(text, from + 1);
    int minutes = length == 3 ? 0 : pair(text, to - 2);
    return (hours | minutes) < 0 || hours > 18 || minutes > 59
        ? NONE
        : (text[from] == '-' ? -1 : 1) * (3600L * hours + 60L * minutes);
  }

  /** Returns the days since 1970. Years are counted from March, so that the leap day comes last. */
  private static long epochDay(int year, int month, int day) {
    int years = month > 2 ? year : year - 1;
    int months = month > 2 ? month - 3 : month + 9;
    return 365L * years
        + years / 4
        - years / 100
        + years / 400
        + (153 * months + 2) / 5
        + day
        - 1
        - DAYS_FROM_YEAR_0;
  }

  /** Returns the value of two digits, or -1. */
  private static int pair(byte[] text, int at) {
    int tens = text[at] - '0';
    int ones = text[at + 1] - '0';
    return tens < 0 || tens > 9 || ones < 0 || ones > 9 ? -1 : 10 * tens + ones;
  }
}
