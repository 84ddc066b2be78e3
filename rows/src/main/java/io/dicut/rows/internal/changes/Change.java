package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one row says, and what that does to the graph. A reader reuses its one instance, so the
 * contents, and the arrays behind its fields, hold only until the next row is read.
 */
public final class Change {
  /** What a row says by itself. */
  public enum Kind {
    /** An edge is created or overwritten. */
    EDGE,
    /** A delete that does not name the edge's ends. */
    DELETE,
    /** A delete that names the edge's ends. */
    DELETE_EDGE,
    /** The row has both ends, but fails the filter. */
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
  @Nullable Field id;
  @Nullable Field group;
  @Nullable Field previousId;
  @Nullable Ends previous;
  @Nullable DeleteRule suspectedDelete;

  void clear() {
    kind = Kind.NOTHING;
    reversed = false;
    time = NO_TIME;
    update = false;
    unmatched = false;
    keyHasFields = false;
    id = null;
    group = null;
    previousId = null;
    previous = null;
    suspectedDelete = null;
  }

  /** Says that the row is a delete which names no edge, as a tombstone is. */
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

  /** Tells whether this is a delete or an update that cannot say which earlier row it is for. */
  public boolean isUnmatched() {
    return unmatched;
  }

  /** Returns the rule that would make a delete of this edge, if one of its fields says "delete". */
  public @Nullable DeleteRule suspectedDelete() {
    return suspectedDelete;
  }

  /** Tells whether the row also removes the pair {@link #previous}, whatever its own action. */
  public boolean removesPreviousPair() {
    return previous != null && byPairs;
  }

  /** Returns the source and target that an update moved the edge away from, if it did. */
  public @Nullable Ends previous() {
    return previous;
  }

  /** Returns the id that an update took away from the row, if it did. */
  public @Nullable Field previousId() {
    return previousId;
  }
}
