package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Some rows of an input, as text.
 *
 * @param names the headings or the paths of the columns; none if the rows have only positions
 * @param complete whether these are all the rows
 */
public record Sample(
    RowOrigin origin, List<String> names, List<List<String>> rows, boolean complete) {
  public Sample {
    rows = rows.stream().filter(row -> !row.isEmpty()).toList();
  }

  /** Returns a sample with no rows. */
  public static Sample empty(RowOrigin origin) {
    return new Sample(origin, List.of(), List.of(), false);
  }

  /** Only this many columns are considered as ends. */
  static final int MOST_COLUMNS = 64;

  /**
   * Makes a table of records, with a column for each path. Records that have only numbered columns
   * keep their own lengths.
   */
  public static Sample ofFields(
      RowOrigin origin, List<Map<String, String>> records, boolean complete) {
    Set<String> paths = new LinkedHashSet<>();
    records.forEach(record -> paths.addAll(record.keySet()));
    if (paths.stream().allMatch(path -> FieldTree.position(path) > 0)) {
      return new Sample(
          origin,
          List.of(),
          records.stream()
              .map(
                  record ->
                      IntStream.rangeClosed(1, record.size())
                          .mapToObj(at -> record.getOrDefault(Integer.toString(at), ""))
                          .toList())
              .toList(),
          complete);
    }
    List<String> names = paths.stream().limit(4L * MOST_COLUMNS).toList();
    return new Sample(
        origin,
        names,
        records.stream()
            .map(record -> names.stream().map(name -> record.getOrDefault(name, "")).toList())
            .toList(),
        complete);
  }

  /**
   * Returns this sample with a column for each template whose fields it has, named as the flag
   * gives it.
   */
  public Sample withTemplates(RowRules rules) {
    Sample joined = this;
    for (RowRules.Use use : rules.usesWithEnds()) {
      List<Integer> parts = Template.pathsOf(use).stream().map(this::column).toList();
      if (Template.isOne(use) && joined.column(use.path()) < 0 && !parts.contains(-1)) {
        Template template = Template.parse(use);
        joined =
            joined.withColumn(
                use.path(),
                row -> template.join(parts.stream().map(part -> cell(row, part)).toList()));
      }
    }
    return joined;
  }

  private Sample withColumn(String name, Function<List<String>, String> value) {
    int width = width();
    return new Sample(
        origin,
        IntStream.rangeClosed(0, width).mapToObj(at -> at < width ? name(at) : name).toList(),
        rows.stream()
            .map(
                row ->
                    IntStream.rangeClosed(0, width)
                        .mapToObj(at -> at < width ? cell(row, at) : value.apply(row))
                        .toList())
            .toList(),
        complete);
  }

  /** Returns how many columns most rows have. */
  public int width() {
    int[] widths = rows.stream().mapToInt(List::size).sorted().toArray();
    return Math.max(names.size(), widths.length == 0 ? 0 : widths[widths.length / 2]);
  }

  /** Returns a column's heading or path, or nothing. */
  public String name(int column) {
    return column < names.size() ? names.get(column) : "";
  }

  /** Returns the column that a flag's value stands for, or -1. */
  public int column(String reference) {
    String inRow = reference.replaceFirst("^(value\\.)?(payload\\.)?(after\\.)?", "");
    int named = names.indexOf(names.contains(reference) ? reference : inRow);
    return named >= 0
        ? named
        : IntStream.range(0, names.size())
            .filter(at -> names.get(at).equalsIgnoreCase(reference))
            .findFirst()
            .orElse(FieldTree.position(reference) - 1);
  }

  /**
   * Returns how to name a column in a flag: by its heading if that is simple and unique, and
   * otherwise by its number.
   */
  public String reference(int column) {
    String name = name(column);
    boolean usable =
        origin == RowOrigin.TOPIC
            || name.contains("{")
            || (name.matches("[\\p{L}_$][\\p{L}\\w.$-]*")
                && names.stream().filter(name::equalsIgnoreCase).count() == 1);
    return usable && !name.isEmpty() ? name : Integer.toString(column + 1);
  }

  public String choosing(EndColumns ends) {
    return origin.choosing(reference(ends.source()), reference(ends.target()));
  }

  public String label(int column) {
    return name(column).isEmpty() ? "column " + (column + 1) : Text.quote(name(column));
  }

  /** Returns all the sources, and then all the targets, in a list that the caller may change. */
  List<String> ends(EndColumns ends) {
    List<String> vertices = values(ends.source());
    vertices.addAll(values(ends.target()));
    return vertices;
  }

  /** Returns a sample with the same columns and other rows. */
  public Sample withRows(List<List<String>> others) {
    return new Sample(origin, names, others, complete);
  }

  /** Returns the rows that meet a test. */
  public Sample where(Predicate<List<String>> test) {
    return withRows(rows.stream().filter(test).toList());
  }

  /** Returns a row's value in a column. It is empty if the row has no such column. */
  public static String cell(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  Sample withoutLoops(EndColumns ends) {
    int last = Math.max(ends.source(), ends.target());
    return where(
        row -> row.size() > last && !row.get(ends.source()).equals(row.get(ends.target())));
  }

  /** Returns the values that a column has, in the order of the rows. */
  public List<String> values(int column) {
    List<String> values = new ArrayList<>();
    for (List<String> row : rows) {
      if (!cell(row, column).isEmpty()) {
        values.add(row.get(column));
      }
    }
    return values;
  }
}
