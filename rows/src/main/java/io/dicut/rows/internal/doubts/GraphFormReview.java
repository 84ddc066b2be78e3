package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Recognises rows that describe a graph in another form than an edge list, such as a matrix or
 * adjacency lists.
 */
public final class GraphFormReview {
  // In fewer rows, small weights may well happen to be the numbers of vertices.
  private static final int FEWEST_ROWS_OF_A_REGULAR_LIST = 8;
  private static final int WIDE = 8;

  private final Sample sample;
  private final List<List<String>> rows;
  private final Set<String> firstColumn;
  private final String confirm;
  private final String asLists;

  private GraphFormReview(Sample sample) {
    this.sample = sample;
    rows = sample.rows();
    firstColumn = new HashSet<>(sample.values(0));
    confirm = "if each row is one edge, say so with " + sample.choosing(new EndColumns(0, 1));
    asLists =
        sample.origin() == RowOrigin.FILE
            ? "read it with --file-format adjlist (or metis, if its first line counts the vertices and the edges)"
            : "a record must hold one edge, so write each edge as a record of its own";
  }

  public static Optional<Warning> of(Sample sample) {
    if (sample.rows().isEmpty()) {
      return Optional.empty();
    }
    GraphFormReview review = new GraphFormReview(sample);
    return review
        .matrix()
        .or(review::transposed)
        .or(review::spacedNames)
        .or(review::adjacencyList)
        .or(review::listedTargets);
  }

  /**
   * Finds an adjacency matrix: a square of numbers, with or without labels, that is binary, mostly
   * zero, or zero on the diagonal.
   */
  private Optional<Warning> matrix() {
    int width = rows.get(rows.size() - 1).size();
    if (width < 3) {
      return Optional.empty();
    }
    boolean topLabels =
        sample.names().isEmpty()
            && rows.size() > 1
            && (rows.get(0).get(0).isEmpty()
                || rows.get(0).stream().noneMatch(ValueKinds::isNumber)
                || rows.size() == width + 1);
    List<List<String>> body = rows.subList(topLabels ? 1 : 0, rows.size());
    for (int labels = 0; labels <= 1; labels++) {
      int side = width - labels;
      if (side >= 3
          && (sample.complete() ? body.size() == side : body.size() <= side)
          && isSquare(body, labels, width)) {
        return Optional.of(
            Warning.refusal(
                "this is an adjacency matrix, not a list of edges; write a row for each entry that is not 0, as SciPy's mmwrite of a sparse matrix does; "
                    + confirm));
      }
    }
    return Optional.empty();
  }

  private static boolean isSquare(List<List<String>> body, int labels, int width) {
    long zeros = 0;
    boolean binary = true;
    boolean zeroDiagonal = true;
    for (int row = 0; row < body.size(); row++) {
      if (body.get(row).size() != width) {
        return false;
      }
      for (int column = labels; column < width; column++) {
        String cell = body.get(row).get(column);
        if (!cell.matches("|[-+]?[\\d.,]+([eE][-+]?\\d+)?")) {
          return false;
        }
        boolean zero = cell.matches("[0.,]*(e\\+0+)?");
        zeros += zero ? 1 : 0;
        binary &= zero || cell.equals("1");
        zeroDiagonal &= zero || row != column - labels;
      }
    }
    return binary || zeroDiagonal || 2 * zeros > (long) body.size() * (width - labels);
  }

  /**
   * Finds a transposed list, with all the sources in one row and all the targets in the next, as in
   * an {@code edge_index} tensor.
   */
  private Optional<Warning> transposed() {
    if (!sample.complete()
        || !sample.names().isEmpty()
        || rows.size() < 2
        || rows.size() > 3
        || rows.get(0).size() < 5
        || rows.get(0).size() != rows.get(1).size()) {
      return Optional.empty();
    }
    List<String> sources = rows.get(0);
    List<String> targets = rows.get(1);
    // Two ordinary rows repeat values within a column. A row of sources and a row of targets
    // repeat them in different columns.
    long across =
        IntStream.range(0, sources.size())
            .filter(
                at -> !sources.get(at).equals(targets.get(at)) && targets.contains(sources.get(at)))
            .count();
    boolean wide =
        sources.size() >= WIDE
            && ValueKinds.mostly(sources, ValueKinds::isWhole)
            && ValueKinds.mostly(targets, ValueKinds::isWhole);
    boolean oneKind = sources.stream().skip(1).map(ValueKinds::isWhole).distinct().count() == 1;
    return wide || (oneKind && 2 * across > sources.size())
        ? Optional.of(
            Warning.refusal(
                "the sources seem to fill one row and the targets the next, as in a 2 x E edge index; transpose it to one edge a row; "
                    + confirm))
        : Optional.empty();
  }

  /**
   * Finds unquoted names with spaces in them. NetworkX writes its attributes as the third field, so
   * more than two fields before them show a split name.
   */
  private Optional<Warning> spacedNames() {
    for (List<String> row : rows) {
      int attributes = 0;
      while (attributes < row.size() && !row.get(attributes).startsWith("{")) {
        attributes++;
      }
      if (attributes > 2
          && attributes < row.size()
          && row.get(row.size() - 1).endsWith("}")
          && sample.names().isEmpty()
          && row.subList(2, attributes).stream().noneMatch(ValueKinds::isNumber)) {
        return Optional.of(
            Warning.refusal(
                "names hold spaces, and so do the gaps between them, as in "
                    + Text.quote(String.join(" ", row))
                    + "; put the names in quotes, or write tabs between them"
                    + (sample.origin() == RowOrigin.FILE ? " and give --delimiter tab" : "")));
      }
    }
    return Optional.empty();
  }

  /**
   * Finds adjacency lists, in which each vertex starts one row and the other fields are vertices
   * too.
   */
  private Optional<Warning> adjacencyList() {
    Set<Integer> widths = new HashSet<>();
    List<String> extras = new ArrayList<>();
    for (List<String> row : rows) {
      int width = row.size();
      while (width > 0 && row.get(width - 1).isEmpty()) {
        width--;
      }
      widths.add(width);
      extras.addAll(row.subList(Math.min(2, width), width));
    }
    if (extras.isEmpty()) {
      return Optional.empty();
    }
    Set<String> vertices = new HashSet<>(firstColumn);
    vertices.addAll(sample.values(1));
    boolean known = 2 * extras.stream().filter(vertices::contains).count() > extras.size();
    boolean alike =
        ValueKinds.mostly(
            extras,
            extra ->
                ValueKinds.isWhole(extra) == ValueKinds.isWhole(rows.get(0).get(0))
                    && !ValueKinds.isFractionOrPrice(extra)
                    && !ValueKinds.isTime(extra));
    boolean listed = 10 * firstColumn.size() >= 9 * rows.size();
    String list =
        "this looks like an adjacency list, a vertex and all its targets in each row; "
            + asLists
            + "; "
            + confirm;
    if (widths.size() >= 3 && alike && listed && (known || ValueKinds.isWhole(extras.get(0)))) {
      return Optional.of(Warning.refusal(list));
    }
    if (widths.size() > 1
        && alike
        && known
        && (listed || widths.size() > 3 || !ValueKinds.isWhole(extras.get(0)))) {
      return Optional.of(WarningCode.NOT_AN_EDGE_LIST.warning(list));
    }
    if (widths.size() > 1
        && sample.names().isEmpty()
        && alike
        && !ValueKinds.isWhole(extras.get(0))) {
      return Optional.of(
          WarningCode.NOT_AN_EDGE_LIST.warning(
              "the rows differ in length; if names are split, put them in quotes; if this is an adjacency list, "
                  + asLists
                  + "; "
                  + confirm));
    }
    boolean regular =
        widths.size() == 1
            && known
            && listed
            && (rows.size() >= FEWEST_ROWS_OF_A_REGULAR_LIST || !ValueKinds.isWhole(extras.get(0)))
            && IntStream.range(1, Math.min(WIDE, sample.width())).allMatch(this::holdsVertices);
    return regular ? Optional.of(WarningCode.NOT_AN_EDGE_LIST.warning(list)) : Optional.empty();
  }

  /**
   * Tells whether a column holds the same vertices as the first column, rather than small weights
   * or the ends that follow a row number.
   */
  private boolean holdsVertices(int column) {
    Set<String> values = new HashSet<>(sample.values(column));
    return 2 * values.size() > firstColumn.size()
        && (!sample.complete() || firstColumn.containsAll(values))
        && rows.stream()
            .noneMatch(
                row ->
                    row.get(column).equals(row.get(0))
                        || row.get(column).equals(row.get(column - 1)));
  }

  /**
   * Finds a second column of lists, such as {@code [2, 3]} or {@code bo,cy}, whose items are the
   * sources of other rows.
   */
  private Optional<Warning> listedTargets() {
    List<String> targets = sample.values(1);
    if (ValueKinds.mostly(targets, ValueKinds::isWhole)
        || 10 * firstColumn.size() < 9 * rows.size()) {
      return Optional.empty();
    }
    long lists =
        targets.stream()
            .filter(
                target ->
                    !firstColumn.contains(target)
                        && Stream.of(target.split("[\\s,;|\\[\\]']+", -1))
                                .filter(firstColumn::contains)
                                .count()
                            > 1)
            .count();
    return lists > 0 && 5 * lists >= targets.size()
        ? Optional.of(
            Warning.refusal(
                "the second column holds lists of vertices, as in an adjacency list; "
                    + asLists
                    + "; "
                    + confirm))
        : Optional.empty();
  }
}
