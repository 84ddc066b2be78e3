package io.dicut.rows.internal.fields;

import java.util.Base64;
import java.util.HexFormat;

/** Opens what some writers pack into a field: JSON in a string, and a decimal in an object. */
public final class Unpacker {
  private static final String SCALE = "scale";
  private static final String UNSCALED = "value";

  private final JsonReader json = new JsonReader();

  /** Tells whether a tree must grow fields of this name for their decimals to be found. */
  public static boolean needs(String name) {
    return name.equals(SCALE) || name.equals(UNSCALED);
  }

  /** Opens every packed field of the current row, and tells whether there was one. */
  public boolean unpack(FieldTree tree) {
    boolean any = json.unwrap(tree.root());
    // By position, since opening a field can grow more.
    for (int at = 0; at < tree.fields().size(); at++) {
      Field field = tree.fields().get(at);
      try {
        any |=
            field.isPresent() && (tree.growsPositions() || !field.isLeaf()) && json.unwrap(field);
      } catch (BadRecordException e) {
        // A sample shows every field, and most that only start like JSON are of no interest.
        if (!tree.growsPositions()) {
          throw e;
        }
      }
    }
    for (int at = 0; at < tree.fields().size(); at++) {
      any |= decimal(tree.fields().get(at));
    }
    return any;
  }

  /**
   * Reads an object of a scale and a value, as Debezium and Confluent write decimals of any scale.
   */
  public static boolean decimal(Field field) {
    if (!field.isObjectOf(2) && !field.isObjectOf(3)) {
      return false;
    }
    Field scale = field.child(SCALE);
    Field unscaled = field.child(UNSCALED);
    if (scale == null || unscaled == null || !scale.text().matches("-?\\d{1,4}")) {
      return false;
    }
    Unpacker.takeAsDecimal(field, unscaled, Integer.parseInt(scale.text()));
    return field.content() != Content.OBJECT;
  }

  /**
   * Reads bytes, or their Base64 as JSON holds them, as a decimal's digits. Anything else stays.
   */
  public static void takeAsDecimal(Field field, Field unscaled, int scale) {
    try {
      byte[] raw =
          unscaled.isBinary()
              ? HexFormat.of().parseHex(unscaled.text())
              : Base64.getDecoder().decode(unscaled.text());
      if (unscaled.content() == Content.NAME && raw.length > 0) {
        field.setDecimal(raw, 0, raw.length, scale);
      }
    } catch (IllegalArgumentException notBase64) {
      // The converter has written the number itself.
    }
  }
}
