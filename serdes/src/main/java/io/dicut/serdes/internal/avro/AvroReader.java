package io.dicut.serdes.internal.avro;

import io.dicut.rows.internal.changes.ConnectField;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.fields.PackedValues;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Validates Avro data against its writer's schema, and fills in the wanted fields without building
 * the record. Avro's own reader allocates every field, and trusts the lengths in the data. One
 * instance serves one thread.
 */
public final class AvroReader {
  /**
   * Limits the fields and items in a value to this many, plus {@link #PARTS_PER_BYTE} for each
   * byte. Nulls and empty records take no bytes, so a few bytes could otherwise claim billions of
   * them.
   */
  private static final int FREE_PARTS = 1024;

  private static final int PARTS_PER_BYTE = 8;

  /** A schema, and the field that receives its data. Data without a field is skipped. */
  private static final class Step {
    final Schema schema;
    final Schema.Type type;
    final @Nullable Field field;
    final @Nullable TimeUnit timeUnit;
    final boolean localTime;

    /** Compiled on first use, so that a recursive schema does not recurse for ever. */
    Step @Nullable [] parts;

    private @Nullable Step lastItem;

    /** The items of {@code --each} all go to one field, so their step is compiled once. */
    Step itemAt(Schema item, Field place) {
      Step step =
          lastItem != null && place.equals(lastItem.field) ? lastItem : new Step(item, place);
      lastItem = step;
      return step;
    }

    Step(Schema schema, @Nullable Field field) {
      this.schema = schema;
      this.type = schema.getType();
      this.field = field;
      timeUnit = field == null ? null : timeUnit(schema);
      localTime = timeUnit != null && isLocalTime(schema);
    }
  }

  private final AvroInput in = new AvroInput();
  private final IdentityHashMap<Schema, Step> skippingSteps = new IdentityHashMap<>();
  private final Step root;
  private long partsLeft;

  /** With a null root, the data is only checked. */
  public AvroReader(Schema schema, @Nullable Field root) {
    this.root = step(schema, root);
  }

  public void read(byte[] bytes, int offset) {
    in.reset(bytes, offset);
    partsLeft = FREE_PARTS + (long) PARTS_PER_BYTE * in.remaining();
    if (root.type == Schema.Type.RECORD) {
      readRecord(root, 1);
    } else {
      read(root, 0);
    }
    if (in.remaining() > 0) {
      throw in.corrupt(in.remaining() + " bytes are left over");
    }
  }

  private Step step(Schema schema, @Nullable Field field) {
    return field != null
        ? new Step(schema, field)
        : skippingSteps.computeIfAbsent(schema, s -> new Step(s, null));
  }

  private Step[] parts(Step step) {
    Step[] parts = step.parts;
    if (parts == null) {
      parts = compile(step.schema, step.field).toArray(Step[]::new);
      step.parts = parts;
    }
    return parts;
  }

  private Stream<Step> compile(Schema schema, @Nullable Field field) {
    return switch (schema.getType()) {
      case RECORD ->
          schema.getFields().stream()
              .map(
                  member ->
                      step(member.schema(), field == null ? null : field.child(member.name())));
      case UNION -> schema.getTypes().stream().map(branch -> step(branch, field));
      case ARRAY -> Stream.of(step(schema.getElementType(), null));
      default -> Stream.of(step(schema.getValueType(), null));
    };
  }

  /**
   * Reads one value. Only the common types are handled here, to keep the method small enough to be
   * inlined.
   */
  private void read(Step declared, int depth) {
    Step step = declared;
    if (step.type == Schema.Type.UNION) {
      Step[] branches = parts(step);
      step = branches[in.readIndex(branches.length)];
    }
    Field field = step.field;
    if (step.type == Schema.Type.STRING) {
      readString(field);
    } else if (step.type == Schema.Type.LONG || step.type == Schema.Type.INT) {
      long number = step.type == Schema.Type.LONG ? in.readLong() : in.readInt();
      if (field != null) {
        field.setNumber(number);
        if (step.timeUnit != null) {
          field.countsTimeIn(step.timeUnit, step.localTime);
        }
      }
    } else {
      readOther(step, depth);
    }
  }

  private void readString(@Nullable Field field) {
    long length = in.readLong();
    int start = in.take(length);
    if (field != null) {
      field.setName(in.bytes, start, (int) length);
    }
  }

  private void readOther(Step step, int depth) {
    Field field = step.field;
    switch (step.type) {
      case RECORD -> readRecord(step, depth + 1);
      case ARRAY, MAP -> readBlocks(step, depth + 1);
      case BYTES -> readBinary(step, in.readLong());
      case FIXED -> readBinary(step, step.schema.getFixedSize());
      case ENUM -> {
        List<String> symbols = step.schema.getEnumSymbols();
        int index = in.readIndex(symbols.size());
        if (field != null) {
          field.setName(symbols.get(index));
        }
      }
      case FLOAT -> {
        float number = Float.intBitsToFloat(in.readFixed32());
        if (field != null) {
          field.setFloat(number);
        }
      }
      case DOUBLE -> {
        double number = Double.longBitsToDouble(in.readFixed64());
        if (field != null) {
          field.setDouble(number);
        }
      }
      default -> {
        Content content =
            step.type == Schema.Type.NULL
                ? Content.NULL
                : in.readBoolean() ? Content.TRUE : Content.FALSE;
        if (field != null) {
          field.set(content);
        }
      }
    }
  }

  private void readRecord(Step step, int depth) {
    Step[] members = parts(step);
    countParts(members.length, depth);
    for (Step member : members) {
      // Most members of an edge are strings, and the extra call would cost as much as reading one.
      if (member.type == Schema.Type.STRING) {
        readString(member.field);
      } else {
        read(member, depth);
      }
    }
    if (step.field != null) {
      step.field.setContainer(Content.OBJECT, members.length);
    }
  }

  private void readBlocks(Step step, int depth) {
    Step item = parts(step)[0];
    Field field = step.field;
    boolean isMap = step.type == Schema.Type.MAP;
    int index = 0;
    countParts(0, depth);
    for (long header = in.readLong(); header != 0; header = in.readLong()) {
      // A negative count is followed by the block's size, which other readers skip by.
      long size = header < 0 ? in.readLong() : 0;
      int remainingBefore = in.remaining();
      long count = Math.abs(header);
      countParts(count, depth);
      for (long i = 0; i < count; i++) {
        Field place = isMap ? readMapKey(field) : field == null ? null : field.startItem(index);
        read(place == null ? item : step.itemAt(item.schema, place), depth);
        if (!isMap && field != null) {
          field.endItem();
        }
        index++;
      }
      if (header < 0 && size != remainingBefore - in.remaining()) {
        throw in.corrupt("a block is not of the size that it states");
      }
    }
    if (field != null) {
      field.setContainer(isMap ? Content.OBJECT : Content.ARRAY, index);
    }
  }

  private @Nullable Field readMapKey(@Nullable Field map) {
    long length = in.readLong();
    int start = in.take(length);
    return map == null ? null : map.child(in.bytes, start, start + (int) length);
  }

  private void readBinary(Step step, long length) {
    int start = in.take(length);
    if (step.field != null) {
      setBinary(step.field, step.schema, in.bytes, start, (int) length);
    }
  }

  /** Sets a field from Avro bytes or a fixed, as a decimal or a UUID if the schema says so. */
  public static void setBinary(Field field, Schema schema, byte[] bytes, int start, int length) {
    if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
      field.setDecimal(bytes, start, length, decimal.getScale());
    } else if (length == 2 * Long.BYTES && "uuid".equals(schema.getProp("logicalType"))) {
      PackedValues.takeAsUuid(field, bytes, start);
    } else {
      field.setBinary(bytes, start, length);
    }
  }

  /** Returns the unit of a date or timestamp type, or null for any other type. */
  public static @Nullable TimeUnit timeUnit(Schema schema) {
    return switch (String.valueOf(schema.getProp("logicalType"))) {
      case "date" -> TimeUnit.DAYS;
      case "timestamp-millis", "local-timestamp-millis" -> TimeUnit.MILLISECONDS;
      case "timestamp-micros", "local-timestamp-micros" -> TimeUnit.MICROSECONDS;
      case "timestamp-nanos", "local-timestamp-nanos" -> TimeUnit.NANOSECONDS;
      default -> ConnectField.timeUnit(String.valueOf(schema.getProp("connect.name")));
    };
  }

  /** Tells whether a type with a {@link #timeUnit} counts on a wall clock. */
  public static boolean isLocalTime(Schema schema) {
    String type = schema.getProp("logicalType");
    return type == null
        ? ConnectField.isLocal(String.valueOf(schema.getProp("connect.name")))
        : !type.startsWith("timestamp");
  }

  private void countParts(long parts, int depth) {
    Limits.checkDepth(depth);
    if (parts < 0 || parts > partsLeft) {
      throw in.corrupt("it claims far more items than it has bytes");
    }
    partsLeft -= parts;
  }
}
