package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fields of a row whose names suggest that they may say "delete". */
final class DeleteMarks {
  private static final byte[] TRUE = {'t', 'r', 'u', 'e'};

  private record Mark(DeleteMark kind, Field field) {}

  private final FieldTree tree;
  private final Field row;
  private final Predicate<Field> isChosen;
  private final List<Mark> marks = new ArrayList<>();
  private int fieldsSeen;

  /**
   * Watches the fields of one row.
   *
   * @param isChosen whether the user has listed a field's values, so that it needs no warning
   */
  DeleteMarks(FieldTree tree, Field row, Predicate<Field> isChosen) {
    this.tree = tree;
    this.row = row;
    this.isChosen = isChosen;
  }

  boolean anyPresent() {
    return marks.stream().anyMatch(mark -> mark.field.isPresent());
  }

  /** Returns the rule that the user may have forgotten, if a field of this row says "delete". */
  @Nullable DeleteRule suspectedDelete() {
    for (; fieldsSeen < tree.fields().size(); fieldsSeen++) {
      Field field = tree.fields().get(fieldsSeen);
      DeleteMark kind = Ends.holds(row, field) ? DeleteMark.of(field.name()) : null;
      if (kind != null && !isChosen.test(field)) {
        marks.add(new Mark(kind, field));
      }
    }
    for (int at = 0; at < marks.size(); at++) {
      Mark mark = marks.get(at);
      Field field = mark.field;
      boolean says =
          field.content() == Content.NAME
              ? mark.kind.saysDelete(field.bytes(), field.offset(), field.offset() + field.length())
              : field.content() == Content.TRUE && mark.kind.saysDelete(TRUE, 0, TRUE.length);
      if (says) {
        return mark.kind.rule(field.path(), field.text());
      }
    }
    return null;
  }
}
