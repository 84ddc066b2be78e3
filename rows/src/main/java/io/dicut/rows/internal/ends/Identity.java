package io.dicut.rows.internal.ends;

/** What makes two rows the same edge. */
public enum Identity {
  /** The record's key, as in compaction. A record without a key is an edge of its own. */
  KEY,
  /** The two ends, so that parallel edges count once. */
  PAIR,
  /** Nothing: every row is an edge of its own. */
  RECORD,
  /** The value of the field that {@code --id-field} names. */
  FIELD;

  /** Returns the values of {@code --identity}, the default first. */
  public static Identity[] choices() {
    return new Identity[] {KEY, PAIR, RECORD};
  }

  /** Tells whether an id stands for one row of a table, of which only the last version counts. */
  public boolean namesOneRow() {
    return this == KEY || this == FIELD;
  }
}
