package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.NumberedParser;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the preambles of Matrix Market and DIMACS files. */
final class NumberedLayout {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%?matrixmarket\\s+matrix\\s+(coordinate|array)\\s+\\w+\\s+"
              + "(general|symmetric|skew-symmetric|hermitian)");
  private static final Pattern SIZES = Pattern.compile("(\\d{1,18})\\s+(\\d{1,18})\\s+(\\d{1,18})");
  private static final Pattern PROBLEM =
      Pattern.compile("p\\s+([a-zA-Z]+)\\s+(\\d{1,18})\\s+(\\d{1,18})");

  private NumberedLayout() {}

  static boolean isMatrixMarket(FileHead head, FileHead.Line from) {
    return banner(head, from).contains("%matrixmarket");
  }

  /**
   * Tells whether a file is DIMACS. An edge list can start with {@code p q 1 2} too, so the next
   * line is checked as well.
   */
  static boolean isDimacs(FileHead head, FileHead.Line from) {
    FileHead.Line problem = head.firstWithout("c%#", from);
    Matcher sizes = PROBLEM.matcher(head.string(problem));
    return sizes.matches()
        && (sizes.group(1).length() > 1
            && head.string(head.firstWithout("c%#", head.after(problem)))
                .matches("([aen]\\s+)?-?\\d.*|"));
  }

  static Layout matrixMarket(FileHead head, FileHead.Line from, LayoutDetector detector) {
    FileHead.Line top = head.firstWithout("", from);
    Matcher banner = BANNER.matcher(banner(head, from));
    if (!banner.matches()) {
      throw head.refusal(top, "expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'");
    }
    if (banner.group(1).equals("array")) {
      throw head.refusal(top, "a dense Matrix Market array is not read; write it as coordinates");
    }
    FileHead.Line line = head.firstWithout("%#", top);
    Matcher sizes = SIZES.matcher(head.string(line));
    boolean sized = sizes.matches() && !isAnEntry(head, line, sizes);
    if (!sized && !head.string(line).matches("\\d+\\s+\\d+(\\s.*)?")) {
      throw head.refusal(line, "expected the numbers of rows, columns and entries");
    }
    long vertices = sized ? Long.parseLong(sizes.group(1)) : Long.MAX_VALUE;
    if (!sized) {
      detector.note(
          "the matrix has no line of sizes, so a file that is cut short would not be noticed");
    } else if (vertices != Long.parseLong(sizes.group(2))) {
      throw head.refusal(
          line,
          "the matrix is not square, so its rows and columns are different vertices; to read them as one set, use --file-format edges --skip-lines "
              + line.number());
    }
    boolean weighted = isWeighted(head, detector, "3");
    if (weighted && banner(head, from).matches(".*\\s(pattern|complex|skew-symmetric)\\b.*")) {
      throw head.refusal(
          top, "--weight-column needs a general or symmetric matrix of real or whole numbers");
    }
    boolean general = banner.group(2).equals("general");
    detector.note(
        "Matrix Market: each entry is an edge from its row to its column"
            + (general ? "" : " and, as the matrix is " + banner.group(2) + ", one back")
            + (weighted || banner(head, from).contains("pattern")
                ? ""
                : "; values are ignored (--weight-column value weighs by them)"));
    NumberedParser.Kind kind =
        general ? NumberedParser.Kind.GENERAL_MATRIX : NumberedParser.Kind.SYMMETRIC_MATRIX;
    return Layout.fixed(
        "Matrix Market",
        "mtx",
        head.onlyPart(
            sized ? head.after(line) : line,
            detector.parsedBy(() -> new NumberedParser(kind, vertices, weighted))),
        sized
            ? Optional.of(new Layout.Declared(Long.parseLong(sizes.group(3)), false))
            : Optional.empty());
  }

  /**
   * Tells whether the first line of numbers is an entry, and not the matrix's size. It is if later
   * entries exceed the size or the count that it would declare.
   */
  private static boolean isAnEntry(FileHead head, FileHead.Line line, Matcher sizes) {
    if (sizes.group(1).equals(sizes.group(2))) {
      return false;
    }
    long entries = 0;
    for (FileHead.Line next = head.firstWithout("%#", head.after(line));
        head.has(next);
        next = head.firstWithout("%#", head.after(next))) {
      Matcher entry = SIZES.matcher(head.string(next));
      if (!entry.matches()) {
        return false;
      }
      if (++entries > Long.parseLong(sizes.group(3))
          || Long.parseLong(entry.group(1)) > Long.parseLong(sizes.group(1))
          || Long.parseLong(entry.group(2)) > Long.parseLong(sizes.group(2))) {
        return true;
      }
    }
    return false;
  }

  static Layout dimacs(FileHead head, FileHead.Line from, LayoutDetector detector) {
    FileHead.Line line = head.firstWithout("c%#", from);
    Matcher sizes = PROBLEM.matcher(head.string(line));
    if (!sizes.matches()) {
      throw head.refusal(line, "expected the DIMACS line 'p PROBLEM VERTICES EDGES'");
    }
    if (sizes.group(1).endsWith("cnf")) {
      throw head.refusal(line, "this is a DIMACS formula, not a graph");
    }
    boolean weighted = isWeighted(head, detector, "4");
    detector.note(
        "DIMACS: an a line is one edge, an e line is an edge each way"
            + (weighted ? "" : "; weights are ignored (--weight-column value weighs by them)"));
    long vertices = Long.parseLong(sizes.group(2));
    return Layout.fixed(
        "DIMACS",
        "dimacs",
        head.onlyPart(
            head.after(line),
            detector.parsedBy(
                () -> new NumberedParser(NumberedParser.Kind.DIMACS, vertices, weighted))),
        Optional.of(new Layout.Declared(Long.parseLong(sizes.group(3)), true)));
  }

  private static String banner(FileHead head, FileHead.Line from) {
    return head.string(head.firstWithout("", from)).toLowerCase(Locale.ROOT);
  }

  private static boolean isWeighted(FileHead head, LayoutDetector detector, String position) {
    String column = detector.options().rules().weight();
    if (column != null && !List.of("value", "weight", "3", position).contains(column)) {
      throw new InvalidInputException(
          head.name()
              + ": the weights of this format are --weight-column value, not "
              + Text.quote(column));
    }
    return column != null;
  }
}
