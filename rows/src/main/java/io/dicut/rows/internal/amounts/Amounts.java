package io.dicut.rows.internal.amounts;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.Text;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads weights and other numbers. A value that is not a valid number throws {@link
 * BadRecordException}.
 */
public final class Amounts {
  /** Ends a message about a value that is no number. */
  public static final String MAY_BE_ENCODED =
      "may be in Base64, as Connect writes a decimal without its schema; set the connector's decimal.handling.mode to string, or the converter's schemas.enable to true";

  private static final double LEAST = 1e-100;
  private static final double MOST = 1e100;
  private static final int EXACT_DIGITS = 15;

  private static final Pattern HEXADECIMAL = Pattern.compile("0x[0-9a-fA-F]+");
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(?<digits>\\d++(?:\\.\\d*+)?)(?:[eE][-+]?\\d++)?");
  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,6}) days?,? )?(?:(\\d{1,6}):)?(\\d{1,6}):([0-5]\\d(?:\\.\\d+)?)");

  private Amounts() {}

  /** Reads a weight, which may not be negative. */
  public static double of(Field field, DecimalMark mark) {
    double weight = signedWeight(field, mark);
    if (weight < 0) {
      // In a bank statement the sign gives the direction, so skipping these
      // rows would lose half of the graph.
      throw BadRecordException.ofLayout(
          "the weight "
              + Text.quote(field.text())
              + " is negative (if the sign says which way a row runs, give --reverse-when the rows that run from target to source, as "
              + Text.shellWord(field.name() + ">0")
              + " in an account's statement or "
              + Text.shellWord(field.name() + "<0")
              + " for refunds)");
    }
    return checked(weight);
  }

  /** Reads a weight, and drops its sign. */
  public static double sizeOf(Field field, DecimalMark mark) {
    return checked(Math.abs(signedWeight(field, mark)));
  }

  private static double signedWeight(Field field, DecimalMark mark) {
    // A reader does not spell out a number such as 1e5000.
    if (field.content() == Content.OVERSIZED) {
      throw outOfRange();
    }
    return signed(field, mark, () -> "the weight");
  }

  /**
   * Reads any number.
   *
   * @param subject names the field in a message
   */
  public static double signed(Field field, DecimalMark mark, Supplier<String> subject) {
    return switch (field.content()) {
      case NAME, FRACTION ->
          field.isBinary()
              ? binary(field.text(), subject)
              : field.isNumber()
                  ? field.number()
                  : ofText(
                      field,
                      field.content() == Content.FRACTION ? DecimalMark.POINT : mark,
                      subject);
      case NOT_A_NUMBER -> throw new BadRecordException(subject.get() + " is NaN or infinite");
      default ->
          throw new BadRecordException(
              subject.get()
                  + " is "
                  + (field.content() == Content.ARRAY
                      ? "an array"
                      : field.content().description()));
    };
  }

  /** Reads a sampled amount, without its sign. */
  public static OptionalDouble tryRead(String text, DecimalMark mark) {
    try {
      return OptionalDouble.of(sizeOf(FieldTree.holding(text), mark));
    } catch (BadRecordException e) {
      return OptionalDouble.empty();
    }
  }

  /**
   * Returns the decimal marks that the amounts require. For example, 1.234,50 requires the comma,
   * while 1,234 could have either.
   */
  public static Set<DecimalMark> marksOf(List<String> amounts) {
    // Only the pattern of digits and separators matters, and a sample has few such patterns.
    return amounts.stream()
        .map(Amounts::shapeOf)
        .distinct()
        .flatMap(text -> AmountText.of(text).stream())
        .filter(amount -> amount.fits(DecimalMark.POINT) != amount.fits(DecimalMark.COMMA))
        .map(amount -> amount.fits(DecimalMark.POINT) ? DecimalMark.POINT : DecimalMark.COMMA)
        .collect(Collectors.toSet());
  }

  /** Returns the sign or the name of an amount's currency, if it has one. */
  public static Optional<String> currency(String text) {
    return AmountText.of(text).map(AmountText::unit).filter(unit -> !unit.isEmpty());
  }

  public static boolean isBase64(String text) {
    return AmountText.BASE64.matcher(text).matches();
  }

  /** Tells whether text is Base64, and neither a word nor an amount. */
  public static boolean mayBeEncoded(String text) {
    return AmountText.mayBeBase64(text) && tryRead(text, DecimalMark.AUTO).isEmpty();
  }

  /** Tells whether text is a number, bare or with a currency. */
  public static boolean isAmount(String text) {
    return HEXADECIMAL.matcher(text).matches()
        || AmountText.of(text)
            .filter(amount -> amount.fits(DecimalMark.POINT) || amount.fits(DecimalMark.COMMA))
            .isPresent();
  }

  /**
   * Tells whether two adjacent cells could be one amount, such as 1,234, that the delimiter has
   * split.
   */
  public static boolean mayBeSplit(String weight, String next) {
    return weight.matches("[^0-9.]*\\d+(\\.\\d{3})*") && next.matches("\\d{2}|\\d{3}([.,]\\d+)?");
  }

  private static String shapeOf(String text) {
    char[] shape = text.toCharArray();
    for (int at = 0; at < shape.length; at++) {
      boolean leadingZero = shape[at] == '0' && (at == 0 || shape[at - 1] != '1');
      shape[at] = shape[at] >= '0' && shape[at] <= '9' && !leadingZero ? '1' : shape[at];
    }
    return new String(shape);
  }

  private static double ofText(Field field, DecimalMark mark, Supplier<String> subject) {
    byte[] text = field.bytes();
    int to = field.offset() + field.length();
    boolean negative = field.length() > 0 && text[field.offset()] == '-';
    int from = field.offset() + (negative ? 1 : 0);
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
    // Both operands are exact doubles, so the quotient equals what Double.parseDouble would give.
    return plain
        ? (negative ? -digits : digits) / Math.max(1, divisor)
        : parse(field.text().strip(), mark, subject);
  }

  private static double parse(String text, DecimalMark mark, Supplier<String> subject) {
    if (text.isEmpty()) {
      throw new BadRecordException(subject.get() + " is missing");
    }
    if (HEXADECIMAL.matcher(text).matches()) {
      return new BigInteger(text.substring(2), 16).doubleValue();
    }
    AmountText amount = AmountText.of(text).orElse(null);
    if (amount == null) {
      return ofOtherForm(text, mark, subject);
    }
    boolean point = mark != DecimalMark.COMMA && amount.fits(DecimalMark.POINT);
    boolean comma = mark != DecimalMark.POINT && amount.fits(DecimalMark.COMMA);
    if (!point && !comma) {
      throw new BadRecordException(
          subject.get()
              + " "
              + Text.quote(text)
              + " is not a number"
              + (mark == DecimalMark.AUTO
                  ? ""
                  : " with a decimal " + mark.name().toLowerCase(Locale.ROOT)));
    }
    if (point && comma && amount.digits().contains(",")) {
      throw BadRecordException.ofLayout(
          "the comma in "
              + subject.get()
              + " "
              + Text.quote(text)
              + " may mark thousands or decimals (say which with --decimal-mark point or comma)");
    }
    return amount.value(point ? DecimalMark.POINT : DecimalMark.COMMA);
  }

  /** Reads text that is no amount as people write one. */
  private static double ofOtherForm(String text, DecimalMark mark, Supplier<String> subject) {
    // A reader spells out a decimal such as 1e300, which is then too long for an amount.
    Matcher plain = PLAIN.matcher(text);
    if (plain.matches() && (mark != DecimalMark.COMMA || text.indexOf('.') < 0)) {
      double number = Double.parseDouble(text);
      boolean tiny = number == 0 && plain.group("digits").chars().anyMatch(digit -> digit > '0');
      return tiny ? Math.copySign(Double.MIN_VALUE, number) : number;
    }
    if (text.length() > AmountText.LONGEST) {
      throw new BadRecordException(
          subject.get() + " is longer than " + AmountText.LONGEST + " characters");
    }
    return seconds(text).orElseThrow(() -> noNumber(text, subject));
  }

  /** Reads a length of time, as {@code 1:02:03}, {@code 62:03} or {@code PT1H2M3S}. */
  private static OptionalDouble seconds(String text) {
    Matcher clock = CLOCK.matcher(text);
    if (clock.matches()) {
      double seconds = 0;
      for (int part = 1; part <= 4; part++) {
        seconds =
            seconds * (part == 2 ? 24 : 60)
                + Double.parseDouble(Objects.requireNonNullElse(clock.group(part), "0"));
      }
      return OptionalDouble.of(seconds);
    }
    if (!text.matches("P[T\\d][^+]*")) {
      return OptionalDouble.empty();
    }
    try {
      Duration length = Duration.parse(text);
      return OptionalDouble.of(length.getSeconds() + length.getNano() / 1e9);
    } catch (DateTimeException e) {
      return OptionalDouble.empty();
    }
  }

  private static BadRecordException noNumber(String text, Supplier<String> subject) {
    String cause = subject.get() + " " + Text.quote(text) + " is not a number";
    return AmountText.mayBeBase64(text)
        ? BadRecordException.ofLayout(cause + ", but " + MAY_BE_ENCODED)
        : new BadRecordException(cause);
  }

  /**
   * Reads raw bytes as a number. Without a schema that is safe only for the 256-bit amounts of
   * blockchain tokens.
   */
  private static double binary(String hexadecimal, Supplier<String> subject) {
    if (hexadecimal.length() != 64) {
      throw BadRecordException.ofLayout(
          subject.get() + " is bytes that are neither a decimal by their schema nor 256 bits");
    }
    return new BigInteger(hexadecimal, 16).doubleValue();
  }

  private static double checked(double weight) {
    if (weight != 0 && !(weight >= LEAST && weight <= MOST)) {
      throw outOfRange();
    }
    return weight + 0.0;
  }

  private static BadRecordException outOfRange() {
    return new BadRecordException("the weight is not 0, or from 1e-100 to 1e100");
  }
}
