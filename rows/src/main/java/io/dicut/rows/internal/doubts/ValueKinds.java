package io.dicut.rows.internal.doubts;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Classifies sampled text as a number, an amount or a time. */
public final class ValueKinds {
  private static final int LONGEST_TIME = 40;

  /** Holds the pattern, so that it is compiled only when a value looks like a time. */
  private static final class Times {
    static final Pattern TIME =
        Pattern.compile(
            "(\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/]\\d\\d?[-/]\\d\\d(\\d\\d)?|\\d\\d?\\.\\d\\d?\\.\\d{4}|\\d\\d?[- ][A-Za-z]{3}[- ]\\d{2,4})([T ]\\d\\d?:\\d\\d.*)?|\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?");
  }

  private ValueKinds() {}

  /** Tells whether text has only digits, points and a leading minus. An IPv4 address passes too. */
  public static boolean isNumber(String value) {
    boolean digit = false;
    for (int at = 0; at < value.length(); at++) {
      char next = value.charAt(at);
      if (next >= '0' && next <= '9') {
        digit = true;
      } else if (next != '.' && (at > 0 || next != '-')) {
        return false;
      }
    }
    return digit;
  }

  public static boolean isWhole(String value) {
    return isNumber(value) && value.indexOf('.') < 0;
  }

  /** Tells whether text is a number with a decimal mark or a currency sign. */
  static boolean isFractionOrPrice(String value) {
    boolean signed =
        !value.isEmpty() && Character.getType(value.charAt(0)) == Character.CURRENCY_SYMBOL;
    String digits = signed ? value.substring(1) : value;
    return isNumber(digits.replace(",", ""))
        && (signed || !isWhole(digits))
        && digits.indexOf('.') == digits.lastIndexOf('.');
  }

  /** Tells whether text is a date, a time of day, or both. */
  public static boolean isTime(String value) {
    return value.length() > 3
        && value.length() <= LONGEST_TIME
        && Character.isDigit(value.charAt(0))
        && !isWhole(value)
        && Times.TIME.matcher(value).matches();
  }

  /**
   * Tells whether text could be a recent time in seconds, milliseconds or microseconds since 1970.
   * An id may look the same.
   */
  static boolean mayBeEpoch(String value) {
    return value.startsWith("1")
        && value.length() >= 10
        && value.length() % 3 == 1
        && isWhole(value);
  }

  /** Tells whether something holds of nine values in ten, judging by the first few hundred. */
  public static boolean mostly(List<String> values, Predicate<String> holds) {
    int checked = Math.min(values.size(), 200);
    int failures = 0;
    for (int at = 0; at < checked && 10 * failures <= checked; at++) {
      failures += holds.test(values.get(at)) ? 0 : 1;
    }
    return checked > 0 && 10 * failures <= checked;
  }
}
