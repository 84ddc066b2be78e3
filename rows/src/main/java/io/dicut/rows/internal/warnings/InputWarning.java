package io.dicut.rows.internal.warnings;

import java.util.Locale;

/**
 * The kinds of warning about how an input is read. Users name them in {@code --ignore-warning}, so
 * a constant must never be renamed. docs/warnings.md explains each.
 */
public enum InputWarning {
  BAD_RECORDS,
  BASE64_END,
  COLLAPSED_PAYMENTS,
  COMMENT_OR_EDGE,
  CONFLICTING_IDS,
  DECIMAL_MARK,
  DOUBTFUL_ENDS,
  EARLY_TIMES,
  FILTER_VALUE,
  GRAPHS_LEFT_OUT,
  HEADER_OR_EDGE,
  KEYS_ARE_VERTICES,
  KEYS_NOT_EDGES,
  LIST_AS_NAME,
  MISSING_FIELD,
  MIXED_ID_SPACES,
  NAME_SPELLINGS,
  NOT_AN_EDGE_LIST,
  PLACEHOLDER_NAME,
  RECORDS_LOST,
  REPEATED_IDS,
  ROUNDED_IDS,
  SEVERAL_CURRENCIES,
  SEVERAL_PARTITIONS,
  SOLVER_SKIPPED,
  STAMPS_EXPIRE,
  TABLE_PART,
  TIMESTAMP_UNIT,
  TOTAL_ROW,
  UNDIRECTED_EDGES,
  UNMATCHED_DELETES,
  UNMATCHED_UPDATES,
  UNREAD_DELETES,
  WRONG_CLOCK;

  /** Returns the stable name of this kind, such as {@code bad-records}. */
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns a warning's text: the sentence, then this kind's code in brackets. */
  public String text(String sentence) {
    return sentence + " [" + code() + "]";
  }

  /** Tells whether a warning's text ends with the given code. */
  public static boolean hasCode(String warning, String code) {
    return warning.endsWith(" [" + code + "]");
  }
}
