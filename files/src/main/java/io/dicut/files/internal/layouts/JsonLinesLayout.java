package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.Bytes;
import io.dicut.files.internal.parsers.BadLine;
import io.dicut.files.internal.parsers.JsonLinesParser;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.text.Text;
import java.util.List;
import java.util.Optional;

/** Finds where the lines of a JSON Lines file keep their ends, from the first few. */
final class JsonLinesLayout {
  private static final int SAMPLED_LINES = 20;
  private static final String ONE_A_LINE =
      "write one edge a line, as jq -c '.links[]' or '.[]' does";

  private JsonLinesLayout() {}

  /** Tells JSON from an edge list whose names start with a bracket, such as {@code [::1] a}. */
  static boolean matches(String firstLine) {
    return firstLine.matches("(?s)\\{\\s*([\"}].*)?|\\[\\s*([\\[{\"].*|-?\\d+\\s*,.*)?");
  }

  static Layout of(Head head, Head.Line from, FileOptions options, List<String> notes) {
    Head.Line start = head.firstWithout("#/", from);
    String first = head.string(start);
    if (first.equals("{") || first.matches("(?s)\\[\\s*([\\[{].*)?")) {
      throw head.refusal(start, "this is one JSON document, not JSON Lines; " + ONE_A_LINE);
    }
    String source = options.sourceColumn();
    String target = options.targetColumn();
    if (!head.has(start)) {
      head.requireNothingAfter(start);
      return new Layout(start, () -> new JsonLinesParser("source", "target"));
    }
    List<String> usual = source == null || target == null ? usualPaths(head, start) : List.of();
    String sourcePath = source == null ? usual.get(0) : source;
    String targetPath = target == null ? usual.get(1) : target;
    if (sourcePath.equals(targetPath)) {
      throw head.refusal(
          start,
          Text.quote(sourcePath) + " is both source and target; choose two with " + Columns.FLAGS);
    }
    notes.add(
        "JSON Lines: sources are at %s and targets at %s"
            .formatted(Text.quote(sourcePath), Text.quote(targetPath)));
    return new Layout(start, () -> new JsonLinesParser(sourcePath, targetPath));
  }

  private static List<String> usualPaths(Head head, Head.Line start) {
    String problem = "";
    Head.Line line = start;
    for (int left = SAMPLED_LINES; left > 0 && head.has(line); left--) {
      int from = Bytes.skipIndent(head.text, line.offset());
      try {
        List<String> paths = JsonLinesParser.paths(head.text, from, Bytes.lineEnd(head.text, from));
        Optional<EndNames.Pair> ends = EndNames.find(paths);
        if (head.text[from] == '[') {
          return List.of("1", "2");
        }
        if (ends.isPresent()) {
          return List.of(paths.get(ends.get().source()), paths.get(ends.get().target()));
        }
        if (problem.isEmpty()) {
          problem =
              paths.stream().anyMatch(path -> path.matches("(.*\\.)?(links|edges)\\.1\\..*"))
                  ? "this is one JSON document, not JSON Lines; " + ONE_A_LINE
                  : "found no source and target among %s; name them with %s"
                      .formatted(Text.quote(String.join(", ", paths)), Columns.FLAGS);
        }
      } catch (BadLine bad) {
        problem = problem.isEmpty() ? bad.getMessage() + "; " + ONE_A_LINE : problem;
      }
      line = head.firstWithout("#/", head.after(line));
    }
    throw head.refusal(start, problem);
  }
}
