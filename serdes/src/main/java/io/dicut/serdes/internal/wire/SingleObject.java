package io.dicut.serdes.internal.wire;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.ByteWords;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** Avro's single-object encoding: two marker bytes, the schema's fingerprint, the body. */
public final class SingleObject {
  public static final int PREFIX_BYTES = 10;

  private static final byte MARKER = (byte) 0xC3;
  private static final byte VERSION = 1;

  private SingleObject() {}

  public static boolean isMarked(byte[] bytes) {
    return bytes.length >= 2 && bytes[0] == MARKER && bytes[1] == VERSION;
  }

  public static byte[] prefix(Schema schema) {
    return ByteBuffer.allocate(PREFIX_BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MARKER)
        .put(VERSION)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }

  public static long fingerprint(byte[] bytes) {
    if (bytes.length < PREFIX_BYTES || !isMarked(bytes)) {
      throw new BadRecordException(
          "the data does not start with the "
              + PREFIX_BYTES
              + " bytes of Avro's single-object prefix");
    }
    return ByteWords.getLong(bytes, 2);
  }
}
