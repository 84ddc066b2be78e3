package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.CommentRules;
import io.dicut.files.internal.parsers.Dialect;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Detects the delimiter of a file. If two delimiters fit equally well, it refuses the file. */
final class DelimiterGuess {
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?[\\d.\\h]+,\\d+");
  private static final List<Character> PUNCTUATION = List.of(';', ',', '|');

  private final FileHead head;
  private final FileHead.Line from;
  private final CommentRules comments;
  private final Dialect blanks;
  private final boolean columnsChosen;

  DelimiterGuess(FileHead head, FileHead.Line from, CommentRules comments, FileOptions options) {
    this.head = head;
    this.from = from;
    this.comments = comments;
    blanks = new Dialect(' ', !options.noQuotes());
    columnsChosen = options.rules().choosesAnEnd();
  }

  static char parse(String flag) {
    return switch (flag) {
      case "tab", "\\t", "\t" -> '\t';
      case "space", "whitespace", " " -> ' ';
      case "comma" -> ',';
      case "semicolon" -> ';';
      default -> {
        if (flag.length() != 1 || flag.charAt(0) > '~' || "\"\r\n".contains(flag)) {
          throw new InvalidInputException(
              "--delimiter takes one ASCII character, tab or space, not " + Text.quote(flag));
        }
        yield flag.charAt(0);
      }
    };
  }

  Dialect guess() {
    for (char delimiter : PUNCTUATION) {
      List<HeadRow> rows = rows(delimiter);
      // With the wrong delimiter a header is a single field, so finding a header decides it.
      if (HeaderGuess.firstNamed(rows, false) >= 0) {
        return blanks.with(delimiter);
      }
    }
    if (isTabbed() && !leavesPunctuation()) {
      return tabsAlone() ? blanks.with('\t') : blanks;
    }
    List<Character> delimiters = new ArrayList<>();
    for (char delimiter : PUNCTUATION) {
      if (splitsMost(delimiter)) {
        delimiters.add(delimiter);
      }
    }
    if (delimiters.isEmpty() || startsWithBlankSeparatedEnds(delimiters.get(0))) {
      return blanks;
    }
    if (delimiters.size() > 1
        && !(delimiters.get(1) == ',' && commasAreText(rows(delimiters.get(0))))) {
      throw ambiguous("'" + delimiters.get(0) + "'", "'" + delimiters.get(1) + "'");
    }
    return blanks.with(delimiters.get(0));
  }

  boolean isTabbed() {
    return splitsMost('\t');
  }

  private List<HeadRow> rows(char delimiter) {
    return HeadRow.sample(head, from, blanks.with(delimiter), comments);
  }

  /**
   * Tells whether a delimiter splits most rows. Titles, and lines with no delimiter of any kind,
   * are not counted.
   */
  private boolean splitsMost(char delimiter) {
    int split = 0;
    int against = 0;
    for (HeadRow row : rows(delimiter)) {
      if (row.afterBlank() && split + against <= HeaderGuess.MOST_TITLES) {
        split = 0;
        against = 0;
      }
      if (row.fields().size() >= 2
          && (delimiter != '\t' || (row.filled() >= 2 && !opensQuote(row)))) {
        split++;
      } else if (row.field(0).chars().anyMatch(next -> " \t;,|".indexOf(next) >= 0)) {
        against++;
      }
    }
    return split > against || (split > 0 && split == against && delimiter == '\t');
  }

  /** Tells whether a row's first tab may lie inside the quotes of a CSV field. */
  private static boolean opensQuote(HeadRow row) {
    return PUNCTUATION.stream().anyMatch(delimiter -> row.field(0).contains(delimiter + "\""));
  }

  /** Tells whether the tabs only pad, as they do after the comma of {@code a,TAB b}. */
  private boolean leavesPunctuation() {
    return rows('\t').stream()
        .allMatch(row -> row.field(0).endsWith(",") || row.field(0).endsWith(";"));
  }

  /** Tells whether only tabs separate fields, because some fields contain spaces or are empty. */
  private boolean tabsAlone() {
    List<HeadRow> byTabs = rows('\t');
    List<HeadRow> byBlanks = rows(' ');
    int usual = HeadRow.usualFields(byTabs);
    boolean regular = byTabs.stream().allMatch(row -> row.fields().size() == usual);
    if (regular && (columnsChosen || hasGaps(byTabs, usual))) {
      return true;
    }
    List<HeadRow> spaced =
        byTabs.stream().filter(row -> row.filled() >= 2 && hasSpace(row, usual)).toList();
    if (spaced.isEmpty()) {
      return false;
    }
    if (HeadRow.holdNumbers(byBlanks, 0) && HeadRow.holdNumbers(byBlanks, 1)) {
      return spaced.stream()
          .noneMatch(row -> hasSpace(row, 2) && ValueKinds.isNumber(row.field(0).split(" ", 2)[0]));
    }
    int words = HeadRow.usualFields(byBlanks);
    if (!byBlanks.stream().allMatch(row -> row.fields().size() == words)) {
      return true;
    }
    if (regular && usual == 2 && words == 3 && HeadRow.holdNumbers(byBlanks, 2)) {
      throw ambiguous("tab", "space");
    }
    return regular;
  }

  private static boolean hasSpace(HeadRow row, int columns) {
    return row.fields().stream().limit(columns).anyMatch(field -> field.contains(" "));
  }

  /** Tells whether a column is filled in some rows and empty in others. */
  private static boolean hasGaps(List<HeadRow> rows, int columns) {
    return rows.stream().anyMatch(row -> row.filled() != rows.get(0).filled())
        || (columns > 2
            && rows.get(0).field(0).isEmpty()
            && rows.size() > 1
            && !rows.get(1).field(0).isEmpty());
  }

  /**
   * Tells whether blanks separate the ends and the punctuation occurs only in later columns, as in
   * {@code 1 2 0,5}.
   */
  private boolean startsWithBlankSeparatedEnds(char delimiter) {
    List<HeadRow> rows = rows(' ');
    for (HeadRow row : rows) {
      if (row.fields().size() < 3 || (row.field(0) + row.field(1)).indexOf(delimiter) >= 0) {
        return false;
      }
    }
    if ((HeadRow.holdNumbers(rows, 0) && HeadRow.holdNumbers(rows, 1))
        || HeaderGuess.firstNamed(rows, true) >= 0
        || rows.stream().allMatch(row -> row.field(2).startsWith("{"))) {
      return true;
    }
    if (rows.stream().allMatch(row -> DECIMAL_COMMA.matcher(row.field(2)).matches())) {
      throw ambiguous("space", "','");
    }
    return false;
  }

  private static boolean commasAreText(List<HeadRow> rows) {
    return rows.stream()
        .flatMap(row -> row.fields().stream())
        .allMatch(
            field ->
                !field.replace(", ", "").contains(",") || DECIMAL_COMMA.matcher(field).matches());
  }

  private InvalidInputException ambiguous(String one, String other) {
    return new InvalidInputException(
        "%s: its lines split in two ways; say which with --delimiter %s or --delimiter %s"
            .formatted(head.name(), one, other));
  }
}
