package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.ColumnRoles;
import io.dicut.files.internal.parsers.PartColumns;
import io.dicut.rows.internal.doubts.EndReview;
import io.dicut.rows.internal.doubts.MarkerReview;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.survey.FieldSurvey;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Chooses which columns of a CSV or Parquet table are the ends, the weight and so on, and explains
 * the choice in notes.
 */
final class ColumnChooser {
  private static final Set<String> ARROWS = Set.of("->", "-->", "=>", ">", "\u2192");
  private static final Set<String> OTHER_LINKS = Set.of("--", "-", "<-", "<->");
  private static final Pattern ID_SPACE = Pattern.compile("(?i).*:(?:START|END)_ID\\((.+)\\)");

  private final String file;
  private final Sample table;
  private final Sample sample;
  private final int list;
  private final Map<String, Template> templates = new HashMap<>();
  private final PartColumns first;
  private final List<String> header;
  private final List<List<String>> rows;
  private final int width;
  private final LayoutDetector detector;
  private final FileOptions options;

  /**
   * Starts on a table's sample.
   *
   * @param listsAreText whether the list of {@code --each} is JSON in a cell. Otherwise the table's
   *     reader already gives a row for each item.
   */
  ColumnChooser(
      String file, Sample table, PartColumns first, LayoutDetector detector, boolean listsAreText) {
    this.first = first;
    this.file = file;
    this.table = table;
    this.detector = detector;
    options = detector.options();
    header = table.names();
    rows = table.rows();
    width = Math.max(2, table.width());
    try {
      for (RowRules.Use use : options.rules().usesWithEnds()) {
        if (Template.isOne(use) && table.column(use.path()) < 0) {
          templates.put(use.path(), Template.parse(use));
        }
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
    String each = options.rules().each();
    list = each == null || !listsAreText ? -1 : findInTable("--" + RowRules.EACH, each);
    Sample items = each == null || list < 0 ? table : ItemSample.of(table, list, each);
    if (list >= 0
        && items.rows().isEmpty()
        && table.values(list).stream().anyMatch(cell -> !cell.equals("[]"))) {
      throw new InvalidInputException(
          "%s: --each names %s, which holds no lists; in a table, a list is a JSON array such as [\"a\",\"b\"]"
              .formatted(file, table.label(list)));
    }
    sample = items.withTemplates(options.rules());
  }

  /** Returns the sample, with a column for each template after those of the table. */
  Sample sample() {
    return sample;
  }

  /** Returns the flags that choose these ends. */
  String choosing(ColumnRoles roles) {
    RowRules rules = options.rules();
    BinaryOperator<String> either =
        (given, found) -> templates.containsKey(given) || isInItem(given) ? given : found;
    return RowOrigin.FILE.choosing(
        either.apply(String.valueOf(rules.source()), table.reference(roles.ends().source())),
        either.apply(String.valueOf(rules.target()), table.reference(roles.ends().target())));
  }

  static boolean isPosition(String column) {
    return column.length() < 10 && ValueKinds.isWhole(column) && !column.startsWith("-");
  }

  /**
   * Returns a first guess at the ends: from the flags, or else the headings, or else the first two
   * columns.
   */
  EndColumns guess() {
    String source = options.rules().source();
    String target = options.rules().target();
    EndColumns usual =
        EndNames.find(sample.names().stream().map(options.rules()::inItem).toList())
            .or(this::folderAndFirstColumn)
            .orElse(new EndColumns(0, width > 2 && linkedBy(ARROWS) ? 2 : 1));
    EndColumns ends =
        new EndColumns(
            source == null ? usual.source() : find("--source-column", source),
            target == null ? usual.target() : find("--target-column", target));
    if (ends.source() == ends.target()) {
      throw new InvalidInputException(
          file
              + ": column "
              + (ends.source() + 1)
              + " is both source and target; choose two with "
              + RowOrigin.FILE.flags());
    }
    return ends;
  }

  /**
   * Handles a table that is partitioned by one end. The folder's name then gives the source, and
   * the first column gives the target.
   */
  private Optional<EndColumns> folderAndFirstColumn() {
    Set<String> firsts = first.folders().isEmpty() ? Set.of() : new HashSet<>(sample.values(0));
    return IntStream.range(0, header.size())
        .filter(
            column ->
                first.position(column) < 0
                    && Collections.disjoint(firsts, sample.values(1))
                    && !Collections.disjoint(firsts, sample.values(column)))
        .mapToObj(column -> new EndColumns(column, 0))
        .findFirst();
  }

  /** Checks the guess, and reports every doubt. */
  ColumnRoles roles(boolean splitByGuess, boolean undirected) {
    EndColumns guess = guess();
    Map<String, Integer> columns = new HashMap<>();
    for (RowRules.Use use : options.rules().usesWithEnds()) {
      if (templates.containsKey(use.path())) {
        Template.pathsOf(use).forEach(path -> columns.put(path, inTable(use.flag(), path)));
      } else if (use.role().equals(RowRules.EACH)
          ? list >= 0
          : !use.isEnd() || isInItem(use.path())) {
        columns.put(use.path(), inTable(use.flag(), use.path()));
      }
    }
    EndColumns ends = detector.review(sample, guess, splitByGuess).ends();
    faultOfNames(ends, guess).ifPresent(detector::refuse);
    FieldSurvey survey = detector.survey(sample, ends);
    // Headings that name the ends need no explaining, unless a column is left out.

    if ((!header.isEmpty() || width > 2)
        && !(EndNames.find(header).equals(Optional.of(ends)) && width == 2 + columns.size())) {
      detector.note(describe(ends, columns.isEmpty()));
    }
    Map<Integer, DeleteMark> marks = new TreeMap<>();
    for (int column = 0; column < header.size(); column++) {
      DeleteMark mark = DeleteMark.of(header.get(column));
      if (mark != null && !ends.has(column)) {
        marks.put(column, mark);
      }
    }
    int direction = MarkerReview.undirected(sample, ends).orElse(-1);
    if (direction >= 0) {
      detector.note(
          "a row that says 'undirected' in column " + label(direction) + " is an edge both ways");
    }
    EndColumns stored =
        new EndColumns(stored(ends.source(), columns), stored(ends.target(), columns));
    return new ColumnRoles(
        stored,
        survey,
        columns,
        templates.keySet(),
        list,
        marks,
        direction,
        undirected,
        idSpaces(ends),
        first);
  }

  /**
   * Returns the column of the table that stands for one of the sample: for a template, its last.
   */
  private int stored(int column, Map<String, Integer> columns) {
    Template template = templates.get(sample.name(column));
    return template != null
        ? Collections.max(template.paths().stream().map(columns::get).toList())
        : isInItem(sample.name(column)) ? list : column;
  }

  /** Returns the column that holds a field, which for one inside an item is that of the list. */
  private int inTable(String flag, String path) {
    int column = find(flag, path);
    return isInItem(path) ? list : column;
  }

  private boolean isInItem(String path) {
    return list >= 0 && path.startsWith(options.rules().each() + ".");
  }

  /** Returns a prefix for each end if Neo4j's headings put them in different id spaces. */
  private List<String> idSpaces(EndColumns ends) {
    Matcher source = ID_SPACE.matcher(sample.name(ends.source()));
    Matcher target = ID_SPACE.matcher(sample.name(ends.target()));
    if (!source.matches() || !target.matches() || source.group(1).equals(target.group(1))) {
      return List.of();
    }
    detector.note("the ends are in two id spaces, so each name starts with that of its space");
    return List.of(source.group(1) + ":", target.group(1) + ":");
  }

  private Optional<String> faultOfNames(EndColumns ends, EndColumns guess) {
    String source = options.rules().source();
    String target = options.rules().target();
    boolean byPosition =
        source != null && target != null && isPosition(source) && isPosition(target);
    if (!byPosition && !header.isEmpty() && header.size() == width - 1 && countsRows()) {
      return Optional.of(
          "the rows have one more field than the header, a row number; choose by number, with "
              + RowOrigin.FILE.choosing(
                  Integer.toString(guess.source() + 2), Integer.toString(guess.target() + 2)));
    }
    if ((source != null && target != null)
        || EndNames.find(sample.names().stream().map(options.rules()::inItem).toList())
            .isPresent()) {
      return Optional.empty();
    }
    for (int column = 0; column < header.size(); column++) {
      if (EndNames.suggests(header.get(column), true)
          ? column != ends.source()
          : EndNames.suggests(header.get(column), false) && column != ends.target()) {
        return Optional.of(
            "only one end is named, "
                + Text.quote(header.get(column))
                + "; choose both with "
                + EndReview.suggestion(sample));
      }
    }
    return width > 2 && linkedBy(OTHER_LINKS)
        ? Optional.of(
            "the second column is "
                + Text.quote(rows.get(0).get(1))
                + "; choose the ends with "
                + RowOrigin.FILE.flags())
        : Optional.empty();
  }

  private String describe(EndColumns ends, boolean onlyEnds) {
    String used =
        "sources are in column " + label(ends.source()) + " and targets in " + label(ends.target());
    if (width <= 2 || !onlyEnds) {
      return used;
    }
    int other = IntStream.range(0, width).filter(at -> !ends.has(at)).findFirst().orElseThrow();
    String ignored =
        width > 3
            ? "the other " + (width - 2) + " columns are"
            : "the " + List.of("first", "second", "third").get(other) + " column is";
    return used
        + "; "
        + ignored
        + " ignored"
        + (options.rules().choosesAnEnd() ? "" : " (" + RowOrigin.FILE.flags() + " choose others)");
  }

  private boolean linkedBy(Set<String> links) {
    return !rows.isEmpty()
        && rows.stream().allMatch(row -> row.size() > 1 && links.contains(row.get(1)));
  }

  private boolean countsRows() {
    return IntStream.range(0, rows.size())
        .allMatch(row -> rows.get(row).get(0).equals(Integer.toString(row + 1)));
  }

  private int find(String flag, String column) {
    Template template = templates.get(column);
    if (template != null) {
      template.paths().forEach(path -> find(flag, path));
      return sample.column(column);
    }
    return isInItem(column) && sample.column(column) >= 0
        ? sample.column(column)
        : findInTable(flag, column);
  }

  private int findInTable(String flag, String column) {
    if (isPosition(column)) {
      int position = Integer.parseInt(column);
      if (position < 1
          || (position > width
              && !rows.isEmpty()
              && rows.stream().allMatch(row -> row.size() < position))) {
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
          "%s: %s %s names %s column of the header; it has %s. A number from 1 names a column too"
              .formatted(
                  file,
                  flag,
                  Text.quote(column),
                  matches.length == 0 ? "no" : "more than one",
                  header.isEmpty() ? "no names" : Text.list(header)));
    }
    return matches[0];
  }

  private String label(int column) {
    if (templates.containsKey(sample.name(column)) || isInItem(sample.name(column))) {
      return Text.quote(sample.name(column));
    }
    return (column + 1)
        + (column < header.size() ? " (" + Text.quote(header.get(column)) + ")" : "");
  }
}
