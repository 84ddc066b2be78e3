package io.dicut.rows.internal.changes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The field that a flag such as {@code --weight-field} names. Its path may have several readings,
 * and the first one that the row has is used. A template is a field that is worked out from others
 * where the row lacks it.
 */
final class FlagField {
  private static final byte[] UNAVAILABLE = "__debezium_unavailable_value".getBytes(UTF_8);

  private final String path;
  private final Field[] candidates;
  private final PackedValues packedValues;
  private final boolean isTime;
  private final boolean isGroup;
  private final Field missingGroup = FieldTree.holding("(missing)");
  private final NameFolding folding;
  private final @Nullable Template template;
  private final FlagField[] parts;
  private final Field[] values;

  FlagField(RowRules.Use use, RowRules rules, Row.Places places, PackedValues packedValues) {
    this.packedValues = packedValues;
    path = use.path();
    isTime = use.role().equals("time");
    isGroup = use.role().equals("group");
    folding = use.isEnd() ? rules.folding() : NameFolding.NONE;
    template = places.isTemplate(use) ? Template.parse(use) : null;
    candidates = places.of(use).toArray(Field[]::new);
    parts =
        (template == null ? Stream.<String>empty() : template.paths().stream())
            .map(
                part ->
                    new FlagField(
                        new RowRules.Use(
                            isGroup ? use.role() : RowRules.Use.PART, use.flag(), part),
                        rules,
                        places,
                        packedValues))
            .toArray(FlagField[]::new);
    values = new Field[parts.length];
    if (isTime) {
      Stream.of(candidates).forEach(place -> place.wantItems(PackedValues.TIME_PARTS));
    }
  }

  /** Returns the field in the current row, or null if the row lacks it. */
  @Nullable Field find() {
    for (Field place : candidates) {
      if (place.isPresent() || packedValues.uncover(place)) {
        if (place.content() == Content.OBJECT) {
          PackedValues.takeAsValue(place);
        } else if (isTime) {
          PackedValues.takeAsTime(place);
        }
        return place;
      }
    }
    return template != null && join(template) ? candidates[0] : null;
  }

  private boolean join(Template joiner) {
    for (int at = 0; at < parts.length; at++) {
      Field value = parts[at].filled();
      if (value == null) {
        return false;
      }
      folding.fold(value);
      if (isTime && value.timeUnit() == TimeUnit.DAYS) {
        value = FieldTree.holding(FieldTree.shown(value).split("T", -1)[0]);
      }
      values[at] = value;
    }
    joiner.join(values, candidates[0]);
    return true;
  }

  /** Tells whether the row has the field. Unlike {@link #find}, it never throws. */
  boolean isReachable() {
    try {
      return find() != null
          || (parts.length > 0 && Stream.of(parts).allMatch(FlagField::isReachable));
    } catch (BadRecordException brokenJsonOnItsPath) {
      return false;
    }
  }

  /** Returns the field, or throws {@link BadRecordException} if the row lacks it. */
  Field require(String role) {
    Field field = find();
    if (field != null) {
      return field;
    }
    refuseUnavailable(null);
    for (FlagField part : parts) {
      if (part.filled() == null) {
        throw new BadRecordException(
            "the "
                + role
                + " (field "
                + Text.quote(part.path)
                + ") is "
                + part.require(role).fault());
      }
    }
    throw new BadRecordException(
            "the " + role + " is missing: there is no field " + Text.quote(path))
        .ofMissingField();
  }

  /**
   * Throws if Debezium has put its placeholder in the field, or in one on the path to it. It does
   * so for a long value that an update did not change.
   *
   * @param found what {@link #find} has returned
   */
  void refuseUnavailable(@Nullable Field found) {
    if (found != null) {
      refuseIfPlaceholder(found);
      return;
    }
    for (Field place : candidates) {
      for (Field above = place.parent(); above != null; above = above.parent()) {
        refuseIfPlaceholder(above);
      }
    }
  }

  private static void refuseIfPlaceholder(Field field) {
    if (!field.isNumber() && field.holds(UNAVAILABLE)) {
      throw BadRecordException.ofLayout(
          "PostgreSQL did not log the unchanged value of "
              + Text.quote(field.path())
              + " (set the table to REPLICA IDENTITY FULL, and take a new snapshot)");
    }
  }

  /** Returns the field if it holds text or a number, and is not empty. */
  @Nullable Field filled() {
    Field field = find();
    if (isGroup
        && field != null
        && (field.content() == Content.TRUE || field.content() == Content.FALSE)) {
      field.setName(field.text());
    }
    return field != null && (field.isVertex() || field.content() == Content.FRACTION)
        ? field
        : null;
  }

  /** Returns the name of the row's group. A missing value is a group of its own, as in SQL. */
  Field group() {
    Field name = filled();
    if (name != null) {
      return name;
    }
    Field found = find();
    refuseUnavailable(found);
    if (found == null && template != null) {
      Arrays.setAll(values, at -> parts[at].group());
      template.join(values, candidates[0]);
      return group();
    }
    if (found == null || isNull() || (found.content() == Content.NAME && found.length() == 0)) {
      return missingGroup;
    }
    throw new BadRecordException("the group (field " + Text.quote(path) + ") is " + found.fault());
  }

  boolean isNull() {
    Field found = find();
    return found != null && found.content() == Content.NULL;
  }

  String path() {
    return path;
  }

  boolean isTemplate() {
    return template != null;
  }

  List<Field> places() {
    return List.of(candidates);
  }

  boolean isAt(Field field) {
    return places().contains(field);
  }

  boolean isSameAs(FlagField other) {
    return !Collections.disjoint(places(), other.places());
  }
}
