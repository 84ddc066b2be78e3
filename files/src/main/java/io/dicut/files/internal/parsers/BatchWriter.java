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

  /** Adds the changes of the current line. */
  void take(Batch batch) {
    take(batch, change -> {});
  }

  /** Adds the changes of the current line, and their reverses if {@code bothWays}. */
  void takeMirrored(Batch batch, boolean bothWays) {
    take(batch, change -> mirror(change, batch, bothWays));
  }

  /** Throws the line's last fault, and rejects any earlier ones itself. */
  private void take(Batch batch, Consumer<Change> after) {
    BadRecordException fault = null;
    boolean isFirst = true;
    do {
      try {
        Change change = isFirst ? reader.read(null, -1) : reader.next();
        write(change, batch);
        after.accept(change);
      } catch (BadRecordException e) {
        if (fault != null) {
          batch.reject(fault);
        }
        fault = e;
        if (reader.last().identity() == Identity.FIELD) {
          batch.removeForBadRow(reader.last().idBytes(null));
        }
      }
      isFirst = false;
    } while (reader.hasNext());
    if (fault != null) {
      throw fault;
    }
  }

  /** With an id field, the mirrored edge gets an id of its own. */
  private void mirror(Change change, Batch batch, boolean bothWays) {
    if (change.action() == Change.Action.NONE) {
      return;
    }
    byte[] id =
        change.identity() != Identity.FIELD
            ? null
            : ByteBuffer.allocate(change.idBytes(null).length + MIRRORED.length)
                .put(change.idBytes(null))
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
    byte[] previousId = change.previousId();
    if (previousId != null) {
      batch.remove(previousId);
    }
    byte[] id = change.identity() == Identity.FIELD ? change.idBytes(null) : null;
    if (id != null && change.action() == Change.Action.REMOVE) {
      batch.remove(id);
      describe(change, batch, id);
    } else if (change.action() != Change.Action.NONE) {
      batch.add(change.source(), change.target());
      describe(change, batch, id);
    }
    batch.excluded += change.isExcluded() && id == null ? 1 : 0;
    batch.deletes += change.kind().isDelete() && !change.isReverse() ? 1 : 0;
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
