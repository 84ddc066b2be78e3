package io.dicut.rows.internal.amounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.text.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads weights. Whatever is no sound one is a {@link BadRecordException}. */
public final class Amounts {
  private static final double LEAST = 1e-100;
  private static final double MOST = 1e100;
  private static final int EXACT_DIGITS = 15;
  private static final int LONGEST = 200;
  private static final String UNIT = "(?:[A-Z]{0,3}\\p{Sc}|[A-Z]{3})";
  private static final Pattern MONEY =
      Pattern.compile(
          "\\+?("
              + UNIT
              + ")?\\h*\\+?([0-9.,][0-9.,'\\u2019\\h]*?)(?:\\h*("
              + UNIT
              + ")|([eE][-+]?\\d{1,3}))?");
  private static final Pattern NEGATIVE =
      Pattern.compile("[^0-9]*[-\\u2212(][^0-9]*[0-9].*|[0-9.,]+-");
  private static final Pattern HEXADECIMAL = Pattern.compile("0x[0-9a-fA-F]+");
  private static final String GROUPS =
      "(?:\\d*|[1-9]\\d{0,2}(?:%1$s\\d{3})+|[1-9]\\d?(?:%1$s\\d{2})+%1$s\\d{3})";
  private static final Pattern WITH_POINT =
      Pattern.compile(GROUPS.formatted("[,'\\u2019\\h]") + "(?:\\.\\d*)?");
  private static final Pattern WITH_COMMA =
      Pattern.compile(GROUPS.formatted("[.'\\u2019\\h]") + "(?:,\\d*)?");

  private Amounts() {}

  public static double of(Field field, DecimalMark mark) {
    return switch (field.content()) {
      case NAME, FRACTION ->
          field.isBinary()
              ? binary(field.text())
              : field.isNumber()
                  ? checked(field.number())
                  : of(
                      field.bytes(),
                      field.offset(),
                      field.offset() + field.length(),
                      field.content() == Content.FRACTION ? DecimalMark.POINT : mark);
      case NOT_A_NUMBER -> throw new BadRecordException("the weight is NaN or infinite");
      default ->
          throw new BadRecordException(
              "the weight is "
                  + (field.content() == Content.ARRAY
                      ? "an array"
                      : field.content().description()));
    };
  }

  public static double of(byte[] text, int from, int to, DecimalMark mark) {
    long digits = 0;
    double divisor = 0;
    boolean plain = to > from && to - from <= EXACT_DIGITS && text[from] != '.';
    for (int at = from; plain && at < to; at++) {
      if (text[at] >= '0' && text[at] <= '9') {
        digits = 10 * digits + text[at] - '0';
        divisor *= 10;
      } else {
        plain = text[at] == '.' && divisor == 0 && mark != DecimalMark.COMMA;
        divisor = 1;
      }
    }
    // Both numbers are exact, so their quotient is rounded just as the text would be.
    return plain
        ? digits / Math.max(1, divisor)
        : parse(new String(text, from, to - from, UTF_8).strip(), mark);
  }

  /** Returns the only mark that an amount can be read with, or else {@code AUTO}. */
  public static DecimalMark markOf(String text) {
    Matcher money = MONEY.matcher(text);
    if (text.length() > LONGEST || !money.matches()) {
      return DecimalMark.AUTO;
    }
    boolean point = WITH_POINT.matcher(money.group(2)).matches();
    return point == WITH_COMMA.matcher(money.group(2)).matches()
        ? DecimalMark.AUTO
        : point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /** Returns the sign or the code of an amount's currency, if it has one. */
  public static Optional<String> currency(String text) {
    Matcher money = MONEY.matcher(text);
    return text.length() <= LONGEST && money.matches()
        ? Optional.ofNullable(money.group(1) == null ? money.group(3) : money.group(1))
        : Optional.empty();
  }

  public static boolean isAmount(String text) {
    try {
      parse(text, markOf(text) == DecimalMark.COMMA ? DecimalMark.COMMA : DecimalMark.POINT);
      return true;
    } catch (BadRecordException e) {
      return false;
    }
  }

  private static double parse(String text, DecimalMark mark) {
    if (text.isEmpty() || text.length() > LONGEST) {
      throw new BadRecordException(
          text.isEmpty()
              ? "the weight is missing"
              : "the weight is longer than " + LONGEST + " characters");
    }
    if (HEXADECIMAL.matcher(text).matches()) {
      return checked(new BigInteger(text.substring(2), 16).doubleValue());
    }
    Matcher money = MONEY.matcher(text);
    if (!money.matches() || money.group(2).chars().noneMatch(Character::isDigit)) {
      if (text.matches("-0+([.,]0*)?")) {
        return 0;
      }
      throw new BadRecordException(
          "the weight "
              + Text.quote(text)
              + (NEGATIVE.matcher(text).matches() ? " is negative" : " is not a number"));
    }
    String number = money.group(2);
    boolean point = mark != DecimalMark.COMMA && WITH_POINT.matcher(number).matches();
    boolean comma = mark != DecimalMark.POINT && WITH_COMMA.matcher(number).matches();
    if (!point && !comma) {
      throw new BadRecordException(
          "the weight "
              + Text.quote(text)
              + " is not a number"
              + (mark == DecimalMark.AUTO
                  ? ""
                  : " with a decimal " + mark.name().toLowerCase(Locale.ROOT)));
    }
    if (point && comma && number.contains(",")) {
      throw BadRecordException.ofLayout(
          "the comma in the weight "
              + Text.quote(text)
              + " may mark thousands or decimals (say which with --decimal-mark point or comma)");
    }
    BigDecimal exact =
        new BigDecimal(
            (point
                    ? number.replaceAll("[^0-9.]", "")
                    : number.replaceAll("[^0-9,]", "").replace(',', '.'))
                + Objects.requireNonNullElse(money.group(4), ""));
    return exact.signum() == 0 ? 0 : checked(Math.max(Double.MIN_VALUE, exact.doubleValue()));
  }

  /** Only a token amount's 256 bits need no schema to say what they are. */
  private static double binary(String hexadecimal) {
    if (hexadecimal.length() != 64) {
      throw BadRecordException.ofLayout(
          "the weight is bytes that are neither a decimal by their schema nor 256 bits");
    }
    return checked(new BigInteger(hexadecimal, 16).doubleValue());
  }

  private static double checked(double weight) {
    if (weight != 0 && !(weight >= LEAST && weight <= MOST)) {
      throw new BadRecordException(
          weight < 0
              ? "the weight " + weight + " is negative"
              : "the weight is not 0, or from 1e-100 to 1e100");
    }
    return weight + 0.0;
  }
}
