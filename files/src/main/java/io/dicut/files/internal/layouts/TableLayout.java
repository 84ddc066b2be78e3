package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.Bytes;
import io.dicut.files.internal.parsers.Comments;
import io.dicut.files.internal.parsers.Dialect;
import io.dicut.files.internal.parsers.Table;
import io.dicut.files.internal.parsers.TableParser;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the layout of an edge list, a CSV file or a TSV file, and notes each guess. */
final class TableLayout {
  private static final String SEPARATOR_HINT = "sep=";

  private final Head head;
  private final FileOptions options;
  private final List<String> notes;
  private final Head.Line top;
  private final Comments comments;
  private final Dialect dialect;
  private final boolean guessed;
  private final boolean tabbed;
  private final List<HeadRow> rows;

  TableLayout(Head head, Head.Line from, FileOptions options, List<String> notes) {
    this.head = head;
    this.options = options;
    this.notes = notes;
    String first = head.string(from);
    boolean hinted =
        first.startsWith(SEPARATOR_HINT) && first.length() == SEPARATOR_HINT.length() + 1;
    top = hinted ? head.after(from) : from;
    String given =
        options.delimiter() == null && hinted
            ? first.substring(SEPARATOR_HINT.length())
            : options.delimiter();
    comments = withMarkedNames(Comments.of(options.comments()));
    DelimiterGuess guess = new DelimiterGuess(head, top, comments, options);
    guessed = given == null;
    dialect =
        given == null
            ? guess.guess()
            : new Dialect(DelimiterGuess.parse(given), !options.noQuotes());
    tabbed = dialect.isBlanks() && guess.isTabbed();
    rows = HeadRow.sample(head, top, dialect, comments);
  }

  Layout layout(boolean undirected) {
    int headerRow = rows.isEmpty() ? HeaderGuess.NONE : headerRow();
    List<HeadRow> data = rows.subList(headerRow + 1, rows.size());
    Head.Line start = headerRow >= 0 ? rows.get(headerRow).next() : firstEdge();
    List<String> header = headerRow >= 0 ? header(headerRow, data) : commentedHeader(start);
    Columns columns = new Columns(head.name(), header, data);
    EndNames.Pair ends = columns.choose(options);
    boolean numbered =
        HeadRow.holdNumbers(data, ends.source()) && HeadRow.holdNumbers(data, ends.target());
    int usualFields = HeadRow.usualFields(data);
    if (headerRow < 0 && !numbered) {
      doubtCommentsAbove(start, usualFields);
    }
    Oddities oddities = new Oddities(data, ends);
    oddities.refuseFloats(head.name());
    if (guessed && (header.isEmpty() || dialect.isBlanks())) {
      oddities.refuseStrayPunctuation(head.name());
    }
    String used = columns.describe(ends, options.choosesColumns());
    if (headerRow < 0
        && !numbered
        && !data.isEmpty()
        && options.header() == null
        && header.isEmpty()) {
      notes.add(
          "no header was found, so line %d is an edge (--header skips it); fields are separated by %s"
              .formatted(start.number(), dialect.describe()));
    }
    if (!header.isEmpty() || usualFields > 2) {
      notes.add(used);
    }
    oddities.missingValue().ifPresent(notes::add);
    oddities.raggedRow(usualFields).ifPresent(notes::add);
    Table table =
        new Table(
            dialect,
            comments,
            ends.source(),
            ends.target(),
            usualFields,
            headerRow >= 0 ? header : List.of(),
            numbered,
            options.choosesColumns(),
            tabbed,
            guessed && dialect.isBlanks(),
            undirected);
    return new Layout(start, () -> new TableParser(table));
  }

  /** A mark that starts a later field, as in {@code alice #java}, can start the first as well. */
  private Comments withMarkedNames(Comments plain) {
    StringBuilder marks = new StringBuilder();
    Head.Line line = top;
    for (int left = 1000; left > 0 && head.has(line); left--) {
      int at = Bytes.skipIndent(head.text, line.offset());
      if (plain.judge(head.text, at) != Comments.Verdict.COMMENT) {
        while (!Bytes.isLineEnd(head.text[at]) && " \t,;|".indexOf(head.text[at]) < 0) {
          at++;
        }
        int second = Bytes.isLineEnd(head.text[at]) ? at : Bytes.skipIndent(head.text, at + 1);
        if (plain.judge(head.text, second) == Comments.Verdict.DOUBT && !isCounts(line)) {
          marks.append((char) head.text[second]);
        }
      }
      line = head.after(line);
    }
    return plain.withNamesStarting(marks.toString());
  }

  /** Tells whether a line is a legend such as {@code #nodes #edges}, above numbered vertices. */
  private boolean isCounts(Head.Line line) {
    String next = head.string(head.firstWithout("#%", line));
    return head.firstWithout("#%", top).offset() > line.offset()
        && !next.isEmpty()
        && Character.isDigit(next.charAt(0));
  }

  private int headerRow() {
    HeaderGuess guess = new HeaderGuess(head, rows, dialect.isBlanks());
    Optional<String> name =
        Stream.<@Nullable String>of(options.sourceColumn(), options.targetColumn())
            .filter(column -> column != null && !Columns.isPosition(column))
            .map(Objects::requireNonNull)
            .findFirst();
    if (Objects.equals(options.header(), false)) {
      return HeaderGuess.NONE;
    }
    if (name.isPresent()) {
      boolean commented =
          lastComment(rows.get(0).line()).stream().anyMatch(name.get()::equalsIgnoreCase)
              && rows.get(0).fields().stream().noneMatch(name.get()::equalsIgnoreCase);
      return commented ? HeaderGuess.NONE : guess.holding(name.get());
    }
    if (options.header() != null) {
      return guess.onlyChoice();
    }
    int row = guess.guess();
    if (row == HeaderGuess.NONE) {
      guess.refuseLoneTitle();
    }
    return row;
  }

  private Head.Line firstEdge() {
    if (!rows.isEmpty()) {
      return rows.get(0).line();
    }
    Head.Line line = top;
    while (head.has(line)) {
      line = head.after(line);
    }
    head.requireNothingAfter(line);
    return line;
  }

  private List<String> header(int headerRow, List<HeadRow> data) {
    HeadRow row = rows.get(headerRow);
    String text = Text.quote(head.string(row.line()));
    boolean title =
        options.header() == null
            && !options.choosesColumns()
            && !HeaderGuess.namesEnds(row, data, dialect.isBlanks())
            && (row.filled() < 2 || row.fields().size() > HeadRow.usualFields(data));
    notes.add(
        "line %d is %s, %s%s"
            .formatted(
                row.line().number(),
                title ? "a title" : "the header",
                text,
                headerRow > 0 ? ", and the lines above it are skipped" : ""));
    return title ? List.of() : row.fields();
  }

  /** Takes the last comment above the edges for a header, if it names columns that matter. */
  private List<String> commentedHeader(Head.Line start) {
    List<String> names = lastComment(start);
    if (names.size() != HeadRow.usualFields(rows) || Objects.equals(options.header(), false)) {
      return List.of();
    }
    boolean reorders =
        EndNames.find(names).filter(ends -> ends.source() != 0 || ends.target() != 1).isPresent();
    return reorders || options.choosesColumns() ? names : List.of();
  }

  private List<String> lastComment(Head.Line before) {
    List<String> names = List.of();
    for (Head.Line line = top; line.offset() < before.offset(); line = head.after(line)) {
      int first = Bytes.skipIndent(head.text, line.offset());
      if (comments.judge(head.text, first) != Comments.Verdict.DATA) {
        names = HeadRow.split(head, first + 1, dialect);
      }
    }
    return names;
  }

  /** Comments come first as a rule, so there a line that could also be an edge only gets a note. */
  private void doubtCommentsAbove(Head.Line start, int usualFields) {
    for (Head.Line line = top; line.offset() < start.offset(); line = head.after(line)) {
      int first = Bytes.skipIndent(head.text, line.offset());
      if (comments.judge(head.text, first) == Comments.Verdict.DOUBT) {
        String text = Text.quote(head.string(line));
        if (rows.isEmpty()) {
          throw head.refusal(
              line, text + " may be a comment or an edge; say which with --comments");
        }
        if (HeadRow.split(head, first, dialect).size() == usualFields) {
          notes.add(
              "line %d, %s, is taken for a comment; --comments none reads it as an edge"
                  .formatted(line.number(), text));
          return;
        }
      }
    }
  }
}
