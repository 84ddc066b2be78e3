package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.Bytes;
import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.amounts.DecimalMark;

/** One row of a table, as ranges of UTF-8. */
interface Cells {
  byte[] text();

  int count();

  int from(int column);

  int to(int column);

  /** Returns a cell, which is empty if the row is too short. */
  default String cell(int column) {
    return column < count() ? Bytes.string(text(), from(column), to(column)) : "";
  }

  default double amount(int column, DecimalMark mark) {
    return column < count()
        ? Amounts.of(text(), from(column), to(column), mark)
        : Amounts.of(text(), 0, 0, mark);
  }
}
