package io.dicut.rows.internal.survey;

import static io.dicut.rows.internal.doubts.Sample.cell;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeFormat;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.warnings.internal.Warning;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Classifies the fields that no flag names: those with few values, those that hold times, and those
 * that could be the rows' id. It looks only at values, so the headings may be in any language.
 */
public final class UnusedFields {
  private static final int MOST_VALUES = 12;
  private static final int MOST_COLUMNS = 256;
  private static final int VALUES_IN_A_NOTE = 4;
  private static final int FIELDS_IN_A_NOTE = 6;
  private static final int ROWS_FOR_TIMES = 1000;
  private static final int FEWEST_IDS = 4;
  // Counts outside these years are more likely ids or phone numbers than times.
  static final TimeRange RECENT =
      new TimeRange(
          Instant.parse("2005-01-01T00:00:00Z").toEpochMilli(),
          Instant.parse("2040-01-01T00:00:00Z").toEpochMilli());

  /** A value with its part of the weight, or of the rows where they have no weights. */
  public record Share(String value, double share) {}

  final Sample sample;
  final EndColumns ends;
  final RowRules rules;
  final int weight;
  final List<Integer> columns;

  private final Map<Integer, String> roles = new TreeMap<>();
  private final Map<Integer, List<Share>> shares = new TreeMap<>();
  private final List<Integer> times;
  private double[] weights = {};

  /** Surveys the rows that count as edges. */
  public UnusedFields(Sample sample, EndColumns ends, RowRules rules) {
    this.sample = sample;
    this.ends = ends;
    this.rules = rules;
    weight = rules.weight() == null ? -1 : sample.column(rules.weight());
    roles.put(ends.source(), "source");
    roles.put(ends.target(), "target");
    rules.uses().forEach(use -> roles.putIfAbsent(sample.column(use.path()), use.role()));
    rules.usesWithEnds().stream()
        .flatMap(use -> Template.pathsOf(use).stream())
        .forEach(path -> roles.putIfAbsent(sample.column(path), RowRules.Use.PART));
    columns =
        IntStream.range(0, Math.min(sample.width(), MOST_COLUMNS))
            .filter(column -> !roles.containsKey(column) && !isPartOfAValue(column))
            .boxed()
            .toList();
    Sample head = sample.withRows(sample.rows().stream().limit(ROWS_FOR_TIMES).toList());
    times =
        columns.stream()
            .filter(column -> ValueKinds.mostly(head.values(column), UnusedFields::isTime))
            .toList();
    for (int column : columns) {
      Set<String> values = new HashSet<>();
      for (int row = 0; row < sample.rows().size() && values.size() <= MOST_VALUES; row++) {
        values.add(cell(sample.rows().get(row), column));
      }
      int kinds = values.size();
      if (kinds <= MOST_VALUES && kinds < sample.rows().size() && !times.contains(column)) {
        shares.put(
            column,
            kinds == 1
                ? List.of(new Share(cell(sample.rows().get(0), column), 1))
                : sharesOf(column));
      }
    }
  }

  /** Returns what each column that a flag names is used as. */
  public Map<Integer, String> roles() {
    return roles;
  }

  /** Returns the values of each unused column that has few, the largest share first. */
  public Map<Integer, List<Share>> shares() {
    return shares;
  }

  /** Returns how to name the source field in a flag. */
  public String sourceField() {
    return sample.reference(ends.source());
  }

  /** Returns the unused columns that hold times. */
  public List<Integer> times() {
    return times;
  }

  /** Returns the unused columns that look like ids, with about a value for each distinct edge. */
  public List<Integer> ids() {
    List<Integer> candidates =
        columns.stream()
            .filter(column -> !times.contains(column) && looksLikeIds(sample.values(column)))
            .toList();
    long edges =
        candidates.isEmpty() ? 0 : sample.rows().stream().map(this::edge).distinct().count();
    return candidates.stream().filter(column -> 4 * distinct(column) >= 3 * edges).toList();
  }

  /** Returns the flag that names the rows' id, with the likeliest field if there is one. */
  public String idFlag() {
    return sample.origin().flag(RowRules.ID)
        + ids().stream()
            .findFirst()
            .map(column -> " " + Text.shellWord(sample.reference(column)))
            .orElse("");
  }

  /** Names the fields that could change what a row means, and the flags that would use them. */
  public Optional<Warning> note() {
    List<String> parts = new ArrayList<>();
    String choices =
        shares.entrySet().stream()
            .filter(field -> field.getValue().size() > 1)
            .limit(FIELDS_IN_A_NOTE)
            .map(
                field ->
                    sample.label(field.getKey())
                        + " ("
                        + describe(field.getValue(), VALUES_IN_A_NOTE)
                        + ")")
            .collect(Collectors.joining(", "));
    if (!choices.isEmpty()) {
      parts.add(
          "rows count alike whatever they have in "
              + choices
              + ", unless --where leaves some out or --reverse-when turns some around");
    }
    if (!times.isEmpty() && rules.time() == null) {
      parts.add(
          "the times in "
              + times.stream()
                  .limit(FIELDS_IN_A_NOTE)
                  .map(sample::label)
                  .collect(Collectors.joining(", "))
              + " are not used, unless "
              + sample.origin().flag(RowRules.TIME)
              + " names one for a window");
    }
    return parts.isEmpty() ? Optional.empty() : Optional.of(Warning.note(String.join("; ", parts)));
  }

  /** Formats shares, as in {@code SETTLED 71%, FAILED 29%}. */
  public static String describe(List<Share> shares, int most) {
    return shares.stream()
            .limit(most)
            .map(
                share ->
                    (share.value.isEmpty()
                            ? "(empty)"
                            : Text.printable(Text.shorten(share.value, 30)))
                        + percent(share.share))
            .collect(Collectors.joining(", "))
        + (shares.size() > most ? ", ..." : "");
  }

  private static String percent(double share) {
    return share > 0 && share < 0.005 ? " <1%" : " " + Math.round(100 * share) + "%";
  }

  /** Returns a row's ends and its weight, as they are written. */
  List<String> edge(List<String> row) {
    return List.of(cell(row, ends.source()), cell(row, ends.target()), cell(row, weight));
  }

  long distinct(int column) {
    return new HashSet<>(sample.values(column)).size();
  }

  /**
   * Tells whether a column is part of an object that was read as one number, such as the nanos of a
   * Money.
   */
  private boolean isPartOfAValue(int column) {
    String name = sample.name(column);
    int dot = name.lastIndexOf('.');
    return dot > 0
        && sample.names().contains(name.substring(0, dot))
        && PackedValues.isNumberPart(name.substring(dot + 1));
  }

  private List<Share> sharesOf(int column) {
    Map<String, Double> sums = new TreeMap<>();
    if (weights.length == 0) {
      weights =
          sample.rows().stream()
              .mapToDouble(
                  row ->
                      weight < 0
                          ? 1
                          : Amounts.tryRead(cell(row, weight), rules.decimalMark()).orElse(0))
              .toArray();
    }
    for (int row = 0; row < weights.length; row++) {
      sums.merge(cell(sample.rows().get(row), column), weights[row], Double::sum);
    }
    double total = sums.values().stream().mapToDouble(Double::doubleValue).sum();
    return sums.entrySet().stream()
        .map(sum -> new Share(sum.getKey(), total == 0 ? 0 : sum.getValue() / total))
        .sorted(Comparator.comparingDouble(share -> -share.share))
        .toList();
  }

  private static boolean isTime(String value) {
    boolean number = ValueKinds.isNumber(value) && value.indexOf('.') == value.lastIndexOf('.');
    return number
        ? (value.length() >= 10 && RECENT.contains(TimeFormat.AUTO.tryRead(value).orElse(0)))
        : TimeFormat.isDate(value);
  }

  /**
   * Tells ids from amounts. Ids are codes with digits in them, or whole numbers that are long,
   * dense or rising.
   */
  private static boolean looksLikeIds(List<String> values) {
    if (values.size() < FEWEST_IDS) {
      return false;
    }
    if (!ValueKinds.mostly(values, value -> ValueKinds.isWhole(value) && value.length() < 8)) {
      return ValueKinds.mostly(
          values,
          value ->
              value.indexOf(' ') < 0
                  && value.chars().anyMatch(Character::isDigit)
                  && !value.matches("\\D{0,4}[\\d.,]*[.,]\\d+\\D{0,4}")
                  && !ValueKinds.isTime(value));
    }
    long[] numbers =
        values.stream()
            .filter(value -> ValueKinds.isWhole(value) && value.length() < 8)
            .distinct()
            .mapToLong(Long::parseLong)
            .toArray();
    LongSummaryStatistics range = LongStream.of(numbers).summaryStatistics();
    return range.getMax() - range.getMin() < 2L * numbers.length
        || 10
                * IntStream.range(1, numbers.length)
                    .filter(at -> numbers[at] < numbers[at - 1])
                    .count()
            < numbers.length;
  }
}
