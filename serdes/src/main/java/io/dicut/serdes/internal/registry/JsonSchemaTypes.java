package io.dicut.serdes.internal.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.rows.internal.changes.ConnectField;
import io.dicut.rows.internal.fields.Field;
import java.util.List;

/** The decimals and times that a registered JSON Schema declares. */
public record JsonSchemaTypes(List<ConnectField> fields) {
  /** Reads the last of the texts. Connect's converter never refers from one schema to another. */
  public static JsonSchemaTypes parse(List<String> texts) {
    try {
      return new JsonSchemaTypes(
          ConnectField.inJsonSchema(
              new ObjectMapper().readTree(texts.get(texts.size() - 1)), List.of()));
    } catch (JsonProcessingException e) {
      // JSON records name their own fields, so they can be read without the schema.
      return new JsonSchemaTypes(List.of());
    }
  }

  /** Converts those fields in the row that has just been read into {@code root}. */
  public void apply(Field root) {
    for (ConnectField field : fields) {
      field.convert(root);
    }
  }
}
