package io.dicut.rows.internal.changes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.PackedValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Connect's JSON holds a decimal as Base64 and a date as a count of days, and only the schema
 * beside the payload says so. This gives such fields their meaning. One instance serves one thread.
 */
public final class ConnectTypes {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final Map<String, TimeUnit> TIMES =
      Map.of(
          "org.apache.kafka.connect.data.Date", TimeUnit.DAYS,
          "org.apache.kafka.connect.data.Timestamp", TimeUnit.MILLISECONDS,
          "io.debezium.time.Date", TimeUnit.DAYS,
          "io.debezium.time.Timestamp", TimeUnit.MILLISECONDS,
          "io.debezium.time.MicroTimestamp", TimeUnit.MICROSECONDS,
          "io.debezium.time.NanoTimestamp", TimeUnit.NANOSECONDS);

  /** Loaded only for a topic that has such records. */
  private static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  /** A count of time if it has a unit, and else a decimal. */
  private record Place(List<String> path, int scale, @Nullable TimeUnit unit) {}

  // The records of a topic repeat a few schemas, which Connect writes first.
  private byte[] lastStart = {};
  private List<Place> places = List.of();

  /** Returns what the Connect schema of that name counts since 1970, or null if it is no time. */
  public static @Nullable TimeUnit timeUnit(String schemaName) {
    return TIMES.get(schemaName);
  }

  /** Converts the fields below the payload of a wrapped record, if its bytes are JSON. */
  public void convert(byte[] record, int from, int to, Field payload) {
    if (lastStart.length == 0
        || to - from < lastStart.length
        || !Arrays.equals(record, from, from + lastStart.length, lastStart, 0, lastStart.length)) {
      learn(Arrays.copyOfRange(record, from, to));
    }
    for (int at = 0; at < places.size(); at++) {
      Place place = places.get(at);
      Field field = payload;
      for (String step : place.path) {
        field = field == null ? null : field.child(step);
      }
      if (field == null || field.content() != Content.NAME) {
        continue;
      }
      if (place.unit != null) {
        field.countsTimeIn(place.unit);
      } else if (!isJsonNumber(field, record)) {
        PackedValues.takeAsDecimal(field, field, place.scale);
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
    String name = schema.path("name").asText();
    if (name.equals(DECIMAL) || TIMES.containsKey(name)) {
      found.add(new Place(path, schema.path("parameters").path("scale").asInt(), timeUnit(name)));
    }
    for (JsonNode member : schema.path("fields")) {
      collect(
          member,
          Stream.concat(path.stream(), Stream.of(member.path("field").asText())).toList(),
          found);
    }
  }
}
