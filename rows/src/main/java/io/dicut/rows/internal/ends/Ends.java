package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.text.Text;

/** Two places in a record that may hold an edge's source and target. */
public record Ends(Field source, Field target) {
  /** Stands in where a change names no edge. */
  public static final Ends NONE = new Ends(Field.root(""), Field.root(""));

  boolean arePresent() {
    return source.isPresent() && target.isPresent();
  }

  public boolean areVertices() {
    return source.isVertex() && target.isVertex();
  }

  public boolean holdSameNames(Ends other) {
    return source.holdsSameName(other.source) && target.holdsSameName(other.target);
  }

  /** Says which end is no vertex, and why. */
  public BadRecordException fault() {
    boolean sourceIsFine = source.isVertex() || (source.isPresent() && !target.isPresent());
    Field faulty = sourceIsFine ? target : source;
    return new BadRecordException(
        "the "
            + (sourceIsFine ? "target" : "source")
            + " (field '"
            + Text.excerpt(faulty.path())
            + "') is "
            + faulty.fault());
  }
}
