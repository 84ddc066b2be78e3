package io.dicut.serdes.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.dicut.serdes.internal.objects.ObjectReader;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes Avro records as the JSON that a person would expect: no union wrappers, enums as their
 * symbol, instants as ISO-8601 text, bytes as Base64, and maps with sorted keys.
 */
public final class PlainJson {
  // Streaming only: an ObjectMapper would add a tenth of a second to a command's start.
  private static final JsonFactory FACTORY = new JsonFactory();

  private PlainJson() {}

  /** The record on one line. */
  public static String write(SpecificRecord value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value instanceof IndexedRecord avro) {
      out.writeStartObject();
      for (Schema.Field field : avro.getSchema().getFields()) {
        out.writeFieldName(field.name());
        write(avro.get(field.pos()), out);
      }
      out.writeEndObject();
    } else if (value instanceof Map<?, ?> map) {
      Map<String, Object> sorted = new TreeMap<>();
      map.forEach((key, member) -> sorted.put(key.toString(), member));
      out.writeStartObject();
      for (Map.Entry<String, Object> entry : sorted.entrySet()) {
        out.writeFieldName(entry.getKey());
        write(entry.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof ByteBuffer buffer) {
      out.writeBinary(ObjectReader.binary(buffer));
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      out.writeObject(value);
    } else {
      out.writeString(value.toString());
    }
  }
}
