package io.dicut.rows.internal.changes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.rows.internal.fields.Field;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Converts the decimals and times in records of the form {@code {"schema": ..., "payload": ...}},
 * as Connect's JsonConverter writes them. One instance serves one thread.
 */
public final class ConnectTypes {

  /** Loaded only for a topic that has such records. */
  private static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  // Connect writes the schema first, and it seldom changes. So it is parsed again only when a
  // record starts with different bytes than the last one did.
  private byte[] lastStart = {};
  private List<ConnectField> typedFields = List.of();

  /** Converts the fields below the payload of a wrapped record, if its bytes are JSON. */
  public void convert(byte[] record, int from, int to, Field payload) {
    if (lastStart.length == 0
        || to - from < lastStart.length
        || !Arrays.equals(record, from, from + lastStart.length, lastStart, 0, lastStart.length)) {
      readSchema(Arrays.copyOfRange(record, from, to));
    }
    for (int at = 0; at < typedFields.size(); at++) {
      typedFields.get(at).convert(payload);
    }
  }

  private void readSchema(byte[] record) {
    typedFields = List.of();
    lastStart = new byte[0];
    int opening = new String(record, 0, Math.min(record.length, 32), ISO_8859_1).indexOf('{');
    try (JsonParser parser =
        Json.MAPPER.createParser(
            record, Math.max(0, opening), record.length - Math.max(0, opening))) {
      parser.nextToken();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        if (name.equals("schema")) {
          JsonNode schema = parser.readValueAsTree();
          typedFields =
              schema == null ? List.of() : ConnectField.inConnectSchema(schema, List.of());
          lastStart =
              Arrays.copyOf(
                  record,
                  (int)
                      Math.min(record.length, opening + parser.currentLocation().getByteOffset()));
          break;
        }
        if (name.equals("data")) {
          // In a CloudEvent, the schema and the payload are one level down, inside "data".
          continue;
        }
        parser.skipChildren();
      }
    } catch (IOException notJson) {
      // Avro and Protobuf declare decimals in their own schemas.
    }
  }
}
