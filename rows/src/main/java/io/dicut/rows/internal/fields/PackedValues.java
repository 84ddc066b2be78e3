package io.dicut.rows.internal.fields;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Unpacks values that writers wrap: a JSON object inside a string, a number or a time inside an
 * object, and a decimal or a UUID in bytes.
 */
public final class PackedValues {
  private static final Set<String> OF_DECIMALS = Set.of("scale", "value");
  private static final Set<String> OF_OTHER_VALUES =
      Set.of("units", "nanos", "currency_code", "currencyCode", "seconds", "year", "month", "day");

  /** The most numbers in a time that is written as an array. */
  public static final int TIME_PARTS = 7;

  private final JsonReader json = new JsonReader();

  /**
   * Tells whether a tree must grow fields of this name for packed values to be found.
   *
   * @param readsValues whether anything but the ends is read
   */
  public static boolean needs(String name, boolean readsValues) {
    return OF_DECIMALS.contains(name) || (readsValues && OF_OTHER_VALUES.contains(name));
  }

  /** Tells whether a member of that name is a piece of its object's number or date. */
  public static boolean isNumberPart(String name) {
    return (needs(name, true) && !name.startsWith("currency")) || FieldTree.position(name) > 0;
  }

  /**
   * Parses any JSON strings on the path to a field, and tells whether the row then has the field.
   */
  public boolean uncover(Field field) {
    Field parent = field.parent();
    return parent != null
        && (parent.isPresent() || uncover(parent))
        && json.unwrap(parent)
        && field.isPresent();
  }

  /** Unpacks every packed field of the current row, and tells whether there was one. */
  public boolean unpack(FieldTree tree) {
    boolean any = json.unwrap(tree.root());
    // The loop uses an index, because unpacking a field can add fields to the list.
    for (int at = 0; at < tree.fields().size(); at++) {
      Field field = tree.fields().get(at);
      try {
        any |=
            field.isPresent() && (tree.growsPositions() || !field.isLeaf()) && json.unwrap(field);
      } catch (BadRecordException e) {
        // A sample unpacks every field, and a string that only starts like JSON is no error there.
        if (!tree.growsPositions()) {
          throw e;
        }
      }
    }
    for (int at = 0; at < tree.fields().size(); at++) {
      Field field = tree.fields().get(at);
      any |= tree.growsPositions() ? takeAsValue(field) || takeAsTime(field) : decimal(field);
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
    Field scale = field.child("scale");
    Field unscaled = field.child("value");
    if (scale == null || unscaled == null || !scale.text().matches("-?\\d{1,4}")) {
      return false;
    }
    takeAsDecimal(field, unscaled, Integer.parseInt(scale.text()));
    return field.content() != Content.OBJECT;
  }

  /**
   * Sets a field to the decimal whose unscaled digits are in {@code unscaled}, as bytes or as
   * Base64. Any other value is left as it is.
   */
  public static void takeAsDecimal(Field field, Field unscaled, int scale) {
    // With decimal.format=NUMERIC, Connect writes a plain number. Its digits may be valid Base64.
    if (unscaled.wasWrittenAsNumber()) {
      return;
    }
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

  /**
   * Reads an object that stands for one value, and tells whether it was one: a decimal, or
   * Protobuf's Money, Decimal, Timestamp, Duration or Date. Members that are 0 may be left out.
   */
  public static boolean takeAsValue(Field field) {
    if (field.content() != Content.OBJECT || field.length() == 0) {
      return false;
    }
    if (decimal(field)) {
      return true;
    }
    try {
      if (hasOnly(field, "units", "nanos", "currency_code", "currencyCode")) {
        field.setDecimal(withNanos(field, "units"));
      } else if (hasOnly(field, "seconds", "nanos")) {
        field.setDecimal(withNanos(field, "seconds"));
        field.countsTimeIn(TimeUnit.SECONDS, false);
      } else if (field.length() == 3 && hasOnly(field, "year", "month", "day")) {
        field.setName(
            member(field, "year") + "-" + member(field, "month") + "-" + member(field, "day"));
      } else if (hasOnly(field, "value")) {
        String value = member(field, "value");
        // Whole numbers stay text, since the ids 007 and 7 differ.
        if (value.matches("-?\\d+\\.\\d+")) {
          field.setDecimal(new BigDecimal(value));
        } else {
          field.setName(value);
        }
      }
    } catch (NumberFormatException notNumbers) {
      // It stays an object.
    }
    return field.content() != Content.OBJECT;
  }

  /**
   * Reads {@code [2026,3,1,12,30]}, as Jackson writes a local date or time, and tells whether it
   * was one.
   */
  public static boolean takeAsTime(Field field) {
    if (field.content() != Content.ARRAY
        || field.length() < 3
        || field.length() == 4
        || field.length() > TIME_PARTS) {
      return false;
    }
    try {
      int[] parts = new int[TIME_PARTS];
      for (int at = 0; at < field.length(); at++) {
        Field part = field.childAt(at);
        if (part == null || part.content() != Content.NAME) {
          return false;
        }
        parts[at] = Integer.parseInt(part.text());
      }
      if (parts[0] < 1000) {
        return false;
      }
      field.setName(
          LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[6])
              .toString());
      return true;
    } catch (NumberFormatException | DateTimeException noTime) {
      return false;
    }
  }

  /** Sets a field to the usual text of the UUID whose 16 bytes start at {@code from}. */
  public static void takeAsUuid(Field field, byte[] raw, int from) {
    ByteBuffer halves = ByteBuffer.wrap(raw, from, 2 * Long.BYTES);
    field.setName(new UUID(halves.getLong(), halves.getLong()).toString());
  }

  private static boolean hasOnly(Field object, String... names) {
    return object.length()
        == Stream.of(names)
            .map(object::child)
            .filter(child -> child != null && child.isPresent() && !child.content().isContainer())
            .count();
  }

  private static BigDecimal withNanos(Field object, String whole) {
    return BigDecimal.valueOf(Long.parseLong(member(object, whole)))
        .add(BigDecimal.valueOf(Long.parseLong(member(object, "nanos")), 9))
        .stripTrailingZeros();
  }

  private static String member(Field object, String name) {
    Field member = object.child(name);
    return member == null || member.text().isEmpty() ? "0" : member.text();
  }
}
