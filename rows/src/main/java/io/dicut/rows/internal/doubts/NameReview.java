package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Looks for names that are not one vertex: placeholders for missing values, rounded ids, lists, and
 * ids of two kinds.
 */
public record NameReview(Sample sample, EndColumns ends) {
  /** What a spreadsheet writes in a cell whose formula failed. */
  public static final List<String> CELL_ERRORS =
      List.of("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!");

  private static final Set<String> MISSING =
      Set.of(
          "NA",
          "N/A",
          "n/a",
          "NaN",
          "nan",
          "NULL",
          "null",
          "None",
          "\\N",
          "<NA>",
          "<null>",
          "<nil>",
          "(null)",
          "undefined");
  // A spreadsheet shows a long number with six digits, and saves what it shows.
  private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d{1,5})?E\\+[1-9]\\d");
  private static final Pattern BETWEEN_ITEMS =
      Pattern.compile("[\\s\\[\\]'\"]*[,;|][\\s'\"]*|^\\[['\"]?|['\"]?]$");
  // Titles such as "London, Ontario" are made of other vertices too, but are few.
  private static final int ROWS_FOR_EACH_LIST = 10;
  private static final Pattern GOODS =
      Pattern.compile("(item|movie|product|book|song|track|artist|business|anime|game|video)(id)?");

  List<Warning> doubts() {
    // Loops never count, so their names do not matter.
    List<String> names = sample.withoutLoops(ends).ends(ends);
    List<String> words = names.stream().filter(name -> !ValueKinds.isWhole(name)).toList();
    return Stream.of(twoSetsOfIds(), placeholder(names, words), rounded(words), lists(names, words))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<Warning> placeholder(List<String> names, List<String> words) {
    Set<String> kinds = new LinkedHashSet<>(words);
    // Among two-letter country codes, NA is Namibia and not a missing value.
    boolean codes =
        kinds.size() > 1
            && ValueKinds.mostly(
                words, word -> word.length() == 2 && Character.isUpperCase(word.charAt(1)));
    boolean amongNumbers = kinds.size() == 1 && 2 * words.size() < names.size();
    return kinds.stream()
        .filter(
            word ->
                (MISSING.contains(word) && !codes)
                    || CELL_ERRORS.contains(word)
                    || (amongNumbers && EndNames.plain(word).isEmpty()))
        .findFirst()
        .map(
            word ->
                WarningCode.PLACEHOLDER_NAME.warning(
                    Text.quote(word)
                        + " is read as a vertex, not as a missing value; if it is one, leave its rows out with --where"));
  }

  private static Optional<Warning> rounded(List<String> words) {
    return words.stream()
        .filter(word -> word.contains("E+") && ROUNDED.matcher(word).matches())
        .findFirst()
        .map(
            word ->
                WarningCode.ROUNDED_IDS.warning(
                    Text.quote(word)
                        + " looks like an id that a spreadsheet has rounded, so different vertices may be read as one; export the ids as text"));
  }

  /** Finds a name such as {@code bo;cy}, whose pieces are vertices in other rows. */
  private Optional<Warning> lists(List<String> names, List<String> words) {
    List<String> withSeparators =
        words.stream()
            .filter(word -> word.indexOf(',') > 0 || word.indexOf(';') > 0 || word.indexOf('|') > 0)
            .toList();
    Set<String> vertices = withSeparators.isEmpty() ? Set.of() : new HashSet<>(names);
    List<String> lists =
        withSeparators.stream()
            .filter(
                word -> BETWEEN_ITEMS.splitAsStream(word).filter(vertices::contains).count() > 1)
            .toList();
    return lists.isEmpty() || ROWS_FOR_EACH_LIST * lists.size() < sample.rows().size()
        ? Optional.empty()
        : Optional.of(
            WarningCode.LIST_AS_NAME.warning(
                Text.quote(lists.get(0))
                    + " looks like a list of vertices, but is read as one; write a row for each edge"));
  }

  /**
   * Finds users and items that are numbered separately, so that user 7 and item 7 would be one
   * vertex.
   */
  private Optional<Warning> twoSetsOfIds() {
    String source = EndNames.plain(sample.name(ends.source()));
    String target = EndNames.plain(sample.name(ends.target()));
    boolean mixed =
        (source.startsWith("user") || source.startsWith("customer"))
            && GOODS.matcher(target).matches()
            && !Collections.disjoint(
                new HashSet<>(sample.values(ends.source())), sample.values(ends.target()));
    return mixed
        ? Optional.of(
            WarningCode.MIXED_ID_SPACES.warning(
                sample.label(ends.source())
                    + " and "
                    + sample.label(ends.target())
                    + " seem to number different things, but equal numbers are read as one vertex; give each a prefix of its own"))
        : Optional.empty();
  }
}
