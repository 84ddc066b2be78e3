package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.ends.Pair;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a sample says about its weights, or about a column that could serve as them. */
public final class WeightReview {
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?i)(.*[._ -])?(\\w*amount|amt|weight|value|price|total|sum|volume|quantity|qty|cents)([._ -].*)?");
  private static final Pattern CURRENCY =
      Pattern.compile("(?i)(.*[._ -])?(currency(_?code)?|ccy|token_address)");
  private static final Pattern GROUPED_BY_POINT = Pattern.compile("\\D*[1-9]\\d{0,2}\\.\\d{3}\\D*");
  private static final Pattern SMALL_AND_WHOLE = Pattern.compile("\\D*\\d{1,3}\\D*");
  private static final int NOTE_ROWS = 50;

  private WeightReview() {}

  /** Returns the decimal mark that the amounts show, if they agree on one. */
  public static DecimalMark markOf(List<String> amounts) {
    Set<DecimalMark> marks = marksOf(amounts);
    return marks.size() == 1 ? marks.iterator().next() : DecimalMark.AUTO;
  }

  /** Names the flag, if a column looks like an amount. */
  public static Optional<Doubt> offer(Sample sample, Pair ends) {
    return IntStream.range(0, sample.names().size())
        .filter(column -> !ends.has(column) && AMOUNT.matcher(sample.name(column)).matches())
        .filter(
            column -> {
              List<String> values = sample.values(column).stream().limit(NOTE_ROWS).toList();
              return 2 * values.stream().filter(Amounts::isAmount).count() > values.size();
            })
        .mapToObj(
            column ->
                Doubt.note(
                    "every edge counts the same; "
                        + sample.origin().weightFlag()
                        + " "
                        + Text.shellWord(sample.reference(column))
                        + " weighs them by "
                        + sample.label(column)))
        .findFirst();
  }

  /** Weighs the column of the weights, as it is read with that mark. */
  public static List<Doubt> of(Sample sample, Pair ends, int column, DecimalMark mark) {
    List<Doubt> doubts = new ArrayList<>();
    List<String> amounts = sample.values(column);
    if (ends.has(column)) {
      doubts.add(
          Doubt.refusal(
              sample.label(column)
                  + " is both the weight and an end; choose the ends with "
                  + sample.origin().flags()));
    }
    if (mark == DecimalMark.AUTO && marksOf(amounts).contains(DecimalMark.COMMA)) {
      amounts.stream()
          .filter(GROUPED_BY_POINT.asMatchPredicate())
          .findFirst()
          .ifPresent(
              amount ->
                  doubts.add(
                      Doubt.refusal(
                          "some weights have a decimal comma, so the point in "
                              + Text.quote(amount)
                              + " may mark thousands; say which with --decimal-mark point or comma")));
    }
    if (mark == DecimalMark.AUTO) {
      thousands(amounts).ifPresent(doubts::add);
    }

    int usual =
        sample.names().isEmpty()
            ? sample.rows().stream()
                .mapToInt(List::size)
                .filter(size -> size > column)
                .min()
                .orElse(0)
            : sample.names().size();
    sample.rows().stream()
        .filter(
            row ->
                row.size() > Math.max(usual, column + 1)
                    && mayBeSplit(row.get(column), row.get(column + 1)))
        .findFirst()
        .ifPresent(
            row ->
                doubts.add(
                    Doubt.refusal(
                        "the weight in "
                            + Text.quote(String.join(",", row))
                            + " seems to be split into two columns; put amounts in quotes")));
    Set<String> currencies =
        amounts.stream()
            .flatMap(amount -> Amounts.currency(amount).stream())
            .collect(Collectors.toCollection(TreeSet::new));
    for (int other = 0; other < sample.names().size() && currencies.size() < 2; other++) {
      if (CURRENCY.matcher(sample.name(other)).matches()) {
        currencies = new TreeSet<>(sample.values(other));
      }
    }
    if (currencies.size() > 1) {
      doubts.add(
          Doubt.warning(
              "the weights are in several currencies, such as "
                  + currencies.stream()
                      .limit(2)
                      .map(Text::quote)
                      .collect(Collectors.joining(" and "))
                  + ", and are added as they are; convert them to one"));
    }
    return doubts;
  }

  /**
   * Tells whether two neighbouring cells, in a row with too many, could be one amount that a
   * separator has cut.
   */
  public static boolean mayBeSplit(String weight, String next) {
    return weight.matches("[^0-9.]*\\d+(\\.\\d{3})*") && next.matches("\\d{2}|\\d{3}([.,]\\d+)?");
  }

  /**
   * Whole amounts with points between their thousands: all have three decimals, or none and are
   * under 1000.
   */
  private static Optional<Doubt> thousands(List<String> amounts) {
    List<String> grouped = amounts.stream().filter(GROUPED_BY_POINT.asMatchPredicate()).toList();
    long small = amounts.stream().filter(SMALL_AND_WHOLE.asMatchPredicate()).count();
    return grouped.size() > 1 && small > 1 && grouped.size() + small == amounts.size()
        ? Optional.of(
            Doubt.warning(
                "the weight "
                    + Text.quote(grouped.get(0))
                    + " is read with a decimal point, but beside the others its point may mark thousands; say which with --decimal-mark point or comma"))
        : Optional.empty();
  }

  private static Set<DecimalMark> marksOf(List<String> amounts) {
    return amounts.stream()
        .map(Amounts::markOf)
        .filter(mark -> mark != DecimalMark.AUTO)
        .collect(Collectors.toSet());
  }
}
