package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.Comments;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Looks in a file's first edges for names that would make another graph than was meant. */
record Oddities(List<HeadRow> rows, EndNames.Pair ends) {
  private static final Set<String> MISSING = Set.of("na", "n/a", "nan", "null", "none", "\\n");

  /** In {@code (a, b)} or {@code a: b}, a vertex would be spelt one way at each end. */
  void refuseStrayPunctuation(String file) {
    for (String mark : List.of(",", ";", ":", "(", "[")) {
      boolean opens = mark.equals("(") || mark.equals("[");
      Optional<String> end =
          onlyEndThat(name -> opens ? name.startsWith(mark) : name.endsWith(mark));
      if (end.isPresent()) {
        throw new InvalidInputException(
            "%s: every %s has a '%s' that seems no part of its name; remove it, or confirm with --delimiter"
                .formatted(file, end.get(), mark));
      }
    }
  }

  /** A data frame turns a column of integers into floats when one is missing. */
  void refuseFloats(String file) {
    Optional<String> end = onlyEndThat(name -> name.endsWith(".0") && HeadRow.isNumber(name));
    if (end.isPresent()
        && HeadRow.holdNumbers(rows, ends.source())
        && HeadRow.holdNumbers(rows, ends.target())) {
      throw new InvalidInputException(
          "%s: every %s is written like 1.0 and the other end like 1, which are different vertices; write both alike, or choose other columns with %s"
              .formatted(file, end.get(), Columns.FLAGS));
    }
  }

  Optional<String> missingValue() {
    for (HeadRow row : rows) {
      for (String name : List.of(row.field(ends.source()), row.field(ends.target()))) {
        if (MISSING.contains(name.toLowerCase(Locale.ROOT))
            || Comments.CELL_ERRORS.contains(name)) {
          return Optional.of(
              "%s in line %d is read as a vertex, not as a missing value"
                  .formatted(Text.quote(name), row.line().number()));
        }
      }
    }
    return Optional.empty();
  }

  Optional<String> raggedRow(int usualFields) {
    return rows.stream()
        .filter(row -> row.filled() > usualFields)
        .findFirst()
        .map(
            row ->
                "line "
                    + row.line().number()
                    + " has more fields than most; each line is one edge");
  }

  /** Names the end of which something holds in every row, if it never holds of the other. */
  private Optional<String> onlyEndThat(Predicate<String> holds) {
    int sources = 0;
    int targets = 0;
    for (HeadRow row : rows) {
      sources += holds.test(row.field(ends.source())) ? 1 : 0;
      targets += holds.test(row.field(ends.target())) ? 1 : 0;
    }
    return !rows.isEmpty() && Math.abs(sources - targets) == rows.size()
        ? Optional.of(sources > 0 ? "source" : "target")
        : Optional.empty();
  }
}
