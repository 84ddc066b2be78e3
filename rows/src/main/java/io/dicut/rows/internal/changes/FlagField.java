package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Text;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The field that a flag such as {@code --weight-field} names. Its path may have several readings,
 * and the first one that the row has is used.
 */
final class FlagField {
  private final String path;
  private final Field[] candidates;
  private final PackedValues packedValues;

  FlagField(String path, List<Field> candidates, PackedValues packedValues) {
    this.path = path;
    this.candidates = candidates.toArray(Field[]::new);
    this.packedValues = packedValues;
  }

  /** Returns the field in the current row, or null if the row lacks it. */
  @Nullable Field find() {
    for (Field place : candidates) {
      if (place.isPresent() || packedValues.uncover(place)) {
        if (place.content() == Content.OBJECT) {
          PackedValues.takeAsValue(place);
        }
        return place;
      }
    }
    return null;
  }

  /** Tells whether the row has the field. Unlike {@link #find}, it never throws. */
  boolean isReachable() {
    try {
      return find() != null;
    } catch (BadRecordException brokenJsonOnItsPath) {
      return false;
    }
  }

  /** Returns the field, or throws {@link BadRecordException} if the row lacks it. */
  Field require(String role) {
    Field field = find();
    if (field == null) {
      throw new BadRecordException(
              "the " + role + " is missing: there is no field " + Text.quote(path))
          .ofMissingField();
    }
    return field;
  }

  /** Returns the field if it holds text or a number, and is not empty. */
  @Nullable Field filled() {
    Field field = find();
    return field != null && (field.isVertex() || field.content() == Content.FRACTION)
        ? field
        : null;
  }

  String path() {
    return path;
  }

  boolean isAt(Field field) {
    return List.of(candidates).contains(field);
  }

  boolean isSameAs(FlagField other) {
    return !Collections.disjoint(List.of(candidates), List.of(other.candidates));
  }
}
