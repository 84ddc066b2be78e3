package io.dicut.files.internal.parsers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.changes.ChangeReader;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the change of each row into a batch. One for each thread. */
final class BatchWriter {
  private static final byte[] MIRRORED = "\tback".getBytes(UTF_8);

  private final ChangeReader reader;
  private final boolean weighted;
  private final boolean timed;
  private final boolean inOrder;
  private final Supplier<String> idFlag;

  /**
   * Makes a writer of the rows that {@code row} interprets.
   *
   * @param changeEvents whether the file is read in order for that reason, whatever the rules
   * @param idFlag gives the flag to advise where a row lacks an id
   */
  BatchWriter(RowRules rules, Consumer<Change> row, boolean changeEvents, Supplier<String> idFlag) {
    reader = new ChangeReader(rules, row);
    weighted = rules.weight() != null;
    timed = rules.time() != null;
    inOrder = changeEvents || rules.isChangelog();
    this.idFlag = idFlag;
  }

  /** Adds the current row's change, and returns it. */
  Change take(Batch batch) {
    try {
      Change change = reader.read(null, -1);
      write(change, batch);
      return change;
    } catch (BadRecordException e) {
      if (reader.last().identity() == Identity.FIELD) {
        batch.removeForBadRow(reader.last().id().copy());
      }
      throw e;
    }
  }

  /**
   * Adds the current row's change, and its reverse if {@code bothWays}. With an id field, the
   * reverse edge gets an id of its own.
   */
  void takeMirrored(Batch batch, boolean bothWays) {
    Change change = take(batch);
    if (change.action() == Change.Action.NONE) {
      return;
    }
    byte[] id =
        change.identity() != Identity.FIELD
            ? null
            : ByteBuffer.allocate(change.id().length() + MIRRORED.length)
                .put(change.id().copy())
                .put(MIRRORED)
                .array();
    int first = batch.size();
    if (bothWays && (id == null || change.action() == Change.Action.PUT)) {
      batch.mirror();
    }
    if (batch.size() > first) {
      describe(change, batch, id);
    } else if (id != null) {
      batch.remove(id);
    }
  }

  private void write(Change change, Batch batch) {
    boolean removes = change.kind().isDelete() || change.removesPreviousPair();
    if (change.isUnmatched() || (removes && !inOrder)) {
      throw BadRecordException.ofLayout(
          "this line updates or deletes an earlier row, but no id says which (name the rows' id with "
              + idFlag.get()
              + ")");
    }
    Ends previous = change.previous();
    if (previous != null && change.removesPreviousPair()) {
      batch.add(previous.source(), previous.target());
      batch.deleteLast();
    }
    if (change.previousId() != null) {
      batch.remove(change.previousId().copy());
    }
    byte[] id = change.identity() == Identity.FIELD ? change.id().copy() : null;
    if (id != null && change.action() == Change.Action.REMOVE) {
      batch.remove(id);
      describe(change, batch, id);
    } else if (change.action() != Change.Action.NONE) {
      batch.add(change.source(), change.target());
      describe(change, batch, id);
    }
    batch.excluded += change.isExcluded() && id == null ? 1 : 0;
    batch.deletes += change.kind().isDelete() ? 1 : 0;
    if (change.suspectedDelete() != null) {
      batch.suspect(change.suspectedDelete());
    }
  }

  /** Copies the change's weight, id, time and group to the batch's last entry. */
  private void describe(Change change, Batch batch, byte @Nullable [] id) {
    if (change.action() == Change.Action.REMOVE) {
      batch.deleteLast();
    } else if (weighted) {
      batch.setWeightFrom(batch.size() - 1, change.weight());
    }
    if (timed || id != null || change.group() != null) {
      batch.details.set(batch.size() - 1, id, change.time(), change.group());
    }
  }
}
