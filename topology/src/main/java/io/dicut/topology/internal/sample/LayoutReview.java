package io.dicut.topology.internal.sample;

import io.dicut.rows.internal.doubts.FirstRowReview;
import io.dicut.rows.internal.doubts.MarkerReview;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.SampleReview;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Checks where the sampled records have their ends, and whether each is one edge.
 *
 * @param paths the paths of the ends in most records
 */
record LayoutReview(
    SampledRecords records, Sample sample, EndColumns ends, List<String> paths, RowRules rules) {
  List<Warning> doubts() {
    List<Warning> doubts = new ArrayList<>();
    boolean positions = sample.names().isEmpty();
    if (positions) {
      header().ifPresent(doubts::add);
    }
    boolean text = records.edges.get(0).seen().format() == Format.TEXT;
    doubts.addAll(SampleReview.of(sample, ends, rules, text && !rules.choosesBothEnds()).doubts());
    if (MarkerReview.undirected(sample, ends).stream()
        .anyMatch(
            column -> sample.values(column).stream().anyMatch("undirected"::equalsIgnoreCase))) {
      doubts.add(
          WarningCode.UNDIRECTED_EDGES.warning(
              "a field says that edges are undirected, but a record is one edge in one direction; write each both ways"));
    }
    records.edges.stream()
        .map(read -> read.seen().paths())
        .filter(other -> !other.equals(paths) && !positions && sample.names().containsAll(other))
        .findFirst()
        .map(this::otherEnds)
        .ifPresent(doubts::add);
    return doubts;
  }

  private Warning otherEnds(List<String> other) {
    return WarningCode.DOUBTFUL_ENDS.warning(
        "most records have their ends in %s, but some lack those and were read from %s; choose with %s"
            .formatted(
                Text.quote(String.join(" and ", paths)),
                Text.quote(String.join(" and ", other)),
                RowOrigin.TOPIC.flags()));
  }

  /** Finds a header among the records, as when a CSV file has been piped to the topic. */
  private Optional<Warning> header() {
    for (List<String> row : sample.rows()) {
      Optional<EndColumns> named =
          row.stream().anyMatch(ValueKinds::isNumber) || row.size() < 3 || rules.choosesAnEnd()
              ? Optional.empty()
              : EndNames.find(row);
      if (named.isPresent()
          && !named.get().equals(ends)
          && !EndNames.isWeak(row.get(named.get().source()))) {
        return Optional.of(
            Warning.refusal(
                "the record "
                    + Text.quote(String.join(",", row))
                    + " is a header, which has the ends in other columns than the first two; choose them with "
                    + sample.choosing(named.get())));
      }
    }
    return FirstRowReview.of(sample, ends) == FirstRowReview.Standing.EDGE
        ? Optional.empty()
        : Optional.of(
            WarningCode.HEADER_OR_EDGE.warning(
                "the first record, "
                    + Text.quote(String.join(",", sample.rows().get(0)))
                    + ", is read as an edge but looks like a header; if it is one, delete it from the topic"));
  }
}
