package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.FieldPath;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the lists in a sample, whose items have paths such as {@code outputs.2.payee}. */
public final class ListReview {
  private static final Pattern IN_ITEM = Pattern.compile("(?:(.*?)\\.)??[1-9]\\d?(\\..*)?");
  private static final int MOST_LISTS = 8;
  private static final int MOST_ROWS = 500;
  private static final int MOST_ITEMS = 4;

  private ListReview() {}

  /** Returns the path of the list that holds a column, or null. That of a whole value is empty. */
  static @Nullable String listOf(Sample sample, int column) {
    Matcher path = IN_ITEM.matcher(sample.name(column));
    return path.matches() && (path.group(1) != null || path.group(2) != null)
        ? Objects.requireNonNullElse(path.group(1), "")
        : null;
  }

  /**
   * Tells whether reading only these columns would pass over items. A list of just the two ends has
   * no others.
   */
  static boolean dropsItems(Sample sample, EndColumns ends) {
    String list = listOf(sample, ends.source());
    return (list != null || listOf(sample, ends.target()) != null)
        && !(sample.name(ends.source()).equals(list + ".1")
            && sample.name(ends.target()).equals(list + ".2")
            && !sample.names().contains(list + ".3"));
  }

  /**
   * Returns the flags that read each item of a list as an edge, if some list seems to hold ends.
   */
  static Optional<String> flags(Sample sample) {
    return IntStream.range(0, sample.names().size())
        .mapToObj(column -> listOf(sample, column))
        .filter(Objects::nonNull)
        .distinct()
        .limit(MOST_LISTS)
        .flatMap(list -> flags(sample, list).stream())
        .findFirst();
  }

  private static Optional<String> flags(Sample sample, String list) {
    String each = list.isEmpty() ? RowRules.WHOLE_VALUE : list;
    Sample items = items(sample, list);
    RowRules rules = RowRules.detected(sample.origin()).with(RowRules.EACH, each);
    return EndNames.find(items.names().stream().map(rules::inItem).toList())
        .or(() -> EndReview.likeliest(items))
        .filter(
            ends ->
                !sample
                    .names()
                    .containsAll(List.of(items.name(ends.source()), items.name(ends.target()))))
        .map(ends -> "--each " + Text.shellWord(each) + " " + items.choosing(ends));
  }

  /**
   * Returns the rows that {@code --each} would make of a list, without the columns of other lists.
   */
  private static Sample items(Sample sample, String list) {
    List<Integer> columns =
        IntStream.range(0, sample.names().size())
            .filter(column -> list.equals(Objects.requireNonNullElse(listOf(sample, column), list)))
            .boxed()
            .toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (List<String> row : sample.rows().subList(0, Math.min(sample.rows().size(), MOST_ROWS))) {
      for (int item = 0; item < MOST_ITEMS; item++) {
        Map<String, String> fields = new LinkedHashMap<>();
        boolean hasItem = false;
        for (int column : columns) {
          String path = FieldPath.ofItem(sample.name(column), list, item);
          if (path != null && !Sample.cell(row, column).isEmpty()) {
            fields.put(path, row.get(column));
            hasItem |= !path.equals(sample.name(column));
          }
        }
        if (hasItem) {
          rows.add(fields);
        }
      }
    }
    return Sample.ofFields(sample.origin(), rows, false);
  }

  /**
   * Finds rows that have no items, but have an item's fields of their own, and so would be lost.
   */
  public static Optional<Warning> rowsBesideLists(Sample sample, String list) {
    List<Integer> inside =
        IntStream.range(0, sample.names().size())
            .filter(column -> sample.name(column).startsWith(list + "."))
            .boxed()
            .toList();
    Predicate<List<String>> isBare =
        row -> inside.stream().allMatch(column -> Sample.cell(row, column).isEmpty());
    return inside.stream()
        .map(column -> sample.names().indexOf(sample.name(column).substring(list.length() + 1)))
        .filter(
            column ->
                column >= 0
                    && !sample.where(isBare).values(column).isEmpty()
                    && sample.where(isBare.negate()).values(column).isEmpty())
        .findFirst()
        .map(
            column ->
                WarningCode.MISSING_FIELD.warning(
                    "some records have "
                        + sample.label(column)
                        + " in place of the list "
                        + Text.quote(list)
                        + ", and give no rows; write those as lists of one item"));
  }
}
