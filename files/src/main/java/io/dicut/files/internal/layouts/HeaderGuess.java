package io.dicut.files.internal.layouts;

import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.text.Text;
import java.util.List;
import java.util.stream.IntStream;

/** Works out which row of a file, if any, names its columns. Rows above that one are titles. */
final class HeaderGuess {
  static final int NONE = -1;
  static final int MOST_TITLES = 3;

  private static final int LAST_CANDIDATE = 10;

  private final FileHead head;
  private final List<HeadRow> rows;
  private final boolean byBlanks;

  HeaderGuess(FileHead head, List<HeadRow> rows, boolean byBlanks) {
    this.byBlanks = byBlanks;
    this.head = head;
    this.rows = rows;
  }

  /** Returns the first of the top rows that names a source and a target. */
  static int firstNamed(List<HeadRow> rows, boolean byBlanks) {
    for (int row = 0; row < Math.min(rows.size(), LAST_CANDIDATE); row++) {
      if (namesEnds(rows.get(row), rows.subList(row + 1, rows.size()), byBlanks)) {
        return row;
      }
    }
    return NONE;
  }

  /**
   * Tells whether a row names a source and a target. Where blanks are the delimiter, a sentence
   * could hold such words too, so the row must also fit the columns below it.
   */
  static boolean namesEnds(HeadRow row, List<HeadRow> below, boolean byBlanks) {
    return EndNames.find(row.fields())
        .filter(
            ends ->
                !byBlanks
                    || ends.source() + ends.target() == 1
                    || row.fields().size() <= HeadRow.usualFields(below))
        .isPresent();
  }

  /** Returns the first of the top rows that holds the name which the user gave to a column. */
  int holding(String name) {
    for (int row = 0; row < Math.min(rows.size(), LAST_CANDIDATE); row++) {
      if (rows.get(row).fields().stream().anyMatch(name::equalsIgnoreCase)) {
        return row;
      }
    }
    return onlyChoice();
  }

  /** Tells whether one of the top rows holds a name. */
  boolean holds(String name) {
    return rows.stream()
        .limit(LAST_CANDIDATE)
        .anyMatch(row -> row.fields().stream().anyMatch(name::equalsIgnoreCase));
  }

  /** Returns the header of a file that is known to have one. */
  int onlyChoice() {
    int named = firstNamed(rows, byBlanks);
    if (named >= 0 && onlyTitlesAbove(named)) {
      return named;
    }
    return Math.max(0, lastAboveNumbers());
  }

  int guess() {
    int named = firstNamed(rows, byBlanks);
    if (named >= 0) {
      HeadRow row = rows.get(named);
      EndColumns ends = EndNames.find(row.fields()).orElseThrow();
      boolean numbersBelow = HeadRow.holdNumbers(below(named), ends.source());
      boolean likeAnEdge =
          !numbersBelow && (recurs(named) || row.fields().stream().anyMatch(ValueKinds::isNumber));
      boolean titled =
          onlyTitlesAbove(named) || (numbersBelow && named <= MOST_TITLES && noNumbersAbove(named));
      boolean weak = EndNames.isWeak(row.field(ends.source())) && !numbersBelow;
      if (titled && !likeAnEdge && !weak) {
        return named;
      }
      if (!(weak && likeAnEdge) && (named == 0 || (named <= MOST_TITLES && !likeAnEdge))) {
        throw head.refusal(
            row.line(),
            Text.quote(head.string(row.line()))
                + " may be a header or an edge; say which with --header"
                + (named == 0 ? "" : " --skip-lines " + (row.line().number() - 1))
                + " or --no-header");
      }
    }
    return lastAboveNumbers();
  }

  /**
   * Refuses a first row that may be a title: it is longer than the other rows, and a blank line
   * follows it.
   */
  void refuseLoneTitle() {
    if (rows.size() > 1
        && rows.get(1).afterBlank()
        && rows.get(0).filled() > HeadRow.usualFields(below(0))
        && rows.get(0).fields().stream().noneMatch(ValueKinds::isNumber)) {
      FileHead.Line line = rows.get(0).line();
      throw head.refusal(
          line,
          Text.quote(head.string(line))
              + " may be a title or an edge; say which with --skip-lines "
              + line.number()
              + " or --no-header");
    }
  }

  /** Finds a row of words that stands above a column of numbers or times. */
  private int lastAboveNumbers() {
    for (int row = Math.min(rows.size() - 2, LAST_CANDIDATE); row >= 0; row--) {
      List<String> fields = rows.get(row).fields();
      boolean words = fields.stream().noneMatch(HeaderGuess::isMeasure) || isDataFrame(fields);
      boolean setApart = rows.get(row).filled() >= 2 || rows.get(row + 1).afterBlank();
      if (words
          && setApart
          && hasNumbersBelow(row)
          && onlyTitlesAbove(row)
          && (isDataFrame(fields) || !recurs(row))) {
        return row;
      }
    }
    return NONE;
  }

  private static boolean isMeasure(String field) {
    return ValueKinds.isNumber(field) || ValueKinds.isTime(field);
  }

  /**
   * Recognises a data frame's default header: an unnamed index, then the columns 0, 1, 2 and so on.
   */
  private static boolean isDataFrame(List<String> fields) {
    return fields.size() > 2
        && fields.get(0).isEmpty()
        && IntStream.range(1, fields.size())
            .allMatch(at -> fields.get(at).equals(Integer.toString(at - 1)));
  }

  private boolean hasNumbersBelow(int row) {
    for (int column = 0; column < rows.get(row).fields().size(); column++) {
      if ((column == 0 || !rows.get(row).field(column).isEmpty())
          && HeadRow.hold(below(row), column, HeaderGuess::isMeasure)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether each row above is shaped unlike this one, or stands above a blank row. */
  private boolean onlyTitlesAbove(int header) {
    boolean setApart = false;
    for (int row = header - 1; row >= 0; row--) {
      setApart |= rows.get(row + 1).afterBlank() && header <= MOST_TITLES;
      HeadRow above = rows.get(row);
      boolean edge = above.filled() == rows.get(header).filled() && !setApart;
      if (edge || (ValueKinds.isNumber(above.field(0)) && ValueKinds.isNumber(above.field(1)))) {
        return false;
      }
    }
    return true;
  }

  private boolean noNumbersAbove(int header) {
    return rows.subList(0, header).stream().noneMatch(row -> ValueKinds.isNumber(row.field(0)));
  }

  /** Tells whether a word of this row comes again below it, other than in a repeat of the row. */
  private boolean recurs(int candidate) {
    List<String> words = rows.get(candidate).fields();
    for (HeadRow row : below(candidate)) {
      boolean shares =
          (!row.field(0).isEmpty() && words.contains(row.field(0)))
              || (!row.field(1).isEmpty() && words.contains(row.field(1)));
      if (shares && !row.fields().equals(words)) {
        return true;
      }
    }
    return false;
  }

  private List<HeadRow> below(int row) {
    return rows.subList(row + 1, rows.size());
  }
}
