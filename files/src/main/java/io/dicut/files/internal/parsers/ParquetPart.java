package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import java.io.IOException;

/** A Parquet file, with what its columns mean. */
public record ParquetPart(RawFile raw, long rows, ColumnRoles roles) implements FilePart {
  public static InvalidInputException damaged(RawFile raw, IOException cause) {
    return new InvalidInputException(
        raw.name() + " cannot be read as Parquet: " + Text.excerpt(cause.getMessage()), cause);
  }

  @Override
  public Feed open() throws IOException {
    ParquetRows cursor = ParquetRows.open(raw, roles.rules().each());
    cursor.select(roles.used().stream().map(roles.part()::position).filter(at -> at >= 0).toList());
    return new RowFeed(cursor, roles);
  }

  @Override
  public String place(long line) {
    return raw.name() + ", row " + (line + 1);
  }

  @Override
  public double guessEdges() {
    return (double) rows;
  }

  @Override
  public DicutException unreadable(IOException cause) {
    raw.requireUnchanged();
    return damaged(raw, cause);
  }

  private static final class RowFeed extends SerialFeed implements Feed {
    private final ParquetRows rows;
    private final TableRows table;

    RowFeed(ParquetRows rows, ColumnRoles roles) {
      this.rows = rows;
      table = new TableRows(roles, rows);
    }

    @Override
    boolean fill(Batch batch) throws IOException {
      // A batch may end within a row's items, so that row is counted by the batch that starts the
      // next.
      long first = Math.max(0, rows.rowsRead() - 1);
      for (int taken = 0; taken < BATCH_EDGES; taken++) {
        if (!rows.next()) {
          return false;
        }
        batch.lines = (int) (rows.rowsRead() - 1 - first);
        try {
          table.take(batch);
        } catch (BadRecordException bad) {
          batch.reject(bad);
        }
      }
      return true;
    }

    @Override
    public synchronized double share() {
      return (double) rows.rowsRead() / Math.max(1, rows.rows());
    }

    @Override
    public void close() throws IOException {
      rows.close();
    }
  }
}
