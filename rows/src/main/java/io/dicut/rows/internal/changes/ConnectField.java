package io.dicut.rows.internal.changes;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.rows.internal.ends.FieldPath;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.PackedValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A field that has one of Kafka Connect's logical types. In JSON, Connect writes a decimal as
 * Base64 and a date as a count of days, so only the schema says what the value means.
 *
 * @param unit what the value counts since 1970, or null if it is a decimal with the given scale
 * @param local whether a time counts on a wall clock
 */
public record ConnectField(List<String> path, int scale, @Nullable TimeUnit unit, boolean local) {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final Map<String, TimeUnit> TIMES =
      Map.of(
          "org.apache.kafka.connect.data.Date",
          TimeUnit.DAYS,
          "org.apache.kafka.connect.data.Timestamp",
          TimeUnit.MILLISECONDS,
          "io.debezium.time.Date",
          TimeUnit.DAYS,
          "io.debezium.time.Timestamp",
          TimeUnit.MILLISECONDS,
          "io.debezium.time.MicroTimestamp",
          TimeUnit.MICROSECONDS,
          "io.debezium.time.NanoTimestamp",
          TimeUnit.NANOSECONDS);

  /** Returns the unit of the logical type with that name, or null if it is not a time. */
  public static @Nullable TimeUnit timeUnit(String type) {
    return TIMES.get(type);
  }

  /** Tells whether the time type of that name has no zone. Only Connect's own timestamp has one. */
  public static boolean isLocal(String type) {
    return TIMES.containsKey(type) && !type.endsWith(".data.Timestamp");
  }

  /** Lists the decimals and times in the schema that JsonConverter writes beside a payload. */
  static List<ConnectField> inConnectSchema(JsonNode schema, List<String> path) {
    List<ConnectField> found = listIfTyped(path, schema.path("name"), schema.path("parameters"));
    for (JsonNode member : schema.path("fields")) {
      found.addAll(inConnectSchema(member, FieldPath.append(path, member.path("field").asText())));
    }
    // Under --each, an item takes the place of its list.
    if (schema.has("items")) {
      found.addAll(inConnectSchema(schema.get("items"), path));
    }
    return found;
  }

  /** Lists the decimals and times in a JSON Schema that JsonSchemaConverter has registered. */
  public static List<ConnectField> inJsonSchema(JsonNode schema, List<String> path) {
    List<ConnectField> found =
        listIfTyped(path, schema.path("title"), schema.path("connect.parameters"));
    // An optional field is a choice between null and its type.
    for (String choice : List.of("oneOf", "anyOf", "allOf")) {
      schema.path(choice).forEach(branch -> found.addAll(inJsonSchema(branch, path)));
    }
    for (var property : schema.path("properties").properties()) {
      found.addAll(inJsonSchema(property.getValue(), FieldPath.append(path, property.getKey())));
    }
    return found;
  }

  private static List<ConnectField> listIfTyped(
      List<String> path, JsonNode type, JsonNode parameters) {
    List<ConnectField> found = new ArrayList<>();
    if (type.asText().equals(DECIMAL) || TIMES.containsKey(type.asText())) {
      found.add(
          new ConnectField(
              path,
              parameters.path("scale").asInt(),
              timeUnit(type.asText()),
              isLocal(type.asText())));
    }
    return found;
  }

  /** Converts this field in the row that has just been read into {@code root}. */
  public void convert(Field root) {
    Field field = root;
    for (int at = 0; at < path.size() && field != null; at++) {
      field = field.child(path.get(at));
    }
    if (field == null || field.content() != Content.NAME) {
      return;
    }
    if (unit != null) {
      field.countsTimeIn(unit, local);
    } else {
      PackedValues.takeAsDecimal(field, field, scale);
    }
  }
}
