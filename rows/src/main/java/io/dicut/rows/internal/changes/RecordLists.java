package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.fields.ListItems;
import io.dicut.rows.internal.fields.PackedValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the list that {@code --each} names in a record, and puts each item in its place in turn.
 */
public final class RecordLists {
  private final List<ListItems> places;
  private final JsonReader json = new JsonReader();
  private final PackedValues packedValues = new PackedValues();
  private @Nullable ListItems current;

  /** Takes the places where the list may be, the likeliest first. */
  public RecordLists(List<Field> places) {
    this.places = places.stream().distinct().map(ListItems::of).toList();
  }

  /**
   * Selects the change's item. For the first, the tree must just have been filled.
   *
   * @throws BadRecordException if the record has something else than a list there
   */
  public void select(Change change) {
    if (change.item == 0) {
      current = null;
      change.items = 0;
      for (ListItems place : places) {
        if (place.field().isPresent() || packedValues.uncover(place.field())) {
          change.items = place.start(json);
          current = place;
          break;
        }
      }
    }
    if (current != null && change.items > 0) {
      current.select(change.item);
    }
  }

  /** Returns the path of the current record's list, or null if it has none. */
  @Nullable String path() {
    return current == null ? null : current.field().path();
  }
}
