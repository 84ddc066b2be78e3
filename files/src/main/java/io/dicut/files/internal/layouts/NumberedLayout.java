package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.NumberedParser;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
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

  static boolean isMatrixMarket(Head head, Head.Line from) {
    return banner(head, from).contains("%matrixmarket");
  }

  /** An edge list can start with {@code p q 1 2}, but its next line would give it away. */
  static boolean isDimacs(Head head, Head.Line from) {
    Head.Line problem = head.firstWithout("c%#", from);
    Matcher sizes = PROBLEM.matcher(head.string(problem));
    return sizes.matches()
        && (sizes.group(1).length() > 1
            && head.string(head.firstWithout("c%#", head.after(problem)))
                .matches("([aen]\\s+)?-?\\d.*|"));
  }

  static Layout matrixMarket(Head head, Head.Line from, List<String> notes) {
    Head.Line top = head.firstWithout("", from);
    Matcher banner = BANNER.matcher(banner(head, from));
    if (!banner.matches()) {
      throw head.refusal(top, "expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'");
    }
    if (banner.group(1).equals("array")) {
      throw head.refusal(top, "a dense Matrix Market array is not read; write it as coordinates");
    }
    Head.Line line = head.firstWithout("%#", top);
    Matcher sizes = SIZES.matcher(head.string(line));
    if (!sizes.matches()) {
      throw head.refusal(line, "expected the numbers of rows, columns and entries");
    }
    long vertices = Long.parseLong(sizes.group(1));
    if (vertices != Long.parseLong(sizes.group(2))) {
      throw head.refusal(
          line,
          "the matrix is not square, so its rows and columns are different vertices; to read them"
              + " as one set, use --file-format edges --skip-lines "
              + line.number());
    }
    boolean general = banner.group(2).equals("general");
    notes.add(
        "Matrix Market: each entry is an edge from its row to its column"
            + (general ? "" : " and, as the matrix is " + banner.group(2) + ", one back")
            + "; values are ignored");
    NumberedParser.Kind kind =
        general ? NumberedParser.Kind.GENERAL_MATRIX : NumberedParser.Kind.SYMMETRIC_MATRIX;
    return new Layout(
        head.after(line),
        () -> new NumberedParser(kind, vertices),
        OptionalLong.of(Long.parseLong(sizes.group(3))),
        false);
  }

  static Layout dimacs(Head head, Head.Line from, List<String> notes) {
    Head.Line line = head.firstWithout("c%#", from);
    Matcher sizes = PROBLEM.matcher(head.string(line));
    if (!sizes.matches()) {
      throw head.refusal(line, "expected the DIMACS line 'p PROBLEM VERTICES EDGES'");
    }
    if (sizes.group(1).endsWith("cnf")) {
      throw head.refusal(line, "this is a DIMACS formula, not a graph");
    }
    notes.add("DIMACS: an a line is one edge, an e line is an edge each way; weights are ignored");
    long vertices = Long.parseLong(sizes.group(2));
    return new Layout(
        head.after(line),
        () -> new NumberedParser(NumberedParser.Kind.DIMACS, vertices),
        OptionalLong.of(Long.parseLong(sizes.group(3))),
        true);
  }

  private static String banner(Head head, Head.Line from) {
    return head.string(head.firstWithout("", from)).toLowerCase(Locale.ROOT);
  }
}
