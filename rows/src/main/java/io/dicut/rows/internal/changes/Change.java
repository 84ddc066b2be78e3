package io.dicut.rows.internal.changes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.text.ByteWords;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The result of reading one row: what kind of row it is, and what it does to the graph. A reader
 * reuses one instance, so its contents are valid only until the next row is read.
 */
public final class Change {
  /** The kind of row, before its identity is considered. */
  public enum Kind {
    /** An edge is created or overwritten. */
    EDGE,
    /** A delete that does not name the edge's ends. */
    DELETE,
    /** A delete that names the edge's ends. */
    DELETE_EDGE,
    /** The row has both ends, but fails the filter or has an excluded end. */
    FILTERED,
    /** The row's time lies outside the window. */
    OUTSIDE,
    /** The row says nothing about any edge. */
    NOTHING;

    public boolean isDelete() {
      return this == DELETE || this == DELETE_EDGE;
    }
  }

  /** What is done to the edge that the row identifies. */
  public enum Action {
    PUT,
    REMOVE,
    NONE
  }

  /** Stands for the time of a row that has none. */
  public static final long NO_TIME = Long.MIN_VALUE;

  private static final byte[] OF_REVERSE = "\treverse".getBytes(UTF_8);

  // The row's place in its record's list, and that list's length. Without --each it is 1.
  int item;
  int items = 1;
  boolean isReverse;
  double reverseWeight;
  Kind kind = Kind.NOTHING;
  Action action = Action.NONE;
  Identity identity = Identity.RECORD;
  Ends ends = Ends.NONE;
  boolean reversed;
  double weight = 1;
  long time = NO_TIME;
  boolean update;
  boolean unmatched;
  boolean keyHasFields;
  boolean byPairs;
  boolean excluded;
  @Nullable Field id;
  @Nullable Field group;
  @Nullable Field previousId;
  @Nullable Ends previous;
  @Nullable DeleteRule suspectedDelete;

  void clear() {
    isReverse = false;
    kind = Kind.NOTHING;
    reversed = false;
    time = NO_TIME;
    update = false;
    unmatched = false;
    keyHasFields = false;
    excluded = false;
    id = null;
    group = null;
    previousId = null;
    previous = null;
    suspectedDelete = null;
  }

  /** Marks the row as a tombstone, which is a delete that names no ends. */
  public void setTombstone() {
    kind = Kind.DELETE;
  }

  public Kind kind() {
    return kind;
  }

  public Action action() {
    return action;
  }

  /** Returns what identifies this row's edge. It is known for a bad row too. */
  public Identity identity() {
    return identity;
  }

  /** Returns the id, under {@link Identity#FIELD}. */
  public Field id() {
    return Objects.requireNonNull(id);
  }

  /**
   * Returns the bytes that identify the edge, under {@link Identity#KEY} or {@link Identity#FIELD}.
   */
  public byte[] idBytes(byte @Nullable [] key) {
    return ownId(identity == Identity.FIELD ? id().copy() : Objects.requireNonNull(key));
  }

  /** Gives the reverse edge an id of its own. A key that names a pair names the other pair then. */
  private byte[] ownId(byte[] ofRow) {
    if (!isReverse) {
      return ofRow;
    }
    int tab = byPairs ? ByteWords.indexOf(ofRow, 0, ofRow.length, (byte) '\t') : ofRow.length;
    return tab < ofRow.length
        ? ByteBuffer.allocate(ofRow.length)
            .put(ofRow, tab + 1, ofRow.length - tab - 1)
            .put((byte) '\t')
            .put(ofRow, 0, tab)
            .array()
        : ByteBuffer.allocate(ofRow.length + OF_REVERSE.length).put(ofRow).put(OF_REVERSE).array();
  }

  /** Returns the row's place in the list of {@code --each}, from 0. */
  public int item() {
    return item;
  }

  /** Tells whether this is the edge that {@code --reverse-weight-field} adds to the row before. */
  public boolean isReverse() {
    return isReverse;
  }

  /** Returns a number that no other change of the record has. It is 0 for the first. */
  public int ordinal() {
    return 2 * item + (isReverse ? 1 : 0);
  }

  /** Tells whether the row has a value in the id field. */
  public boolean hasId() {
    return id != null;
  }

  /** Returns the value of {@code --group-by}, if the row has one. */
  public @Nullable Field group() {
    return group;
  }

  /** Returns the fields of the ends as the row has them, before any reversal. */
  public Ends ends() {
    return ends;
  }

  public Field source() {
    return reversed ? ends.target() : ends.source();
  }

  public Field target() {
    return reversed ? ends.source() : ends.target();
  }

  /** Returns the weight of an {@link Kind#EDGE}. */
  public double weight() {
    return weight;
  }

  /** Returns the value of the time field in milliseconds, or {@link #NO_TIME}. */
  public long time() {
    return time;
  }

  /**
   * Tells whether this is a delete or an update that has no key or id to match it with an earlier
   * row.
   */
  public boolean isUnmatched() {
    return unmatched;
  }

  /**
   * Returns a rule to suggest if this row was read as an edge although one of its fields says
   * "delete".
   */
  public @Nullable DeleteRule suspectedDelete() {
    return suspectedDelete;
  }

  /** Tells whether the row is {@link Kind#FILTERED} because of an excluded end. */
  public boolean isExcluded() {
    return excluded;
  }

  /** Tells whether the edge between the {@link #previous} ends must be removed as well. */
  public boolean removesPreviousPair() {
    return previous != null && byPairs;
  }

  /** Returns the old source and target if an update changed them, or else null. */
  public @Nullable Ends previous() {
    return previous;
  }

  /** Returns the row's old id if an update changed it, or else null. */
  public byte @Nullable [] previousId() {
    return previousId == null ? null : ownId(previousId.copy());
  }
}
