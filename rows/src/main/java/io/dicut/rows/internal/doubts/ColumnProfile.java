package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndNames;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Describes the values in one column of a sample. */
record ColumnProfile(int column, String heading, List<String> values, Set<String> distinct) {
  private static final Set<String> INDEXES = Set.of("", "unnamed0", "indexlevel0");
  private static final Pattern ROW_ID =
      Pattern.compile(
          "id|index|idx|row|(row|edge|txn?|trans(action)?|transfer|payment|order|event|record|trip|call|message|msg|rel|relationship|seq)(id|no|num|number|hash|ref|key)");
  private static final Pattern TIME =
      Pattern.compile(".*(time|timestamp|date|createdat|updatedat)(ms|utc)?|ts|step|since|year");
  private static final Pattern AMOUNT =
      Pattern.compile("amount.*|.*(amount|weight|price)|rating|score|count");

  static ColumnProfile of(Sample sample, int column) {
    List<String> values = sample.values(column);
    return new ColumnProfile(
        column,
        sample.names().isEmpty() ? "?" : EndNames.plain(sample.name(column)),
        values,
        new HashSet<>(values));
  }

  int size() {
    return distinct.size();
  }

  boolean isAllDistinct() {
    return size() == values.size();
  }

  boolean isNumeric() {
    return ValueKinds.mostly(values, ValueKinds::isNumber);
  }

  /** Tells whether the column holds IP addresses, which look like numbers but are names. */
  boolean isAddress() {
    return ValueKinds.mostly(
        values,
        value ->
            value.matches(
                "\\d+(\\.\\d+){3}|[0-9a-f]*:[0-9a-f]*:[0-9a-f:]*:[0-9a-f]*|[0-9a-f:]*::[0-9a-f:]*"));
  }

  /** Tells whether this is the unnamed first column in which a data frame numbers its rows. */
  boolean isIndex() {
    return column == 0 && INDEXES.contains(heading) && isAllDistinct() && isNumeric();
  }

  boolean identifiesRows() {
    return isAllDistinct()
        && (isIndex() || ROW_ID.matcher(heading).matches() || (column == 0 && heading.isEmpty()));
  }

  boolean isHeadedAsId() {
    return heading.endsWith("id");
  }

  boolean isTime() {
    return ValueKinds.mostly(values, ValueKinds::isTime)
        || (isNumeric() && TIME.matcher(heading).matches());
  }

  /**
   * Tells whether the column holds times since 1970 in rising order. In any other order, such
   * numbers could be ids.
   */
  boolean holdsRisingEpochs() {
    return size() >= 3
        && ValueKinds.mostly(values, ValueKinds::mayBeEpoch)
        && IntStream.range(1, values.size())
            .allMatch(at -> values.get(at - 1).compareTo(values.get(at)) <= 0);
  }

  boolean isAmount() {
    return (ValueKinds.mostly(
                values, value -> ValueKinds.isFractionOrPrice(value) || ValueKinds.isWhole(value))
            && 2
                    * values.stream()
                        .filter(
                            value -> ValueKinds.isFractionOrPrice(value) && !value.endsWith(".0"))
                        .count()
                > values.size())
        || (isNumeric() && AMOUNT.matcher(heading).matches());
  }

  int shared(ColumnProfile other) {
    ColumnProfile smaller = size() <= other.size() ? this : other;
    Set<String> larger = size() <= other.size() ? other.distinct : distinct;
    int shared = 0;
    for (String value : smaller.distinct) {
      shared += larger.contains(value) ? 1 : 0;
    }
    return shared;
  }

  /** Jaccard's index of the two sets of values. */
  double overlap(ColumnProfile other) {
    int shared = shared(other);
    return shared / Math.max(1.0, size() + other.size() - shared);
  }
}
