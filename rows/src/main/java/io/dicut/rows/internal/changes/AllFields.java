package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.PackedValues;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads every field of a row, for samples and error messages. It is slow. */
public final class AllFields {
  private final FieldTree tree = FieldTree.ofEverything();
  private final PackedValues packedValues = new PackedValues();
  private final ConnectTypes types = new ConnectTypes();

  /** Returns the root field, for a format's reader to fill. */
  public Field root() {
    return tree.root();
  }

  public void clear() {
    tree.clear();
  }

  /**
   * Returns the text of every scalar value in the row that was just read, by its path in the row.
   *
   * @param rowPath the path to the row inside the value, or empty
   */
  public Map<String, String> values(byte[] bytes, int from, int to, String rowPath) {
    packedValues.unpack(tree);
    Field holder = rowPath.startsWith("data") ? root().add("data") : root();
    if (holder.isObjectOf(2) && holder.add("schema").isPresent()) {
      types.convert(bytes, from, to, holder.add("payload"));
    }
    String prefix = rowPath.isEmpty() ? "" : rowPath + ".";
    Map<String, String> values = new LinkedHashMap<>();
    tree.values()
        .forEach(
            (path, text) -> {
              if (path.startsWith(prefix)) {
                values.put(path.substring(prefix.length()), text);
              }
            });
    return values;
  }
}
