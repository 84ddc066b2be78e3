package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.ends.FieldPath;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.fields.PackedValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads every field of a row, for samples and error messages. It is slow. */
public final class AllFields {
  private final FieldTree tree = FieldTree.ofEverything();
  private final PackedValues packedValues = new PackedValues();
  private final JsonReader json = new JsonReader();
  private final ConnectTypes types = new ConnectTypes();

  /** Returns the root field, for a format's reader to fill. */
  public Field root() {
    return tree.root();
  }

  public void clear() {
    tree.clear();
  }

  /**
   * Returns the text of every scalar value in the value that was just read, by its path.
   *
   * @param rowPath the path to the row inside the value, or empty
   * @param listPath the path to a list that may be packed in a string
   */
  public Map<String, String> values(
      byte[] bytes, int from, int to, String rowPath, @Nullable String listPath) {
    packedValues.unpack(tree);
    if (listPath != null) {
      json.unwrap(
          listPath.isEmpty() ? root() : root().add(List.of(listPath.split("\\.", -1))), '[');
    }
    Field holder = rowPath.startsWith("data") ? root().add("data") : root();
    if (holder.isObjectOf(2) && holder.add("schema").isPresent()) {
      types.convert(bytes, from, to, holder.add("payload"));
    }
    return tree.values();
  }

  /** Returns the values in a JSON array, as if a field held it. Other text has none. */
  public Map<String, String> ofList(String path, String text) {
    tree.clear();
    Field list = root().add(path);
    list.setName(text);
    try {
      return json.unwrap(list, '[') ? tree.values() : Map.of();
    } catch (BadRecordException noJson) {
      return Map.of();
    }
  }

  /** Returns the values of one row by their paths in it, with one item in the place of its list. */
  public static Map<String, String> row(
      Map<String, String> values, String rowPath, @Nullable String listPath, int item) {
    String prefix = rowPath.isEmpty() ? "" : rowPath + ".";
    Map<String, String> row = new LinkedHashMap<>();
    values.forEach(
        (whole, text) -> {
          String path = listPath == null ? whole : FieldPath.ofItem(whole, listPath, item);
          if (path != null && path.startsWith(prefix)) {
            row.put(path.substring(prefix.length()), text);
          }
        });
    return row;
  }
}
