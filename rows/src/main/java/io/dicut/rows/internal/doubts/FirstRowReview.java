package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Checks whether the first row of a sample is a header, although it does not name a source and a
 * target.
 */
public final class FirstRowReview {
  private static final int FEWEST_ROWS = 3;
  private static final int FEWEST_ROWS_TO_STAND_APART = 8;
  private static final Pattern HEADING =
      Pattern.compile(
          "(user|friend|node|vertex|account|customer|merchant|buyer|seller|author|paper|employee|manager|voter|candidate|person|actor|page|item|protein|gene|col|column|name|who|whom|left|right|head|tail|subject|object)(id|name)?[12ab]?");

  /** What the first row appears to be. */
  public enum Standing {
    EDGE,
    DOUBTFUL,
    HEADER
  }

  private FirstRowReview() {}

  public static Standing of(Sample sample, EndColumns ends) {
    if (sample.rows().size() < 2
        || sample.rows().get(0).size() <= Math.max(ends.source(), ends.target())) {
      return Standing.EDGE;
    }
    List<String> first = sample.rows().get(0);
    Sample rest = sample.withRows(sample.rows().subList(1, sample.rows().size()));
    List<String> words = List.of(first.get(ends.source()), first.get(ends.target()));
    // A data frame whose columns have no names writes their numbers.
    boolean counts =
        IntStream.range(0, first.size()).allMatch(at -> first.get(at).equals(Integer.toString(at)));
    if (!counts
        && first.stream()
            .anyMatch(value -> ValueKinds.isNumber(value) || ValueKinds.isTime(value))) {
      return Standing.EDGE;
    }
    List<String> names = rest.ends(ends);
    if (names.contains(words.get(0)) || names.contains(words.get(1))) {
      return Standing.EDGE;
    }
    boolean unlike =
        counts
            ? names.stream().noneMatch(ValueKinds::isNumber)
            : words.stream().noneMatch(FirstRowReview::looksLikeAnId)
                && ValueKinds.mostly(names, FirstRowReview::looksLikeAnId);
    if (unlike && rest.rows().size() >= FEWEST_ROWS) {
      return Standing.HEADER;
    }
    String stem = words.get(0).replaceFirst("\\d+$", "");
    if (!counts
        && !stem.equals(words.get(0))
        && names.stream().anyMatch(name -> name.startsWith(stem))) {
      return Standing.EDGE;
    }
    boolean headings =
        !counts && words.stream().allMatch(word -> HEADING.matcher(EndNames.plain(word)).matches());
    return unlike || headings || standsApart(rest, ends, names) ? Standing.DOUBTFUL : Standing.EDGE;
  }

  /**
   * Tells whether nearly every other row shares a vertex with another row. The caller has found
   * that the first row shares none.
   */
  private static boolean standsApart(Sample rest, EndColumns ends, List<String> names) {
    Map<String, Integer> uses = new HashMap<>();
    names.forEach(name -> uses.merge(name, 1, Integer::sum));
    long isolated =
        rest.rows().stream()
            .filter(
                row ->
                    row.size() > Math.max(ends.source(), ends.target())
                        && uses.getOrDefault(row.get(ends.source()), 0)
                                + uses.getOrDefault(row.get(ends.target()), 0)
                            == 2)
            .count();
    return rest.rows().size() >= FEWEST_ROWS_TO_STAND_APART && 100 * isolated <= rest.rows().size();
  }

  private static boolean looksLikeAnId(String name) {
    return name.chars().anyMatch(next -> Character.isDigit(next) || next == '@' || next == '/');
  }
}
