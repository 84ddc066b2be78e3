package io.dicut.serdes.internal.wire;

import io.dicut.rows.internal.fields.BadRecordException;
import java.nio.ByteBuffer;
import java.util.UUID;

/** Names a schema in a registry, as Confluent's framings do. */
public sealed interface SchemaId {
  byte NUMBER_MAGIC = 0;
  byte GUID_MAGIC = 1;
  int NUMBER_PREFIX_BYTES = 5;
  int GUID_PREFIX_BYTES = 17;

  /** Where the registry serves the schema. */
  String path();

  /** The length of the prefix that the bytes start with. */
  static int prefixLength(byte[] bytes) {
    if (bytes.length == 0 || (bytes[0] != NUMBER_MAGIC && bytes[0] != GUID_MAGIC)) {
      throw new BadRecordException("the schema id header starts with neither 0x00 nor 0x01");
    }
    int length = bytes[0] == NUMBER_MAGIC ? NUMBER_PREFIX_BYTES : GUID_PREFIX_BYTES;
    if (bytes.length < length) {
      throw new BadRecordException(
          "the data starts with 0x0"
              + bytes[0]
              + " like Confluent's framing, but its "
              + bytes.length
              + " bytes are too few for the "
              + length
              + "-byte prefix");
    }
    return length;
  }

  /** Reads the id from a prefix or from a header's value. */
  static SchemaId of(byte[] bytes) {
    ByteBuffer id = ByteBuffer.wrap(bytes, 1, prefixLength(bytes) - 1);
    return bytes[0] == NUMBER_MAGIC
        ? new Numbered(id.getInt())
        : new Guid(new UUID(id.getLong(), id.getLong()));
  }

  /** An id that is local to one registry. */
  record Numbered(int number) implements SchemaId {
    @Override
    public String path() {
      return "/schemas/ids/" + number;
    }

    public byte[] prefix() {
      return ByteBuffer.allocate(NUMBER_PREFIX_BYTES).put(NUMBER_MAGIC).putInt(number).array();
    }

    @Override
    public String toString() {
      return "schema id " + number;
    }
  }

  /** An id that is derived from the schema. */
  record Guid(UUID guid) implements SchemaId {
    @Override
    public String path() {
      return "/schemas/guids/" + guid;
    }

    @Override
    public String toString() {
      return "schema GUID " + guid;
    }
  }
}
