package io.dicut.serdes.internal.wire;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The two parts of a record that hold data. */
public enum RecordPart {
  KEY("key", "__key_schema_id"),
  VALUE("value", "__value_schema_id");

  public final String label;
  private final String schemaHeader;

  RecordPart(String label, String schemaHeader) {
    this.label = label;
    this.schemaHeader = schemaHeader;
  }

  /** The schema id that Confluent's serializers can put in a header, in place of a prefix. */
  public byte @Nullable [] schemaId(Headers headers) {
    Header header = headers.lastHeader(schemaHeader);
    return header == null ? null : header.value();
  }

  public void removeSchemaId(Headers headers) {
    if (schemaId(headers) != null) {
      headers.remove(schemaHeader);
    }
  }
}
