package io.dicut.files.internal.layouts;

import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Checks whether a file's first row is the number of vertices and edges, as in many solvers' files.
 *
 * @param line the number of that row's line, or 0 if the user has said what it is
 */
record CountLineReview(Sample sample, int line) {
  /**
   * Warns if one number in the first row equals the number of other rows, and another is large
   * enough to count their vertices.
   */
  Optional<Warning> doubt(long rows) {
    List<String> first = line == 0 || sample.rows().size() < 3 ? List.of() : sample.rows().get(0);
    if (first.size() > 3
        || !first.contains(Long.toString(rows - 1))
        || !first.stream().allMatch(field -> field.matches("\\d{1,15}"))) {
      return Optional.empty();
    }
    List<String> others = new ArrayList<>(first);
    others.remove(Long.toString(rows - 1));
    Set<String> vertices = new HashSet<>();
    sample.rows().stream()
        .skip(1)
        .forEach(row -> vertices.addAll(row.subList(0, Math.min(2, row.size()))));
    boolean counts = !others.isEmpty() && Long.parseLong(others.get(0)) >= vertices.size();
    return counts
        ? Optional.of(
            WarningCode.HEADER_OR_EDGE.warning(
                "line %d, %s, is read as an edge but seems to count the vertices and the edges; say which with --skip-lines %d or --no-header"
                    .formatted(line, Text.quote(String.join(" ", first)), line)))
        : Optional.empty();
  }
}
