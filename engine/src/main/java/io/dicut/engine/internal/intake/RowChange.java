package io.dicut.engine.internal.intake;

import io.dicut.sketch.internal.pass.NamedEdge;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What one row does, as every driver hands it to the engine. A driver fills in one instance again
 * and again.
 */
public final class RowChange {
  /** The group of a row that names none. */
  public static final byte[] NO_GROUP = {};

  /** What an id stands for. */
  public enum IdKind {
    /** One row of a table, of which only the last version counts, in whichever group. */
    KEY,
    /** Two ends within a group. Their edge counts while any of its rows is in the window. */
    PAIR,
    /** Nothing that another group could hold. */
    LOCAL
  }

  long id;
  IdKind idKind = IdKind.LOCAL;
  @Nullable NamedEdge edge;
  boolean removes;
  boolean removesOther;
  long otherId;
  byte[] group = NO_GROUP;
  long time;

  /** Starts a row that, so far, does nothing. */
  public RowChange of(long rowId, IdKind kind, byte[] rowGroup, long rowTime) {
    id = rowId;
    idKind = kind;
    group = rowGroup;
    time = rowTime;
    edge = null;
    removes = false;
    removesOther = false;
    return this;
  }

  /** Makes the row's id this edge, which must hold until the row has been handed over. */
  public RowChange put(NamedEdge newEdge) {
    edge = newEdge;
    return this;
  }

  public RowChange remove() {
    removes = true;
    return this;
  }

  /** Removes another id first, as an update does that changes its row's id. */
  public RowChange alsoRemove(long oldId) {
    removesOther = true;
    otherId = oldId;
    return this;
  }

  public long id() {
    return id;
  }

  public IdKind idKind() {
    return idKind;
  }

  /** Returns the edge that the row puts, if it puts one. */
  public @Nullable NamedEdge edge() {
    return edge;
  }

  public boolean removes() {
    return removes;
  }

  public OptionalLong otherId() {
    return removesOther ? OptionalLong.of(otherId) : OptionalLong.empty();
  }

  public byte[] group() {
    return group;
  }

  public long time() {
    return time;
  }
}
