package io.dicut.serdes.internal.events;

import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Row;
import org.jspecify.annotations.Nullable;

/**
 * What one record does to the graph. A decoder reuses its one instance, so the contents, and the
 * arrays behind the slices, hold only until the next record is decoded. Names are UTF-8.
 */
public final class Change {
  /** The kinds of change. */
  public enum Kind {
    /** An edge is created or overwritten. */
    EDGE,
    /** A delete that does not name the edge's ends. */
    DELETE,
    /** A delete that names the edge's ends. */
    DELETE_EDGE,
    /** The record says nothing about any edge. */
    NOTHING
  }

  private Kind kind = Kind.NOTHING;
  private Ends ends = Ends.NONE;
  private Ends previous = Ends.NONE;
  private boolean hasPrevious;
  private boolean update;
  private double weight = 1;
  private @Nullable DeleteRule suspectedDelete;

  public Change set(Kind kind, Ends ends) {
    this.kind = kind;
    this.ends = ends;
    hasPrevious = false;
    update = false;
    suspectedDelete = null;
    return this;
  }

  Change weigh(Row row) {
    weight = row.weight();
    return this;
  }

  /** The weight of an {@link Kind#EDGE}. */
  public double weight() {
    return weight;
  }

  void markAsUpdate() {
    update = true;
  }

  void suspect(@Nullable DeleteRule rule) {
    suspectedDelete = rule;
  }

  /** Whether the record is a change event that overwrites an earlier row. */
  public boolean isUpdate() {
    return update;
  }

  /** The rule that would make a delete of this edge, if one of its fields says "delete". */
  public @Nullable DeleteRule suspectedDelete() {
    return suspectedDelete;
  }

  void setPrevious(Ends previous) {
    this.previous = previous;
    hasPrevious = true;
  }

  public Ends ends() {
    return ends;
  }

  public Kind kind() {
    return kind;
  }

  public byte[] sourceBytes() {
    return ends.source().bytes();
  }

  public int sourceOffset() {
    return ends.source().offset();
  }

  public int sourceLength() {
    return ends.source().length();
  }

  public byte[] targetBytes() {
    return ends.target().bytes();
  }

  public int targetOffset() {
    return ends.target().offset();
  }

  public int targetLength() {
    return ends.target().length();
  }

  /** Whether this is an update that moved an edge from other ends. */
  public boolean hasPrevious() {
    return hasPrevious;
  }

  /** A copy of the source before the update; only if {@link #hasPrevious}. */
  public byte[] previousSource() {
    return previous.source().copy();
  }

  /** A copy of the target before the update; only if {@link #hasPrevious}. */
  public byte[] previousTarget() {
    return previous.target().copy();
  }
}
