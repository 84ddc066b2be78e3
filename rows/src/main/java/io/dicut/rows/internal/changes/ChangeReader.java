package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.changes.Change.Action;
import io.dicut.rows.internal.changes.Change.Kind;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeRange;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns a row into its change to the graph: put an edge under an id, remove an id, or do nothing.
 * Files, passes and the live topology all use this class. The result depends only on the row, never
 * on earlier rows. One instance serves one thread.
 */
public final class ChangeReader {
  private final Change change = new Change();
  private final Consumer<Change> row;
  private final TimeRange window;
  private final boolean windowUsesTimestamps;
  private final boolean readsOldRows;
  private final Identity withKey;
  private final Identity withoutKey;
  private final @Nullable String list;
  private final boolean bothWays;
  private byte @Nullable [] recordKey;
  private long recordTime;
  private boolean wasBad;

  /**
   * Makes a reader of the rows that {@code row} decodes.
   *
   * @param row decodes the current row, and has a {@link Row} or {@link EventWrappers} fill in what
   *     it says. It may be skipped for a record whose timestamp is outside the window.
   */
  public ChangeReader(RowRules rules, Consumer<Change> row) {
    this.row = row;
    window = rules.window();
    windowUsesTimestamps = rules.time() == null && !window.isAll();
    readsOldRows = rules.id() != null || !rules.filter().isEmpty();
    withKey = rules.identity(true);
    withoutKey = rules.identity(false);
    list = rules.each();
    bothWays = rules.reverseWeight() != null;
  }

  /**
   * Reads the first row of the current record. Any others follow by {@link #next}.
   *
   * @param timestamp the record's, or a negative number if it has none
   * @throws BadRecordException if the row is at fault; {@link #last} then says what it replaces
   */
  public Change read(byte @Nullable [] key, long timestamp) {
    recordKey = list == null || withKey == Identity.PAIR ? key : null;
    recordTime = timestamp;
    change.item = 0;
    change.items = 1;
    return readRow(recordKey, timestamp);
  }

  /** Tells whether the record has another row. A bad row does not end it. */
  public boolean hasNext() {
    return isReverseDue() || change.item + 1 < change.items;
  }

  /** Reads the record's next row, as {@link #read} does the first. */
  public Change next() {
    if (!isReverseDue()) {
      change.item++;
      return readRow(recordKey, recordTime);
    }
    change.isReverse = true;
    change.reversed = !change.reversed;
    change.weight = change.reverseWeight;
    change.previous = change.previous == null ? null : change.previous.reversed();
    change.action = wasBad ? Action.REMOVE : change.action;
    change.unmatched = false;
    change.suspectedDelete = null;
    return change;
  }

  /** Whatever a row does to its edge, it does to the reverse one. A bad row removes both. */
  private boolean isReverseDue() {
    return bothWays
        && !change.isReverse
        && (wasBad
            ? change.identity != Identity.RECORD
            : change.action != Action.NONE
                || change.removesPreviousPair()
                || change.previousId != null);
  }

  private Change readRow(byte @Nullable [] key, long timestamp) {
    change.clear();
    wasBad = false;
    Identity wanted = key == null ? withoutKey : withKey;
    change.byPairs = wanted == Identity.PAIR;
    try {
      if (windowUsesTimestamps && !(timestamp >= 0 && window.contains(timestamp))) {
        readOutsideWindow(wanted, key, timestamp);
        return change;
      }
      row.accept(change);
    } catch (BadRecordException e) {
      change.kind = Kind.NOTHING;
      change.action = Action.NONE;
      change.identity = identityOfPartialRow(wanted, key);
      wasBad = true;
      throw list != null && change.items > 1
          ? e.reworded(
              "in item " + (change.item + 1) + " of " + Text.quote(list) + ", " + e.getMessage())
          : e;
    }

    if (change.kind == Kind.EDGE) {
      change.identity = wanted;
      change.action = Action.PUT;
      change.unmatched = change.update && key == null && wanted == Identity.RECORD;
    } else {
      decideRemoval(wanted, key, timestamp);
    }
    return change;
  }

  /** Returns the change of the row that was read last, even if that was a bad one. */
  public Change last() {
    return change;
  }

  /**
   * Handles a record whose timestamp is outside the window. One from before the window adds no
   * edge, but it removes what it would remove inside, so it may still have to be decoded.
   */
  private void readOutsideWindow(Identity wanted, byte @Nullable [] key, long timestamp) {
    if (timestamp < 0) {
      throw new BadRecordException("the record has no timestamp, so no window can judge it");
    }
    change.kind = Kind.OUTSIDE;
    if (timestamp < window.since()
        && (wanted == Identity.PAIR || (readsOldRows && wanted.namesOneRow()))) {
      try {
        change.kind = Kind.NOTHING;
        row.accept(change);
      } catch (BadRecordException e) {
        // A bad record outside the window is not an error.
        change.kind = Kind.OUTSIDE;
      }
    }
    decideRemoval(wanted, key, timestamp);
    change.unmatched = false;
    if (change.kind != Kind.NOTHING || wanted == Identity.PAIR) {
      change.kind = Kind.OUTSIDE;
    }
  }

  private void decideRemoval(Identity wanted, byte @Nullable [] key, long timestamp) {
    Identity identity =
        wanted == Identity.PAIR && change.kind == Kind.DELETE_EDGE
            ? wanted
            : identityOfPartialRow(wanted, key);
    boolean removes;
    if (change.kind.isDelete()) {
      if (wanted == Identity.FIELD && change.id == null && key != null && !change.keyHasFields) {
        // A tombstone has only its key, and the key is often the id itself.
        identity = Identity.KEY;
      }
      removes = identity != Identity.RECORD;
      change.unmatched = !removes;
    } else {
      // A record from after the window removes nothing, so the graph stays
      // as it was when the window ended.
      removes =
          change.kind != Kind.NOTHING
              && wanted.namesOneRow()
              && identity == wanted
              && !(windowUsesTimestamps && timestamp >= window.until());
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

  /**
   * Tells whether a key has the form {@code source TAB target}. Such a key has the same fingerprint
   * as that pair.
   */
  private static boolean namesPair(byte[] key) {
    return ByteWords.indexOf(key, 0, key.length, (byte) '\t') < key.length;
  }
}
