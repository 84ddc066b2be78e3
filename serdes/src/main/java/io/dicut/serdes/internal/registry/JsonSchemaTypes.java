package io.dicut.serdes.internal.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.rows.internal.changes.ConnectTypes;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.PackedValues;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The fields to which a JSON Schema gives a type of Kafka Connect's. Its converter writes a decimal
 * in Base64 and a date as a count of days, and only the schema says so. Thread-safe.
 */
public final class JsonSchemaTypes {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final List<String> BRANCHES = List.of("oneOf", "anyOf", "allOf");

  /** A count of time if it has a unit, and else a decimal. */
  private record Typed(List<String> path, int scale, @Nullable TimeUnit unit) {}

  private final List<Typed> typed = new ArrayList<>();

  private JsonSchemaTypes() {}

  /** Reads the last of the texts. The converter never refers from one schema to another. */
  public static JsonSchemaTypes parse(List<String> texts) {
    JsonSchemaTypes types = new JsonSchemaTypes();
    try {
      types.collect(new ObjectMapper().readTree(texts.get(texts.size() - 1)), List.of());
    } catch (JsonProcessingException e) {
      // The records name their own fields, so they can be read all the same.
    }
    return types;
  }

  private void collect(JsonNode schema, List<String> path) {
    String title = schema.path("title").asText();
    TimeUnit unit = ConnectTypes.timeUnit(title);
    if (unit != null || title.equals(DECIMAL)) {
      typed.add(new Typed(path, schema.path("connect.parameters").path("scale").asInt(), unit));
    }
    // An optional field is one of null and its type.
    BRANCHES.forEach(branches -> schema.path(branches).forEach(branch -> collect(branch, path)));
    for (var property : schema.path("properties").properties()) {
      List<String> inside = new ArrayList<>(path);
      inside.add(property.getKey());
      collect(property.getValue(), inside);
    }
  }

  /** Gives those fields their meaning, once {@code root} has been filled from {@code json}. */
  public void apply(byte[] json, Field root) {
    for (Typed type : typed) {
      Field field = find(root, type.path);
      if (field != null && type.unit != null) {
        field.countsTimeIn(type.unit);
      } else if (field != null && wasQuoted(field, json)) {
        PackedValues.takeAsDecimal(field, field, type.scale);
      }
    }
  }

  private static @Nullable Field find(Field root, List<String> path) {
    Field field = root;
    for (int at = 0; at < path.size() && field != null; at++) {
      field = field.child(path.get(at));
    }
    return field != null && field.content() == Content.NAME ? field : null;
  }

  /** Under {@code decimal.format=NUMERIC} there are no quotes, and 1234 is no Base64. */
  private static boolean wasQuoted(Field field, byte[] json) {
    return !field.isNumber() && (field.bytes() != json || json[field.offset() - 1] == '"');
  }
}
