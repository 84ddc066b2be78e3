package io.dicut.files.internal.parsers;

import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Utf8;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * Converts a Parquet value to the same text that it would have in Avro or JSON, so that it names
 * the same vertex.
 */
final class ParquetValues {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetValues() {}

  static void read(ColumnReader column, PrimitiveType type, Field field) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    boolean unsigned = logical instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> field.setName(Boolean.toString(column.getBoolean()));
      case FLOAT -> field.setFloat(column.getFloat());
      case DOUBLE -> field.setDouble(column.getDouble());
      case INT32 ->
          whole(
              unsigned ? Integer.toUnsignedLong(column.getInteger()) : column.getInteger(),
              unsigned,
              logical,
              field);
      case INT64 -> whole(column.getLong(), unsigned, logical, field);
      case INT96 -> {
        ByteBuffer time = column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = time.getLong();
        field.setName(
            Instant.EPOCH
                .plus(time.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
                .plusNanos(nanos)
                .toString());
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes(column.getBinary(), logical, field);
    }
  }

  private static void whole(
      long number, boolean unsigned, @Nullable LogicalTypeAnnotation logical, Field field) {
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      field.setDecimal(BigDecimal.valueOf(number, decimal.getScale()));
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      field.setName(LocalDate.ofEpochDay(number).toString());
    } else if (logical instanceof TimestampLogicalTypeAnnotation time) {
      String text =
          Instant.EPOCH.plus(number, ChronoUnit.valueOf(time.getUnit().name())).toString();
      field.setName(time.isAdjustedToUTC() ? text : text.replace("Z", ""));
    } else if (unsigned) {
      field.setUnsigned(number);
    } else {
      field.setNumber(number);
    }
  }

  private static void bytes(Binary value, @Nullable LogicalTypeAnnotation logical, Field field) {
    byte[] bytes = value.getBytesUnsafe();
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      field.setDecimal(bytes, 0, bytes.length, decimal.getScale());
    } else if (logical instanceof Float16LogicalTypeAnnotation) {
      field.setDouble(half((bytes[1] & 0xff) << 8 | (bytes[0] & 0xff)));
    } else if (logical instanceof UUIDLogicalTypeAnnotation) {
      PackedValues.takeAsUuid(field, bytes, 0);
    } else if (logical != null || isText(bytes)) {
      field.setName(bytes, 0, bytes.length);
    } else {
      field.setBinary(bytes, 0, bytes.length);
    }
  }

  /** Widens a float of 16 bits: a sign, five bits of exponent, and ten of fraction. */
  private static double half(int bits) {
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        exponent == 0x1f
            ? Double.NaN
            : Math.scalb(
                (double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(exponent, 1) - 25);
    return bits >> 15 == 0 ? size : -size;
  }

  /**
   * Tells whether bytes are printable UTF-8. Hive and Impala write strings without marking them as
   * such.
   */
  private static boolean isText(byte[] bytes) {
    for (byte next : bytes) {
      if (next >= 0 && next < ' ') {
        return false;
      }
    }
    return Utf8.isValid(bytes, 0, bytes.length);
  }
}
