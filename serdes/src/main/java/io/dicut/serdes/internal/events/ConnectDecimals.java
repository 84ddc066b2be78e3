package io.dicut.serdes.internal.events;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Unpacker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Connect's JSON holds a decimal as Base64, and only the schema beside the payload says so. This
 * turns such fields into numbers. One instance serves one thread.
 */
public final class ConnectDecimals {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";

  /** Loaded only for a topic that has such records. */
  private static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  private record Place(List<String> path, int scale) {}

  // The records of a topic repeat a few schemas, which Connect writes first.
  private byte[] lastStart = {};
  private List<Place> places = List.of();

  /** Converts the decimals below the payload of a wrapped record, if its bytes are JSON. */
  public void convert(byte[] record, Field payload) {
    if (lastStart.length == 0
        || record.length < lastStart.length
        || !Arrays.equals(record, 0, lastStart.length, lastStart, 0, lastStart.length)) {
      learn(record);
    }
    for (int at = 0; at < places.size(); at++) {
      Field field = payload;
      for (String step : places.get(at).path) {
        field = field == null ? null : field.child(step);
      }
      if (field != null && field.content() == Content.NAME && !isJsonNumber(field, record)) {
        Unpacker.takeAsDecimal(field, field, places.get(at).scale);
      }
    }
  }

  /** Under {@code decimal.format=NUMERIC} there are no quotes, and 1234 is no Base64. */
  private static boolean isJsonNumber(Field field, byte[] record) {
    return field.bytes() == record && record[field.offset() - 1] != '"';
  }

  private void learn(byte[] record) {
    List<Place> found = new ArrayList<>();
    lastStart = new byte[0];
    int opening = new String(record, 0, Math.min(record.length, 32), ISO_8859_1).indexOf('{');
    try (JsonParser parser =
        Json.MAPPER.createParser(
            record, Math.max(0, opening), record.length - Math.max(0, opening))) {
      parser.nextToken();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        if (name.equals("schema")) {
          collect(parser.readValueAsTree(), List.of(), found);
          lastStart =
              Arrays.copyOf(
                  record,
                  (int)
                      Math.min(record.length, opening + parser.currentLocation().getByteOffset()));
          break;
        }
        if (name.equals("data")) {
          // A CloudEvent, whose attributes differ each time, holds the wrapper one level down.
          continue;
        }
        parser.skipChildren();
      }
    } catch (IOException notJson) {
      // Other formats have decimals of their own.
    }
    places = found;
  }

  private static void collect(@Nullable JsonNode schema, List<String> path, List<Place> found) {
    if (schema == null) {
      return;
    }
    if (schema.path("name").asText().equals(DECIMAL)) {
      found.add(new Place(path, schema.path("parameters").path("scale").asInt()));
    }
    for (JsonNode member : schema.path("fields")) {
      collect(
          member,
          Stream.concat(path.stream(), Stream.of(member.path("field").asText())).toList(),
          found);
    }
  }
}
