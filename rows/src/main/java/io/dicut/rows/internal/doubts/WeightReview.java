package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Checks a sample's weights, or suggests a column that could supply them. */
public final class WeightReview {
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?i)(.*[._ -])?(\\w*amount|amt|weight|value|price|total|sum|volume|quantity|qty|cents)([._ -].*)?");

  private static final Pattern GROUPED_BY_POINT = Pattern.compile("\\D*[1-9]\\d{0,2}\\.\\d{3}\\D*");
  private static final Pattern SMALL_AND_WHOLE = Pattern.compile("\\D*\\d{1,3}\\D*");
  private static final int NOTE_ROWS = 50;

  private WeightReview() {}

  /** Returns a note that suggests the weight flag, if a column looks like an amount. */
  public static Optional<Warning> offer(Sample sample, EndColumns ends) {
    return IntStream.range(0, sample.names().size())
        .filter(
            column ->
                !ends.has(column)
                    && ListReview.listOf(sample, column) == null
                    && AMOUNT.matcher(sample.name(column)).matches())
        .filter(
            column -> {
              List<String> values = sample.values(column).stream().limit(NOTE_ROWS).toList();
              return 2 * values.stream().filter(Amounts::isAmount).count() > values.size();
            })
        .mapToObj(
            column ->
                Warning.note(
                    "every edge counts the same; "
                        + sample.origin().weightFlag()
                        + " "
                        + Text.shellWord(sample.reference(column))
                        + " weighs them by "
                        + sample.label(column)))
        .findFirst();
  }

  /** Checks the column of weights, as it would be read with the given decimal mark. */
  public static List<Warning> of(Sample sample, EndColumns ends, int column, DecimalMark mark) {
    List<Warning> doubts = new ArrayList<>();
    List<String> amounts = sample.values(column);
    if (ends.has(column)) {
      doubts.add(
          Warning.refusal(
              "%s is both the weight and an end; choose the ends with %s"
                  .formatted(sample.label(column), sample.origin().flags())));
    }
    if (mark == DecimalMark.AUTO) {
      mixedMarks(amounts).ifPresent(doubts::add);
      thousands(amounts).ifPresent(doubts::add);
    }
    splitAmount(sample, column).ifPresent(doubts::add);
    return doubts;
  }

  /** Refuses a column of decimals in Base64. One value alone may look like a word or a number. */
  public static Optional<Warning> base64(List<String> amounts) {
    return ValueKinds.mostly(amounts, Amounts::isBase64)
        ? amounts.stream()
            .filter(Amounts::mayBeEncoded)
            .findFirst()
            .map(
                amount ->
                    Warning.refusal(
                        "the weights, such as "
                            + Text.quote(amount)
                            + ", "
                            + Amounts.MAY_BE_ENCODED))
        : Optional.empty();
  }

  /** Refuses 1.500 in a column where other amounts have a decimal comma. */
  private static Optional<Warning> mixedMarks(List<String> amounts) {
    if (!Amounts.marksOf(amounts).contains(DecimalMark.COMMA)) {
      return Optional.empty();
    }
    return amounts.stream()
        .filter(GROUPED_BY_POINT.asMatchPredicate())
        .findFirst()
        .map(
            amount ->
                Warning.refusal(
                    "some weights have a decimal comma, so the point in %s may mark thousands; say which with --decimal-mark point or comma"
                        .formatted(Text.quote(amount))));
  }

  /** Refuses an unquoted amount such as 1,234 that the delimiter has cut in two. */
  private static Optional<Warning> splitAmount(Sample sample, int column) {
    int usual =
        sample.names().isEmpty()
            ? sample.rows().stream()
                .mapToInt(List::size)
                .filter(size -> size > column)
                .min()
                .orElse(0)
            : sample.names().size();
    return sample.rows().stream()
        .filter(row -> row.size() > Math.max(usual, column + 1))
        .filter(row -> Amounts.mayBeSplit(row.get(column), row.get(column + 1)))
        .findFirst()
        .map(
            row ->
                Warning.refusal(
                    "the weight in %s seems to be split into two columns; put amounts in quotes"
                        .formatted(Text.quote(String.join(",", row)))));
  }

  /**
   * Finds whole amounts whose points may separate thousands. Every amount then has three digits
   * after a point, or is a whole number under 1000.
   */
  private static Optional<Warning> thousands(List<String> amounts) {
    List<String> grouped = amounts.stream().filter(GROUPED_BY_POINT.asMatchPredicate()).toList();
    long small = amounts.stream().filter(SMALL_AND_WHOLE.asMatchPredicate()).count();
    // Money seldom has three decimals, and nobody writes a last decimal that is always 0.
    boolean likely =
        small > 1
            || grouped.stream().anyMatch(amount -> Amounts.currency(amount).isPresent())
            || (grouped.size() > 3 && grouped.stream().allMatch(amount -> amount.endsWith("0")));
    return grouped.size() > 1 && likely && grouped.size() + small == amounts.size()
        ? Optional.of(
            WarningCode.DECIMAL_MARK.warning(
                "the weight "
                    + Text.quote(grouped.get(0))
                    + " is read with a decimal point, but its point may mark thousands; say which with --decimal-mark point or comma"))
        : Optional.empty();
  }
}
