package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.changes.Change.Action;
import io.dicut.rows.internal.changes.Change.Kind;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.times.TimeRange;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one function from a row to its change: put an edge under an id, remove an id, or nothing.
 * Files, passes and the live topology all call it. The answer depends on that row alone. One
 * instance serves one thread.
 */
public final class ChangeReader {
  private final Change change = new Change();
  private final Consumer<Change> row;
  private final TimeRange window;
  private final boolean judgesTimestamps;
  private final boolean readsOldRows;
  private final Identity withKey;
  private final Identity withoutKey;

  /**
   * Makes a reader of the rows that {@code row} decodes.
   *
   * @param row decodes the current row, and has a {@link Row} or {@link EventWrappers} fill in what
   *     it says. It is not called where the timestamp settles the matter.
   */
  public ChangeReader(RowRules rules, Consumer<Change> row) {
    this.row = row;
    window = rules.window();
    judgesTimestamps = rules.time() == null && !window.isAll();
    readsOldRows = rules.id() != null || !rules.filter().isEmpty();
    withKey = rules.identity(true);
    withoutKey = rules.identity(false);
  }

  /**
   * Reads the current row.
   *
   * @param timestamp the record's, or a negative number if it has none
   * @throws BadRecordException if the row is at fault; {@link #last} then says what it replaces
   */
  public Change read(byte @Nullable [] key, long timestamp) {
    change.clear();
    Identity wanted = key == null ? withoutKey : withKey;
    change.byPairs = wanted == Identity.PAIR;
    try {
      if (!judgesTimestamps || (timestamp >= 0 && window.contains(timestamp))) {
        row.accept(change);
      } else {
        readOutsideWindow(wanted, timestamp);
      }
    } catch (BadRecordException e) {
      change.kind = Kind.NOTHING;
      change.action = Action.NONE;
      change.identity = identityOfPartialRow(wanted, key);
      throw e;
    }

    if (change.kind == Kind.EDGE) {
      change.identity = wanted;
      change.action = Action.PUT;
      change.unmatched = change.update && key == null && wanted == Identity.RECORD;
    } else {
      settleRemoval(wanted, key, timestamp);
    }
    return change;
  }

  /** Returns the change of the row that was read last, even if that was a bad one. */
  public Change last() {
    return change;
  }

  /**
   * An old record under an id means that the id's last row may be too old, so it is read for that.
   */
  private void readOutsideWindow(Identity wanted, long timestamp) {
    if (timestamp < 0) {
      throw new BadRecordException("the record has no timestamp, so no window can judge it");
    }
    if (timestamp < window.since() && readsOldRows && wanted.namesOneRow()) {
      try {
        row.accept(change);
        if (change.kind == Kind.NOTHING) {
          return;
        }
      } catch (BadRecordException e) {
        // It would not count in any case.
      }
    }
    change.kind = Kind.OUTSIDE;
    change.previous = null;
  }

  private void settleRemoval(Identity wanted, byte @Nullable [] key, long timestamp) {
    Identity identity =
        wanted == Identity.PAIR && change.kind == Kind.DELETE_EDGE
            ? wanted
            : identityOfPartialRow(wanted, key);
    boolean removes;
    if (change.kind.isDelete()) {
      if (wanted == Identity.FIELD && change.id == null && key != null && !change.keyHasFields) {
        // Keys are often the ids themselves, and a tombstone has nothing else.
        identity = Identity.KEY;
      }
      removes = identity != Identity.RECORD;
      change.unmatched = !removes;
    } else {
      // A record stamped after the window leaves the graph as it stood at the window's end.
      removes =
          change.kind != Kind.NOTHING
              && wanted.namesOneRow()
              && identity == wanted
              && !(judgesTimestamps && timestamp >= window.until());
    }
    change.identity = identity;
    change.action = removes ? Action.REMOVE : Action.NONE;
  }

  /** Returns the identity of a row whose ends are not known. */
  private Identity identityOfPartialRow(Identity wanted, byte @Nullable [] key) {
    return switch (wanted) {
      case FIELD -> change.id == null ? Identity.RECORD : wanted;
      case PAIR -> key != null && namesPair(key) ? Identity.KEY : Identity.RECORD;
      default -> wanted;
    };
  }

  /** The key {@code source TAB target} has the id of that pair. */
  private static boolean namesPair(byte[] key) {
    return ByteWords.indexOf(key, 0, key.length, (byte) '\t') < key.length;
  }
}
