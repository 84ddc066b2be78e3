package io.dicut.warnings.internal;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The kinds of warning. Users name them in {@code --ignore-warning}, so a constant must never be
 * renamed. docs/warnings.md explains each.
 */
public enum WarningCode {
  // How an input is read.
  BAD_RECORDS,
  BASE64_END,
  COLLAPSED_PAYMENTS,
  COMMENT_OR_EDGE,
  CONFLICTING_IDS,
  DECIMAL_MARK,
  DOUBTFUL_ENDS,
  EARLY_TIMES,
  FILTER_VALUE,
  HEADER_OR_EDGE,
  KEYS_ARE_VERTICES,
  KEYS_NOT_EDGES,
  LIST_AS_NAME,
  MISSING_FIELD,
  MIXED_ID_SPACES,
  NAME_SPELLINGS,
  NOT_AN_EDGE_LIST,
  PLACEHOLDER_NAME,
  REPEATED_IDS,
  ROUNDED_IDS,
  SEVERAL_CURRENCIES,
  SEVERAL_PARTITIONS,
  STAMPS_EXPIRE,
  TABLE_PART,
  TIMESTAMP_UNIT,
  TOTAL_ROW,
  UNDIRECTED_EDGES,
  UNMATCHED_DELETES,
  UNMATCHED_UPDATES,
  UNREAD_DELETES,
  WRONG_CLOCK,

  // The algorithms.
  EMPTY_GRAPH,
  POOR_CUT,
  EDGES_CHANGED,
  EDGES_VANISHED,
  SAMPLE_SHRANK,
  FEW_PROBES,
  EPSILON_MISSED,
  CORE_OVERFITS,
  CONSTANTS_UNUSED,
  FEW_SAMPLES,
  LOW_COVERAGE,
  FEW_COPIES,

  // The topics of a run.
  OPEN_TRANSACTION,
  WINDOW_BEYOND_RETENTION,
  WINDOW_COMPACTED,
  DELETED_DURING_RUN,
  COMPACTED_DURING_RUN,
  TOPIC_UNCHECKED,
  RESULTS_RETENTION,
  RESULT_UNREAD,

  // The live cut.
  GRAPHS_LEFT_OUT,
  RECORDS_LOST,
  SOLVER_SKIPPED,
  DELETES_LOST,
  ROWS_NOT_INHERITED,
  CHANGES_NOT_PURGED,
  CLOCK_BEHIND,
  ROWS_AHEAD,
  DRIVERS_INCOMPLETE,
  ALERTS_LEFT_OUT,
  DOUBTFUL_SAMPLE;

  /** Returns the code as users see it, such as {@code bad-records}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static Optional<WarningCode> ofLabel(String label) {
    return Stream.of(values()).filter(code -> code.label().equals(label)).findFirst();
  }

  public Warning warning(String text) {
    return new Warning(this, Warning.Level.WARNING, text);
  }
}
