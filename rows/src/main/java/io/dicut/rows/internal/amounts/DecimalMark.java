package io.dicut.rows.internal.amounts;

/** What stands between the whole part of an amount in text and its fraction. */
public enum DecimalMark {
  /** Told from each amount. */
  AUTO,
  POINT,
  COMMA
}
