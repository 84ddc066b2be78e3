package io.dicut.files.internal.parsers;

import io.dicut.rows.internal.fields.Field;

/** One row of a table. */
interface TableRow {
  /** Puts a cell in a field. It is empty if the row is too short. */
  void fill(int column, Field field);
}
