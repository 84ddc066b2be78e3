package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.files.internal.parsers.CommentRules;
import io.dicut.files.internal.parsers.Dialect;
import io.dicut.files.internal.parsers.LineSplitter;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.ValueKinds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * One record of a file's head, as a dialect splits it.
 *
 * @param next the line after it
 * @param afterBlank whether a blank row comes between it and the row before
 */
public record HeadRow(
    FileHead.Line line, FileHead.Line next, List<String> fields, boolean afterBlank) {
  private static final int SAMPLED_ROWS = 200;

  /** Returns the first rows from {@code from} that are neither blank nor comments. */
  static List<HeadRow> sample(
      FileHead head, FileHead.Line from, Dialect dialect, CommentRules comments) {
    return sample(head, from, dialect, comments, SAMPLED_ROWS);
  }

  static List<HeadRow> sample(
      FileHead head, FileHead.Line from, Dialect dialect, CommentRules comments, int most) {
    List<HeadRow> rows = new ArrayList<>();
    LineSplitter fields = new LineSplitter(dialect);
    boolean afterBlank = false;
    FileHead.Line line = from;
    while (head.has(line) && rows.size() < most) {
      int first = TextBytes.skipIndent(head.text, line.offset());
      if (comments.classify(head.text, first) != CommentRules.Verdict.DATA) {
        line = head.after(line);
        continue;
      }
      FileHead.Line next = head.after(line, fields.split(head.text, line.offset(), head.end));
      boolean blank = fields.width() == 0 && !fields.isBroken();
      if (!blank) {
        rows.add(new HeadRow(line, next, strings(fields), afterBlank));
      }
      afterBlank = blank;
      line = next;
    }
    return rows;
  }

  /** Returns the fields of one line, from the given offset in the text. */
  static List<String> split(FileHead head, int offset, Dialect dialect) {
    LineSplitter fields = new LineSplitter(dialect);
    fields.split(head.text, offset, TextBytes.lineEnd(head.text, offset) + 1);
    return strings(fields);
  }

  /**
   * Returns how many fields most rows have. Rows that are too short for an edge are not counted.
   */
  static int usualFields(List<HeadRow> rows) {
    int[] counts =
        rows.stream()
            .mapToInt(row -> row.fields().size())
            .filter(size -> size >= 2)
            .sorted()
            .toArray();
    return counts.length == 0 ? 2 : counts[(counts.length - 1) / 2];
  }

  /** Tells whether nine rows in ten, of those long enough, hold a number in {@code column}. */
  static boolean holdNumbers(List<HeadRow> rows, int column) {
    return hold(rows, column, ValueKinds::isNumber);
  }

  static boolean hold(List<HeadRow> rows, int column, Predicate<String> kind) {
    int numbers = 0;
    int all = 0;
    for (HeadRow row : rows) {
      if (row.filled() >= 2) {
        all++;
        numbers += kind.test(row.field(column)) ? 1 : 0;
      }
    }
    return all > 0 && 10 * numbers >= 9 * all;
  }

  /** Returns a field, which is empty if the row is too short. */
  String field(int column) {
    return Sample.cell(fields, column);
  }

  int filled() {
    return (int) fields.stream().filter(field -> !field.isEmpty()).count();
  }

  private static List<String> strings(LineSplitter fields) {
    return IntStream.range(0, fields.count()).mapToObj(fields::string).toList();
  }
}
