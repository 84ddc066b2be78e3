package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.CommentRules;
import io.dicut.files.internal.parsers.Dialect;
import io.dicut.files.internal.parsers.PartColumns;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.RowOrigin;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * The parts of a delimited table in a folder. Each starts with a header, which may differ from the
 * first part's in its order and in some of its columns.
 *
 * @param firstLine the number of the line from which each part is read
 * @param header the first part's header row, or none
 */
record TableParts(
    FileHead head, int firstLine, List<String> header, Dialect dialect, CommentRules comments) {
  /** Returns where the rows start in the head of one part. */
  FileHead.Line startIn(FileHead part) {
    return headerOf(part).map(HeadRow::next).orElseGet(() -> part.skip(firstLine - 1));
  }

  List<PartColumns> columns() {
    return PartColumns.of(
        head.ofEachFile().map(part -> headerOf(part).map(HeadRow::fields).orElse(header)).toList(),
        head.files());
  }

  /** Returns some rows of each part, in the columns of the whole table. */
  Sample sample(List<PartColumns> columns, int most) {
    List<List<String>> rows = new ArrayList<>();
    boolean complete = true;
    int at = 0;
    for (Iterator<FileHead> parts = head.ofEachFile().iterator();
        parts.hasNext() && rows.size() < most;
        at++) {
      FileHead part = parts.next();
      PartColumns own = columns.get(at);
      int quota = LayoutDetector.quota(most - rows.size(), columns.size() - at);
      List<HeadRow> sampled = HeadRow.sample(part, startIn(part), dialect, comments, quota);
      sampled.stream()
          .map(HeadRow::fields)
          .filter(row -> !row.equals(own.header()))
          .map(own::align)
          .forEach(rows::add);
      complete &= part.isWhole() && sampled.size() < quota;
    }
    return new Sample(
        RowOrigin.FILE, columns.get(0).names(), rows, complete && at == columns.size());
  }

  /**
   * Returns a part's header row. It is empty if the table has no header or the part has no rows.
   */
  private Optional<HeadRow> headerOf(FileHead part) {
    List<HeadRow> first =
        HeadRow.sample(
            part,
            part.skip(firstLine - 1),
            dialect,
            comments,
            header.isEmpty() ? 0 : HeaderGuess.MOST_TITLES + 1);
    Optional<HeadRow> found =
        first.stream()
            .filter(row -> row.fields().equals(header))
            .findFirst()
            .or(() -> first.stream().filter(this::sharesTwoNames).findFirst());
    if (found.isEmpty() && !first.isEmpty()) {
      throw part.refusal(
          first.get(0).line(),
          "this part does not start with the header of "
              + head.name()
              + "; if only the first has one, join the parts with cat");
    }
    return found;
  }

  private boolean sharesTwoNames(HeadRow row) {
    return row.fields().stream()
            .distinct()
            .filter(name -> !name.isEmpty() && header.contains(name))
            .count()
        >= 2;
  }
}
