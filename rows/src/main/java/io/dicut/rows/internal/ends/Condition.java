package io.dicut.rows.internal.ends;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A test of one field, as {@code --where} and {@code --reverse-when} take it. Immutable. */
public final class Condition {
  /** Joins several conditions in one setting. */
  static final String AND = " && ";

  private static final String EXPECTED =
      "FIELD=A,B or FIELD!=A,B, or FIELD with <, <=, > or >= and a number";
  private static final Pattern FORM = Pattern.compile("(?s)([^=!<>]+)(!=|<=|>=|=|<|>)(.*)");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern VALUE =
      Pattern.compile("\\G\\s*(?:\"([^\"]*)\"|'([^']*)'|([^\",=<>]*?))\\s*(,|\\z)");
  private static final Pattern BETWEEN = Pattern.compile("&&(?=[^\"]*+(?:\"[^\"]*+\"[^\"]*+)*+$)");
  private static final byte[] TRUE = "true".getBytes(UTF_8);
  private static final byte[] FALSE = "false".getBytes(UTF_8);

  private final String text;
  private final String field;
  private final List<String> values;
  private final byte[][] encoded;
  private final List<BigDecimal> numbers;
  private final boolean negated;
  private final boolean comparison;
  private final boolean below;
  private final boolean orEqual;
  private final double limit;

  private Condition(String text, String field, String operator, String rest) {
    this.text = text;
    this.field = field;
    negated = operator.equals("!=");
    below = operator.startsWith("<");
    comparison = below || operator.startsWith(">");
    orEqual = operator.endsWith("=");
    if (field.isEmpty() || (comparison && !NUMBER.matcher(rest).matches())) {
      throw new IllegalArgumentException(EXPECTED);
    }
    limit = comparison ? Double.parseDouble(rest) : 0;
    values = comparison ? List.of() : split(rest);
    encoded = values.stream().map(value -> value.getBytes(UTF_8)).toArray(byte[][]::new);
    numbers = values.stream().filter(Condition::isDecimal).map(BigDecimal::new).toList();
  }

  /**
   * Reads one condition, or several with {@code &&} between them.
   *
   * @throws IllegalArgumentException with what was expected
   */
  public static List<Condition> parse(String text) {
    List<Condition> conditions = new ArrayList<>();
    for (String one : BETWEEN.split(text, -1)) {
      Matcher form = FORM.matcher(one);
      if (!form.matches()) {
        throw new IllegalArgumentException(EXPECTED);
      }
      conditions.add(
          new Condition(one.strip(), form.group(1).strip(), form.group(2), form.group(3).strip()));
    }
    return List.copyOf(conditions);
  }

  /**
   * Splits a list of values. An unquoted operator is refused, because {@code a=1,b=2} is probably
   * meant as two conditions.
   */
  private static List<String> split(String list) {
    List<String> values = new ArrayList<>();
    Matcher value = VALUE.matcher(list);
    while (value.find()) {
      values.add(value.group(value.group(1) != null ? 1 : value.group(2) != null ? 2 : 3));
      if (value.group(4).isEmpty()) {
        return List.copyOf(values);
      }
    }
    throw new IllegalArgumentException(
        EXPECTED
            + " (repeat the flag for a second condition, and put a value with , = < or > in double quotes)");
  }

  public String field() {
    return field;
  }

  /** Tells whether this is {@code FIELD=A,B}. */
  public boolean admitsOnlyItsValues() {
    return !negated && !comparison;
  }

  /** Returns the values that the field is compared with; none for a comparison with a number. */
  public List<String> values() {
    return values;
  }

  /**
   * Tests a field, or the lack of one. A missing or null field is empty text, and is neither above
   * nor below any number.
   *
   * @throws BadRecordException if the field holds nothing that this condition can judge
   */
  public boolean isMetBy(@Nullable Field held, DecimalMark mark) {
    Content content = held == null ? Content.NULL : held.content();
    if (held == null || content == Content.NULL) {
      return !comparison && negated != isListed(TRUE, 0, 0);
    }
    if (comparison) {
      boolean empty = content == Content.NAME && !held.isNumber() && held.length() == 0;
      return !empty && compares(Amounts.signed(held, mark, this::subject));
    }
    return negated
        != switch (content) {
          case NAME, FRACTION -> isListed(held.bytes(), held.offset(), held.length());
          case TRUE -> isListed(TRUE, 0, TRUE.length);
          case FALSE -> isListed(FALSE, 0, FALSE.length);
          case OVERSIZED, MALFORMED, NOT_A_NUMBER -> false;
          default -> throw BadRecordException.ofLayout(subject() + " is " + content.description());
        };
  }

  /** Tests a sampled value. One that cannot be judged does not meet the condition. */
  public boolean isMetBy(String value, DecimalMark mark) {
    try {
      return isMetBy(FieldTree.holding(value), mark);
    } catch (BadRecordException e) {
      return false;
    }
  }

  private String subject() {
    return "the field of the condition " + Text.quote(text);
  }

  private boolean compares(double number) {
    return number == limit ? orEqual : below == (number < limit);
  }

  private boolean isListed(byte[] bytes, int from, int length) {
    for (byte[] value : encoded) {
      if (Arrays.equals(value, 0, value.length, bytes, from, from + length)) {
        return true;
      }
    }
    return !numbers.isEmpty() && isListedNumber(bytes, from, length);
  }

  /**
   * Compares decimals by value, because formats write one amount as 10, 10.0 or 10.00. Two whole
   * numbers are compared as text, so 07 is not 7.
   */
  private boolean isListedNumber(byte[] bytes, int from, int length) {
    boolean fraction = false;
    for (int at = from; at < from + length; at++) {
      fraction |= bytes[at] == '.';
    }
    for (int at = 0; at < numbers.size(); at++) {
      if (fraction || numbers.get(at).scale() > 0) {
        String held = new String(bytes, from, length, UTF_8);
        if (isDecimal(held) && new BigDecimal(held).compareTo(numbers.get(at)) == 0) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isDecimal(String value) {
    return value.length() < 100
        && NUMBER.matcher(value).matches()
        && value.indexOf('e') < 0
        && value.indexOf('E') < 0;
  }

  @Override
  public String toString() {
    return text;
  }
}
