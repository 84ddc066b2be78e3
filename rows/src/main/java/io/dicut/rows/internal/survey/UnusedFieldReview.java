package io.dicut.rows.internal.survey;

import static io.dicut.rows.internal.doubts.Sample.cell;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.amounts.Currencies;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.HostNames;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Looks in the fields that no flag names for repeated ids and for mixed currencies. */
public record UnusedFieldReview(UnusedFields fields) {
  private static final int SHARED_ENDING = 3;
  private static final double NEARLY_UNIQUE = 0.6;
  // An exchange rate moves less than this within a sample; unrelated amounts differ far more.
  private static final double STEADY_RATE = 1.5;
  private static final double OTHER_RATE = 1.05;
  // These columns may hold numeric currency codes or token addresses,
  // which only the heading identifies.
  private static final Pattern CURRENCY_HEADING =
      Pattern.compile("(?i)(.*[._ -])?(currency(_?code)?|ccy|token_address)");

  /**
   * Finds an id that repeats on rows that are otherwise equal. Call it only if no sampled row
   * replaces another.
   */
  public Optional<Warning> repeatedIds() {
    Sample sample = fields.sample;
    for (int column : fields.ids()) {
      Map<String, List<String>> firsts = new HashMap<>();
      int copies = 0;
      int versions = 0;
      int others = 0;
      for (List<String> row : sample.rows()) {
        String id = cell(row, column);
        List<String> first = id.isEmpty() ? null : firsts.putIfAbsent(id, row);
        if (first != null) {
          boolean sameEdge = fields.edge(first).equals(fields.edge(row));
          copies += first.equals(row) ? 1 : 0;
          versions += sameEdge && !first.equals(row) ? 1 : 0;
          others += sameEdge ? 0 : 1;
        }
      }
      // A standing order also repeats its number, ends and amount. So rows that differ elsewhere
      // count only if most ids are unique, or if a status changes.
      int repeats =
          copies
              + (firsts.size() >= NEARLY_UNIQUE * sample.rows().size() || changesState(column)
                  ? versions
                  : 0);
      if (repeats > others) {
        return Optional.of(
            WarningCode.REPEATED_IDS.warning(
                sample.label(column)
                    + " is nearly unique, but repeats on rows that are otherwise equal, and each counts ("
                    + repeats
                    + " of "
                    + sample.rows().size()
                    + " sampled); if those are one edge, give "
                    + sample.origin().flag(RowRules.ID)
                    + " "
                    + Text.shellWord(sample.reference(column))));
      }
    }
    return Optional.empty();
  }

  /**
   * Points to a template where two fields with few values, one for each end, tell equal names
   * apart.
   */
  Optional<Warning> qualifiedEnds() {
    Sample sample = fields.sample;
    String source = sample.reference(fields.ends.source());
    String target = sample.reference(fields.ends.target());
    for (int first : fields.shares().keySet()) {
      for (int second : fields.shares().keySet()) {
        if (first != second
            && !(source + target).contains("{")
            && EndNames.areTwins(sample.name(first), sample.name(second))
            && sample.rows().stream()
                    .map(row -> List.of(cell(row, first), cell(row, fields.ends.source())))
                    .distinct()
                    .count()
                > fields.distinct(fields.ends.source())) {
          return Optional.of(
              Warning.note(
                  "one name occurs with several values of "
                      + sample.label(first)
                      + "; if those are different vertices, give "
                      + sample
                          .origin()
                          .choosing(
                              "{" + sample.reference(first) + "}/{" + source + "}",
                              "{" + sample.reference(second) + "}/{" + target + "}")));
        }
      }
    }
    return Optional.empty();
  }

  /** Points to a second weight in a log of flows, such as obyt beside ibyt. */
  Optional<Warning> reverseWeight() {
    Sample sample = fields.sample;
    String weight = sample.name(fields.weight < 0 ? sample.width() : fields.weight);
    if (weight.length() <= SHARED_ENDING
        || fields.rules.reverseWeight() != null
        || !ValueKinds.mostly(sample.values(fields.ends.source()), HostNames::isAddress)) {
      return Optional.empty();
    }
    return fields.columns.stream()
        .filter(
            column ->
                sample.name(column).endsWith(weight.substring(weight.length() - SHARED_ENDING))
                    && ValueKinds.mostly(sample.values(column), ValueKinds::isNumber))
        .findFirst()
        .map(
            column ->
                Warning.note(
                    "a row is an edge in one direction; if "
                        + sample.label(column)
                        + " weighs the other, give "
                        + sample.origin().flag(RowRules.REVERSE_WEIGHT)
                        + " "
                        + Text.shellWord(sample.reference(column))));
  }

  /** Finds amounts of several currencies that are added as they are. */
  public Optional<Warning> currencies() {
    if (fields.weight < 0) {
      return Optional.empty();
    }
    Sample sample = fields.sample;
    Set<String> units = new TreeSet<>();
    sample.values(fields.weight).stream()
        .filter(amount -> !ValueKinds.isNumber(amount))
        .forEach(amount -> Amounts.currency(amount).ifPresent(units::add));
    if (units.size() > 1 && fields.rules.group() == null) {
      return Optional.of(severalCurrencies(units, ""));
    }
    for (int column : fields.columns) {
      if (fields.shares().getOrDefault(column, List.of()).size() == 1) {
        continue;
      }
      List<String> values = sample.values(column);
      boolean names =
          CURRENCY_HEADING.matcher(sample.name(column)).matches()
              || (ValueKinds.mostly(
                      values, value -> value.length() <= 6 && !ValueKinds.isNumber(value))
                  && 2 * values.stream().distinct().filter(Currencies::isCurrency).count()
                      > fields.distinct(column));
      if (names && fields.distinct(column) > 1 && !isConverted(column)) {
        return Optional.of(
            severalCurrencies(
                new TreeSet<>(values),
                ", or keep one with --where "
                    + Text.shellWord(sample.reference(column) + "=" + values.get(0))));
      }
    }
    return Optional.empty();
  }

  private static Warning severalCurrencies(Set<String> units, String otherRemedy) {
    return WarningCode.SEVERAL_CURRENCIES.warning(
        "the weights are in several currencies, such as "
            + units.stream().limit(2).map(Text::quote).collect(Collectors.joining(" and "))
            + ", and are added as they are; convert them to one"
            + otherRemedy);
  }

  /**
   * Tells whether the weights are already converted to one currency, so that the currency column
   * describes another amount.
   */
  private boolean isConverted(int currency) {
    Sample sample = fields.sample;
    String name = sample.name(fields.weight);
    if (Stream.of(name.split("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])", -1))
        .anyMatch(
            word ->
                Currencies.isCurrency(word)
                    && (word.equalsIgnoreCase("usd")
                        || sample.values(currency).stream().anyMatch(word::equalsIgnoreCase)
                        || word.equals(word.toUpperCase(Locale.ROOT))))) {
      return true;
    }
    return fields.columns.stream()
        .anyMatch(original -> original < fields.weight && hasRates(original, currency));
  }

  /** Tells whether the weight is an earlier column times a rate that depends on the currency. */
  private boolean hasRates(int original, int currency) {
    Map<String, DoubleSummaryStatistics> rates = new HashMap<>();
    for (List<String> row : fields.sample.rows()) {
      double rate = amount(row, fields.weight) / amount(row, original);
      if (rate > 0 && Double.isFinite(rate)) {
        rates
            .computeIfAbsent(cell(row, currency), unused -> new DoubleSummaryStatistics())
            .accept(rate);
      }
    }
    DoubleSummaryStatistics means =
        rates.values().stream()
            .mapToDouble(DoubleSummaryStatistics::getAverage)
            .summaryStatistics();
    return rates.size() > 1
        && means.getMax() > OTHER_RATE * means.getMin()
        && rates.values().stream().anyMatch(rate -> rate.getCount() > 1)
        && rates.values().stream().allMatch(rate -> rate.getMax() < STEADY_RATE * rate.getMin());
  }

  private double amount(List<String> row, int column) {
    return Amounts.tryRead(cell(row, column), fields.rules.decimalMark()).orElse(0);
  }

  /** Tells whether the rows of one id each have another value in a field such as a status. */
  private boolean changesState(int id) {
    return fields.shares().keySet().stream()
        .anyMatch(
            state ->
                !ValueKinds.mostly(
                        fields.sample.values(state),
                        value -> value.chars().anyMatch(Character::isDigit))
                    && 10
                            * fields.sample.rows().stream()
                                .map(row -> List.of(cell(row, id), cell(row, state)))
                                .distinct()
                                .count()
                        >= 9L * fields.sample.rows().size());
  }
}
