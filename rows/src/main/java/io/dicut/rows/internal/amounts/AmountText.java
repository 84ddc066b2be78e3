package io.dicut.rows.internal.amounts;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An amount as people write it, taken apart: {@code -$1,234.50}, {@code 1 234,50 kr}.
 *
 * @param digits the number with its separators
 * @param exponent such as {@code e3}, or empty
 * @param unit a currency's sign or name, or empty
 */
record AmountText(boolean negative, String digits, String exponent, String unit) {
  static final int LONGEST = 200;

  private static final String UNIT = "\\p{L}{0,3}\\p{Sc}|[\\p{L}\\p{M}]{1,6}\\.?";
  private static final String MINUS = "[-\\u2212]";
  private static final String DASH = "[-\\u2013\\u2014]{1,2}";
  private static final Pattern FORM =
      Pattern.compile(
          "(?<lead>[+(]|"
              + MINUS
              + ")?\\h*(?<before>"
              + UNIT
              + ")?\\h*(?<sign>[+(]|"
              + MINUS
              + ")?"
              + "(?<digits>[0-9.,][0-9.,'\\u2019\\h]*?)(?:[.,:]"
              + DASH
              + ")?"
              + "(?:(?<exponent>[eE][-+]?\\d{1,3})|\\h*(?<after>"
              + UNIT
              + "))?(?<trail>\\)|"
              + MINUS
              + ")?");
  // A spreadsheet's accounting format shows zero as a dash.
  private static final Pattern ZERO =
      Pattern.compile("(" + UNIT + ")?\\h*" + DASH + "\\h*(" + UNIT + ")?");
  // Suffixes such as k, mio and DR scale a number or give its direction. Dropping one as if it were
  // a currency would change the amount.
  private static final Pattern NO_UNIT =
      Pattern.compile(
          "(?i)([a-qt-z]|[kmbt]n|mm|mil+|mio|mrd|md|tsd|mln|mld|bil+|lakhs?|crores?|[cd]r|db|[kmgt]i?b|[km](eur|usd|\\p{Sc})"
              + "|\\u0442\\u044b\\u0441|\\u043c\\u043b\\u043d|.*[\\u5343\\u4e07\\u842c\\u4ebf\\u5104].*)\\.?");
  private static final Set<String> SIGNS = Set.of("", "+", "-", "\u2212", "()");
  static final Pattern BASE64 =
      Pattern.compile("([A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}([A-Za-z0-9+/]{2}|[A-Za-z0-9+/]=|==)");
  private static final String GROUPS =
      "(?:\\d*|[1-9]\\d{0,2}(?:%1$s\\d{3})+|[1-9]\\d?(?:%1$s\\d{2})+%1$s\\d{3})";
  private static final Pattern WITH_POINT =
      Pattern.compile(GROUPS.formatted("[,'\\u2019\\h]") + "(?:\\.\\d*)?");
  private static final Pattern WITH_COMMA =
      Pattern.compile(GROUPS.formatted("[.'\\u2019\\h]") + "(?:,\\d*)?");

  static Optional<AmountText> of(String text) {
    if (text.length() > LONGEST) {
      return Optional.empty();
    }
    Matcher form = FORM.matcher(text);
    if (!form.matches() || form.group("digits").chars().noneMatch(Character::isDigit)) {
      return ZERO.matcher(text).matches()
              && text.codePoints().filter(Character::isLetter).count() <= 4
          ? Optional.of(new AmountText(false, "0", "", ""))
          : Optional.empty();
    }
    String before = part(form, "before");
    String after = part(form, "after");
    String unit = before.isEmpty() ? after : before;
    String signs = part(form, "lead") + part(form, "sign") + part(form, "trail");
    // Connect writes the decimal 739.80 as ASD8 in Base64. That is not 8 in a currency named ASD.
    boolean encoded = !unit.isEmpty() && mayBeBase64(text) && !Currencies.isCurrency(unit);
    return encoded || isNoUnit(before) || isNoUnit(after) || !SIGNS.contains(signs)
        ? Optional.empty()
        : Optional.of(
            new AmountText(
                !signs.isEmpty() && !signs.equals("+"),
                form.group("digits"),
                part(form, "exponent"),
                unit));
  }

  /** Tells whether text is valid Base64 and is not an ordinary word. */
  static boolean mayBeBase64(String text) {
    return BASE64.matcher(text).matches() && !text.matches("[A-Z]?[a-z]+|NULL|NONE|TRUE");
  }

  /** Tells whether the digits are a number with that decimal mark. */
  boolean fits(DecimalMark mark) {
    return (mark == DecimalMark.COMMA ? WITH_COMMA : WITH_POINT).matcher(digits).matches();
  }

  /**
   * Returns the number, read with a decimal mark that {@link #fits}. A tiny amount is never rounded
   * to 0.
   */
  double value(DecimalMark mark) {
    char point = mark == DecimalMark.COMMA ? ',' : '.';
    StringBuilder plain = new StringBuilder();
    for (int at = 0; at < digits.length(); at++) {
      char next = digits.charAt(at);
      if (next == point || (next >= '0' && next <= '9')) {
        plain.append(next == point ? '.' : next);
      }
    }
    BigDecimal exact = new BigDecimal(plain + exponent);
    double size = exact.signum() == 0 ? 0 : Math.max(Double.MIN_VALUE, exact.doubleValue());
    return negative ? -size : size;
  }

  private static boolean isNoUnit(String text) {
    return !text.isEmpty() && NO_UNIT.matcher(text).matches();
  }

  private static String part(Matcher form, String name) {
    return Objects.requireNonNullElse(form.group(name), "");
  }
}
