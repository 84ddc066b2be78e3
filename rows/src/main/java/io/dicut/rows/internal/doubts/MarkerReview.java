package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Looks in the other columns for values that mark a row as a delete or as undirected. */
public final class MarkerReview {
  private static final int MOST_KINDS = 12;
  private static final Set<String> OPERATION_LETTERS = Set.of("i", "u", "d", "c", "r");

  private MarkerReview() {}

  /**
   * Finds deletes that {@code Row} does not notice while reading, because their column has an
   * unusual name or lies in another part of the record.
   */
  public static List<Warning> deletes(Sample sample, EndColumns ends, List<DeleteRule> rules) {
    List<Warning> doubts = new ArrayList<>();
    for (int column = 0; column < Math.min(sample.width(), Sample.MOST_COLUMNS); column++) {
      String name = sample.name(column);
      String parent = name.substring(0, name.lastIndexOf('.') + 1);
      DeleteMark named = DeleteMark.of(name.substring(parent.length()));
      if (ends.has(column) || (named != null && sample.name(ends.source()).startsWith(parent))) {
        continue;
      }
      List<String> values = sample.values(column);
      Set<String> kinds = kinds(values);
      DeleteMark mark =
          named != null
              ? named
              : kinds.contains("i") && OPERATION_LETTERS.containsAll(kinds)
                  ? DeleteMark.OPERATION
                  : DeleteMark.KIND;
      String reference = sample.reference(column);
      values.stream()
          .filter(
              value ->
                  kinds.size() <= MOST_KINDS
                      && value.indexOf(' ') < 0
                      && mark.saysDelete(value)
                      && rules.stream().noneMatch(rule -> rule.matches(value)))
          .findFirst()
          .ifPresent(
              value ->
                  doubts.add(
                      WarningCode.UNREAD_DELETES.warning(
                          "a field looks like a delete, but its rows are read as edges; "
                              + mark.rule(reference, value).flag()
                              + " makes them deletes")));
    }
    return doubts;
  }

  /** Reports the rows that were read as edges though a field of theirs says "delete". */
  public static Warning aboutDeletes(long rows, String flag) {
    return WarningCode.UNREAD_DELETES.warning(
        "rows with a field that looks like a delete were read as edges: "
            + rows
            + "; "
            + flag
            + " makes them deletes");
  }

  /** Finds a column that marks edges as undirected, as Gephi's {@code Type} does. */
  public static OptionalInt undirected(Sample sample, EndColumns ends) {
    return IntStream.range(0, Math.min(sample.width(), Sample.MOST_COLUMNS))
        .filter(
            column ->
                !ends.has(column)
                    && ValueKinds.mostly(
                        sample.values(column),
                        value ->
                            value.equalsIgnoreCase("undirected")
                                || value.equalsIgnoreCase("directed")))
        .findFirst();
  }

  private static Set<String> kinds(List<String> values) {
    return values.stream().map(value -> value.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
  }
}
