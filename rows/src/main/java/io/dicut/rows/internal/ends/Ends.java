package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.Text;
import java.util.Arrays;

/** The two fields of a row that hold an edge's source and target. */
public record Ends(Field source, Field target) {
  /** A placeholder for a change that names no edge. */
  public static final Ends NONE =
      new Ends(FieldTree.ofEverything().root(), FieldTree.ofEverything().root());

  public boolean areVertices() {
    return source.isVertex() && target.isVertex();
  }

  public Ends reversed() {
    return new Ends(/* source= */ target, /* target= */ source);
  }

  public boolean holdSameNames(Ends other) {
    return areSameName(source, other.source) && areSameName(target, other.target);
  }

  private static boolean areSameName(Field one, Field other) {
    return one.content() == Content.NAME
        && other.content() == Content.NAME
        && Arrays.equals(
            one.bytes(),
            one.offset(),
            one.offset() + one.length(),
            other.bytes(),
            other.offset(),
            other.offset() + other.length());
  }

  /**
   * Tells whether both ends are in one item of a longer array. The edges in the other items would
   * be lost.
   */
  public boolean areOneOfSeveral() {
    for (Field item = source.parent(); item != null; item = item.parent()) {
      Field array = item.parent();
      if (array != null
          && array.content() == Content.ARRAY
          && array.length() > 1
          && holds(item, target)) {
        return true;
      }
    }
    return false;
  }

  /** Returns an error that says which end is not a valid vertex, and why. */
  public BadRecordException fault(boolean namesField) {
    boolean sourceIsFine = source.isVertex() || (source.isPresent() && !target.isPresent());
    Field faulty = sourceIsFine ? target : source;
    String cause =
        "the "
            + (sourceIsFine ? "target" : "source")
            + (namesField ? " (field '" + Text.excerpt(faulty.path()) + "')" : "")
            + " is "
            + faulty.fault().replace("--each", "--each " + Text.shellWord(faulty.path()));
    return faulty.content().isContainer()
        ? BadRecordException.ofLayout(cause)
        : new BadRecordException(cause);
  }

  public static boolean holds(Field ancestor, Field field) {
    Field parent = field.parent();
    return parent != null && (parent.equals(ancestor) || holds(ancestor, parent));
  }
}
