package io.dicut.files.internal.layouts;

import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses the columns of the sources and the targets, and says what it chose. */
public final class Columns {
  public static final String FLAGS = "--source-column and --target-column";

  private static final Set<String> ROW_IDS = Set.of("", "id", "index", "edge_id", "#");
  private static final Set<String> ARROWS = Set.of("->", "-->", "=>", ">", "\u2192");
  private static final Set<String> OTHER_LINKS = Set.of("--", "-", "<-", "<->");

  private final String file;
  private final List<String> header;
  private final List<HeadRow> rows;
  private final int width;

  Columns(String file, List<String> header, List<HeadRow> rows) {
    this.file = file;
    this.header = header;
    this.rows = rows;
    width = Math.max(header.size(), HeadRow.usualFields(rows));
  }

  static boolean isPosition(String column) {
    return column.length() < 10
        && column.chars().allMatch(next -> next >= '0' && next <= '9')
        && !column.isEmpty();
  }

  EndNames.Pair choose(FileOptions options) {
    String source = options.sourceColumn();
    String target = options.targetColumn();
    boolean byPosition =
        source != null && target != null && isPosition(source) && isPosition(target);
    if (!byPosition && !header.isEmpty() && header.size() == width - 1 && countsRows()) {
      throw refusal("the rows have one more field than the header, a row number; choose by number");
    }
    EndNames.Pair usual = source != null && target != null ? new EndNames.Pair(0, 1) : usual();
    EndNames.Pair ends =
        new EndNames.Pair(
            source == null ? usual.source() : find("--source-column", source),
            target == null ? usual.target() : find("--target-column", target));
    if (ends.source() == ends.target()) {
      throw refusal("column " + (ends.source() + 1) + " is both source and target; choose two");
    }
    return ends;
  }

  String describe(EndNames.Pair ends, boolean chosen) {
    String used =
        "sources are in column " + label(ends.source()) + " and targets in " + label(ends.target());
    if (width <= 2) {
      return used;
    }
    int other =
        IntStream.range(0, width)
            .filter(at -> at != ends.source() && at != ends.target())
            .findFirst()
            .orElseThrow();
    String ignored =
        width > 3
            ? "the other " + (width - 2) + " columns are"
            : "the " + List.of("first", "second", "third").get(other) + " column is";
    return used + "; " + ignored + " ignored" + (chosen ? "" : " (" + FLAGS + " choose others)");
  }

  private EndNames.Pair usual() {
    Optional<EndNames.Pair> named = EndNames.find(header);
    if (named.isPresent()) {
      return named.get();
    }
    if (width > 2
        && !header.isEmpty()
        && ROW_IDS.contains(header.get(0).toLowerCase(Locale.ROOT))) {
      throw refusal("the first column seems to number the rows; choose the ends");
    }
    for (int column = 0; column < header.size(); column++) {
      if (EndNames.suggests(header.get(column), true)
          ? column != 0
          : EndNames.suggests(header.get(column), false) && column != 1) {
        throw refusal("only one end is named, " + Text.quote(header.get(column)) + "; choose both");
      }
    }
    if (width > 2 && linkedBy(OTHER_LINKS)) {
      throw refusal(
          "the second column is " + Text.quote(rows.get(0).field(1)) + "; choose the ends");
    }
    return new EndNames.Pair(0, width > 2 && linkedBy(ARROWS) ? 2 : 1);
  }

  private boolean linkedBy(Set<String> links) {
    return !rows.isEmpty() && rows.stream().allMatch(row -> links.contains(row.field(1)));
  }

  private boolean countsRows() {
    return IntStream.range(0, rows.size())
        .allMatch(row -> rows.get(row).field(0).equals(Integer.toString(row + 1)));
  }

  private int find(String flag, String column) {
    if (isPosition(column)) {
      int position = Integer.parseInt(column);
      if (position < 1
          || (position > width
              && !rows.isEmpty()
              && rows.stream().allMatch(row -> row.fields().size() < position))) {
        throw new InvalidInputException(
            "%s: %s must be from 1 to %d, not %d".formatted(file, flag, width, position));
      }
      return position - 1;
    }
    int[] matches =
        IntStream.range(0, header.size())
            .filter(
                at ->
                    header.contains(column)
                        ? header.get(at).equals(column)
                        : header.get(at).equalsIgnoreCase(column))
            .toArray();
    if (matches.length != 1) {
      throw new InvalidInputException(
          "%s: %s %s names %s column of the header %s; give a number from 1 instead"
              .formatted(
                  file,
                  flag,
                  Text.quote(column),
                  matches.length == 0 ? "no" : "more than one",
                  Text.quote(String.join(", ", header))));
    }
    return matches[0];
  }

  private String label(int column) {
    return (column + 1)
        + (column < header.size() ? " (" + Text.quote(header.get(column)) + ")" : "");
  }

  private InvalidInputException refusal(String cause) {
    return new InvalidInputException(file + ": " + cause + " with " + FLAGS);
  }
}
