package io.dicut.rows.internal.survey;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices a first or last row that holds the total of the others, as in a spreadsheet's report. */
public final class TotalRow {
  // Among fewer rows, small whole weights add up to one of them by chance.
  private static final int FEWEST_ROWS = 6;
  // The rows may have been rounded after they were added up.
  private static final double ROUNDING = 1e-5;

  private record End(String source, double weight) {}

  private @Nullable End first;
  private @Nullable End last;
  private long rows;
  private double sum;

  /** Checks a sample that holds all the rows. */
  public static Optional<Warning> among(UnusedFields fields) {
    TotalRow total = new TotalRow();
    for (List<String> row : fields.sample.rows()) {
      List<String> edge = fields.edge(row);
      if (!edge.get(0).equals(edge.get(1))) {
        double weight = Amounts.tryRead(edge.get(2), fields.rules.decimalMark()).orElse(0);
        total.add(1, weight);
        total.offer(edge.get(0), weight);
      }
    }
    return total.doubt(fields.sourceField());
  }

  /** Counts some edges, in the order of the input. */
  public void add(long edges, double weight) {
    rows += edges;
    sum += weight;
  }

  /**
   * Notes an edge that may be the first or the last. The caller must also count it with {@link
   * #add}.
   */
  public void offer(String source, double weight) {
    last = new End(source, weight);
    first = first == null ? last : first;
  }

  /** Returns the warning, with advice in terms of the field of the sources. */
  public Optional<Warning> doubt(String sourceField) {
    return Stream.concat(Stream.ofNullable(last), Stream.ofNullable(first))
        // If there are subtotals too, the other rows add up to twice the total.
        .filter(end -> rows >= FEWEST_ROWS && (isShare(end, 2) || isShare(end, 3)))
        .findFirst()
        .map(
            end ->
                WarningCode.TOTAL_ROW.warning(
                    "the row from "
                        + Text.quote(end.source)
                        + (isShare(end, 2)
                            ? " weighs as much as all the others together, so it may be their total; if it is, leave it out with --where "
                                + Text.shellWord(
                                    sourceField
                                        + "!="
                                        + (end.source.matches("[^,=<>&]*")
                                            ? end.source
                                            : '"' + end.source + '"'))
                            : " weighs half as much as all the others together, so it may be a total beside subtotals; if it is, remove all those rows")));
  }

  private boolean isShare(End end, int parts) {
    return sum > 0 && Math.abs(parts * end.weight - sum) <= ROUNDING * end.weight;
  }
}
