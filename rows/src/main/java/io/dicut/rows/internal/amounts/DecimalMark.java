package io.dicut.rows.internal.amounts;

/** The decimal separator of amounts that are written as text. */
public enum DecimalMark {
  /** Detected from each amount. */
  AUTO,
  POINT,
  COMMA
}
