package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Text;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The field that a flag names, among the places where its path may lead. */
final class FlagField {
  private final String path;
  private final Field[] places;
  private final PackedValues unpacker;

  FlagField(String path, List<Field> places, PackedValues unpacker) {
    this.path = path;
    this.places = places.toArray(Field[]::new);
    this.unpacker = unpacker;
  }

  /** Returns the field in the current row, or null if the row lacks it. */
  @Nullable Field find() {
    for (Field place : places) {
      if (place.isPresent() || unpacker.uncover(place)) {
        if (place.content() == Content.OBJECT) {
          PackedValues.takeAsValue(place);
        }
        return place;
      }
    }
    return null;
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
    return List.of(places).contains(field);
  }

  boolean isSameAs(FlagField other) {
    return !Collections.disjoint(List.of(places), List.of(other.places));
  }
}
