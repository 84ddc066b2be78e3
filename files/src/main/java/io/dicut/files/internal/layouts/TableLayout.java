package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.files.internal.parsers.ColumnRoles;
import io.dicut.files.internal.parsers.CommentRules;
import io.dicut.files.internal.parsers.Dialect;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.files.internal.parsers.PartColumns;
import io.dicut.files.internal.parsers.TableParser;
import io.dicut.files.internal.parsers.TableShape;
import io.dicut.rows.internal.doubts.FirstRowReview;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out the layout of an edge list, a CSV file or a TSV file, and notes each guess. */
final class TableLayout {
  private static final String SEPARATOR_HINT = "sep=";
  // Two columns leave no choice of ends, so less evidence is needed.
  private static final int REVIEWED_PAIRS = 1000;
  private static final int REVIEWED_ROWS = 10_000;

  private final FileHead head;
  private final FileOptions options;
  private final LayoutDetector detector;
  private final FileHead.Line top;
  private final CommentRules comments;
  private final Dialect dialect;
  private final boolean guessed;
  private final boolean tabbed;
  private final List<HeadRow> rows;

  TableLayout(FileHead head, FileHead.Line from, LayoutDetector detector) {
    this.head = head;
    this.detector = detector;
    options = detector.options();
    String first = head.string(from);
    boolean hinted =
        first.startsWith(SEPARATOR_HINT) && first.length() == SEPARATOR_HINT.length() + 1;
    top = hinted ? head.after(from) : from;
    String given =
        options.delimiter() == null && hinted
            ? first.substring(SEPARATOR_HINT.length())
            : options.delimiter();
    comments = withMarkedNames(CommentRules.of(options.comments()));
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
    List<String> commented = headerRow >= 0 ? List.of() : commentedHeader(firstEdge());
    Sample sample = sampleFrom(headerRow, commented);
    if (headerRow < 0
        && commented.isEmpty()
        && options.header() == null
        && !rows.isEmpty()
        && isFirstRowAHeader(sample)) {
      headerRow = 0;
    }
    List<HeadRow> data = rows.subList(headerRow + 1, rows.size());
    FileHead.Line start = headerRow >= 0 ? rows.get(headerRow).next() : firstEdge();
    List<String> header = headerRow >= 0 ? header(headerRow, data) : List.of();
    sample = headerRow >= 0 ? sampleFrom(headerRow, header) : sample;
    List<String> topRow = headerRow >= 0 ? rows.get(headerRow).fields() : List.of();
    TableParts folder = new TableParts(head, top.number(), topRow, dialect, comments);
    List<RawFile> files = head.files();
    List<PartColumns> columns = Collections.nCopies(files.size(), ownColumns(sample));
    if (!header.isEmpty() && (files.size() > 1 || !files.get(0).folders().isEmpty())) {

      columns = folder.columns();
      sample = folder.sample(columns, REVIEWED_ROWS);
    }
    ColumnChooser chooser = new ColumnChooser(head.name(), sample, columns.get(0), detector, true);
    ColumnRoles roles =
        chooser.roles(guessed && (sample.names().isEmpty() || dialect.isBlanks()), undirected);
    EndColumns ends = roles.ends();
    boolean numbered =
        IntStream.of(ends.source(), ends.target())
            .map(roles.part()::position)
            .allMatch(at -> at >= 0 && HeadRow.holdNumbers(data, at));
    int usualFields = HeadRow.usualFields(data);
    if (headerRow < 0 && !numbered) {
      doubtCommentsAbove(start, usualFields);
    }
    noteWideRows(data, usualFields);
    List<PartColumns> partColumns = columns;
    IntFunction<TableShape> tables =
        part -> {
          PartColumns own = partColumns.get(part);
          boolean other = !header.isEmpty() && !own.header().equals(header);
          return new TableShape(
              dialect,
              comments,
              roles.in(own, files.get(part).name()),
              other ? own.header().size() : usualFields,
              other ? own.header() : header,
              numbered,
              options.rules().choosesAnEnd(),
              tabbed,
              guessed && dialect.isBlanks());
        };
    List<FilePart> parts =
        head.parts(
            start,
            folder::startIn,
            part -> {
              TableShape table = tables.apply(part);
              return detector.parsedBy(() -> new TableParser(table));
            });
    String format =
        "a table with %s between its fields, and %s header"
            .formatted(dialect.describe(), header.isEmpty() ? "no" : "a");
    CountLineReview counts =
        new CountLineReview(sample, headerRow < 0 && options.header() == null ? start.number() : 0);
    return new Layout(
        format,
        parts,
        chooser.sample(),
        roles.survey(),
        false,
        flags(headerRow, header, chooser.choosing(roles)),
        Optional.empty(),
        counts::doubt);
  }

  private void noteWideRows(List<HeadRow> data, int usualFields) {
    data.stream()
        .filter(row -> row.filled() > usualFields)
        .findFirst()
        .ifPresent(
            row ->
                detector.note(
                    "line "
                        + row.line().number()
                        + " has more fields than most; each line is one edge"));
  }

  private Sample sampleFrom(int headerRow, List<String> names) {
    FileHead.Line from = headerRow >= 0 ? rows.get(headerRow).next() : top;
    int most = HeadRow.usualFields(rows) > 2 ? REVIEWED_ROWS : REVIEWED_PAIRS;
    List<HeadRow> sampled = HeadRow.sample(head, from, dialect, comments, most);
    List<List<String>> data = new ArrayList<>();
    for (HeadRow row : sampled) {
      if (!row.fields().equals(names)) {
        data.add(row.fields());
      }
    }
    return new Sample(RowOrigin.FILE, names, data, head.isWhole() && sampled.size() < most);
  }

  private boolean isFirstRowAHeader(Sample sample) {
    HeadRow first = rows.get(0);
    ColumnChooser chooser =
        new ColumnChooser(head.name(), sample, ownColumns(sample), detector, true);
    FirstRowReview.Standing standing = FirstRowReview.of(chooser.sample(), chooser.guess());
    if (standing == FirstRowReview.Standing.DOUBTFUL) {
      detector.warn(
          WarningCode.HEADER_OR_EDGE,
          "line %d, %s, is read as an edge but looks like a header; say which with --header or --no-header"
              .formatted(first.line().number(), Text.quote(head.string(first.line()))));
    }
    return standing == FirstRowReview.Standing.HEADER;
  }

  private static PartColumns ownColumns(Sample sample) {
    return new PartColumns(sample.names(), sample.names(), Map.of());
  }

  private List<String> flags(int headerRow, List<String> header, String ends) {
    List<String> flags = new ArrayList<>();
    // If the delimiter was guessed, a line with tabs is split by tabs or by blanks,
    // whichever fits. No flag repeats that.
    if (!(guessed && tabbed)) {
      flags.add(
          "--delimiter "
              + (dialect.isBlanks()
                  ? "space"
                  : dialect.delimiter() == '\t'
                      ? "tab"
                      : Text.shellWord(String.valueOf(dialect.delimiter()))));
    }
    if (headerRow > 0 || (headerRow == 0 && header.isEmpty())) {
      flags.add(
          "--skip-lines "
              + ((header.isEmpty() ? rows.get(headerRow).next() : rows.get(headerRow).line())
                      .number()
                  - 1));
    }
    flags.add(header.isEmpty() ? "--no-header" : "--header");
    flags.add(ends);
    return flags;
  }

  /**
   * Finds comment characters that also start names. If one starts a second field, as in {@code
   * alice #java}, then a line that starts with it is an edge too.
   */
  private CommentRules withMarkedNames(CommentRules plain) {
    StringBuilder marks = new StringBuilder();
    FileHead.Line line = top;
    for (int left = 1000; left > 0 && head.has(line); left--) {
      int at = TextBytes.skipIndent(head.text, line.offset());
      if (plain.classify(head.text, at) != CommentRules.Verdict.COMMENT) {
        while (!TextBytes.isLineEnd(head.text[at]) && " \t,;|".indexOf(head.text[at]) < 0) {
          at++;
        }
        int second =
            TextBytes.isLineEnd(head.text[at]) ? at : TextBytes.skipIndent(head.text, at + 1);
        if (plain.classify(head.text, second) == CommentRules.Verdict.DOUBT && !isCounts(line)) {
          marks.append((char) head.text[second]);
        }
      }
      line = head.after(line);
    }
    return plain.withNamesStarting(marks.toString());
  }

  /** Tells whether a line is a legend such as {@code #nodes #edges}, above numbered vertices. */
  private boolean isCounts(FileHead.Line line) {
    String next = head.string(head.firstWithout("#%", line));
    return head.firstWithout("#%", top).offset() > line.offset()
        && !next.isEmpty()
        && Character.isDigit(next.charAt(0));
  }

  private int headerRow() {
    HeaderGuess guess = new HeaderGuess(head, rows, dialect.isBlanks());
    RowRules rules = options.rules();
    List<String> comment = lastComment(rows.get(0).line());
    // Prefers a name that the top rows hold. Any other is a partition folder's column, or is
    // reported as an error once the header is known.
    Optional<String> name =
        rules.usesWithEnds().stream()
            .flatMap(
                use ->
                    guess.holds(use.path())
                        ? Stream.of(use.path())
                        : Template.pathsOf(use).stream())
            .filter(
                column ->
                    !ColumnChooser.isPosition(column) && !column.startsWith(rules.each() + "."))
            .max(
                Comparator.comparing(
                    column ->
                        comment.stream().anyMatch(column::equalsIgnoreCase)
                            || guess.holds(column)));
    if (Objects.equals(options.header(), false)) {
      return HeaderGuess.NONE;
    }
    if (name.isPresent()) {
      boolean commented =
          (comment.stream().anyMatch(name.get()::equalsIgnoreCase)
                  || (!guess.holds(name.get())
                      && comment.size() == HeadRow.usualFields(rows)
                      && guess.guess() == HeaderGuess.NONE))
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

  private FileHead.Line firstEdge() {
    if (!rows.isEmpty()) {
      return rows.get(0).line();
    }
    FileHead.Line line = top;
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
            && !options.rules().choosesAnEnd()
            && !HeaderGuess.namesEnds(row, data, dialect.isBlanks())
            && (row.filled() < 2 || row.fields().size() > HeadRow.usualFields(data));
    // A first row that names both ends is certainly the header, and needs no note.
    if (title || headerRow > 0 || EndNames.find(row.fields()).isEmpty()) {
      detector.note(
          "line %d is %s, %s%s"
              .formatted(
                  row.line().number(),
                  title ? "a title" : "the header",
                  text,
                  headerRow > 0 ? ", and the lines above it are skipped" : ""));
    }
    return title ? List.of() : row.fields();
  }

  /** Takes the last comment above the edges for a header, if it names columns that matter. */
  private List<String> commentedHeader(FileHead.Line start) {
    List<String> names = lastComment(start);
    if (names.size() != HeadRow.usualFields(rows) || Objects.equals(options.header(), false)) {
      return List.of();
    }
    boolean reorders =
        EndNames.find(names).filter(ends -> ends.source() != 0 || ends.target() != 1).isPresent();
    return reorders || options.rules().choosesAnEnd() || !options.rules().uses().isEmpty()
        ? names
        : List.of();
  }

  private List<String> lastComment(FileHead.Line before) {
    List<String> names = List.of();
    for (FileHead.Line line = top; line.offset() < before.offset(); line = head.after(line)) {
      int first = TextBytes.skipIndent(head.text, line.offset());
      if (comments.classify(head.text, first) != CommentRules.Verdict.DATA) {
        names = HeadRow.split(head, first + 1, dialect);
        // Zeek and the W3C's log format declare their columns, and other comments may follow.
        if (names.size() > 2 && names.get(0).matches("[Ff]ields:?")) {
          return names.subList(1, names.size());
        }
      }
    }
    return names;
  }

  /**
   * Warns about a line above the first edge that could be a comment or an edge. Comments are usual
   * there, so this is not an error as it is further down.
   */
  private void doubtCommentsAbove(FileHead.Line start, int usualFields) {
    for (FileHead.Line line = top; line.offset() < start.offset(); line = head.after(line)) {
      int first = TextBytes.skipIndent(head.text, line.offset());
      if (comments.classify(head.text, first) == CommentRules.Verdict.DOUBT) {
        String text = Text.quote(head.string(line));
        if (rows.isEmpty()) {
          throw head.refusal(
              line, text + " may be a comment or an edge; say which with --comments");
        }
        if (HeadRow.split(head, first, dialect).size() == usualFields) {
          detector.warn(
              WarningCode.COMMENT_OR_EDGE,
              "line %d, %s, is taken for a comment; --comments none reads it as an edge, and --comments %s confirms it"
                  .formatted(
                      line.number(),
                      text,
                      Text.shellWord(String.valueOf((char) head.text[first]))));
          return;
        }
      }
    }
  }
}
