package io.dicut.serdes.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/**
 * The reverse of {@link PlainJson}: turns its JSON into Avro's binary encoding. Unknown fields are
 * ignored and missing ones take their defaults, as they would between versions of a schema.
 */
public final class JsonToAvro {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final Set<String> NON_FINITE = Set.of("NaN", "Infinity", "-Infinity");

  private JsonToAvro() {}

  public static byte[] convert(byte[] json, Schema schema) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int start = Utf8.skipByteOrderMark(json, 0);
    try {
      write(
          MAPPER.readTree(json, start, json.length - start),
          schema,
          schema.getName(),
          EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException fault ? fault.getOriginalMessage() : e.getMessage();
      // Jackson goes on to cite its own settings and a redacted source.
      throw new BadRecordException(
          "malformed JSON: " + Text.excerpt(String.valueOf(cause).split("[(:]", 2)[0].strip()));
    } catch (DateTimeException | ArithmeticException e) {
      throw new BadRecordException("a time in the JSON is not an ISO-8601 instant within range");
    }
    return bytes.toByteArray();
  }

  private static boolean fits(JsonNode node, Schema schema) {
    return switch (schema.getType()) {
      case NULL -> node.isNull();
      case BOOLEAN -> node.isBoolean();
      case INT -> node.isIntegralNumber() && node.canConvertToInt();
      case LONG ->
          (node.isIntegralNumber() && node.canConvertToLong())
              || (node.isTextual()
                  && schema.getLogicalType() instanceof LogicalTypes.TimestampMillis);
      case DOUBLE -> node.isNumber() || NON_FINITE.contains(node.asText());
      case STRING -> node.isTextual() || node.isIntegralNumber();
      case ENUM -> schema.hasEnumSymbol(node.asText());
      case ARRAY -> node.isArray();
      case MAP, RECORD -> node.isObject();
      case UNION -> schema.getTypes().stream().anyMatch(branch -> fits(node, branch));
      // Edges and results have no such fields.
      case FLOAT, BYTES, FIXED -> false;
    };
  }

  private static void write(JsonNode node, Schema schema, String name, Encoder out)
      throws IOException {
    if (!fits(node, schema)) {
      throw new BadRecordException(
          "the JSON field '"
              + name
              + "' is "
              + (node.isMissingNode() ? "missing" : "not of the type " + schema.getName()));
    }
    switch (schema.getType()) {
      case BOOLEAN -> out.writeBoolean(node.booleanValue());
      case INT -> out.writeInt(node.intValue());
      case LONG ->
          out.writeLong(
              node.isTextual() ? Instant.parse(node.textValue()).toEpochMilli() : node.longValue());
      case DOUBLE ->
          out.writeDouble(
              node.isNumber() ? node.doubleValue() : Double.parseDouble(node.textValue()));
      case STRING -> out.writeString(node.asText());
      case ENUM -> out.writeEnum(schema.getEnumOrdinal(node.asText()));
      case ARRAY -> writeArray(node, schema.getElementType(), name, out);
      case MAP -> writeMap(node, schema.getValueType(), name, out);
      case RECORD -> writeRecord(node, schema, out);
      case UNION -> {
        int branch = 0;
        while (!fits(node, schema.getTypes().get(branch))) {
          branch++;
        }
        out.writeIndex(branch);
        write(node, schema.getTypes().get(branch), name, out);
      }
      default -> out.writeNull();
    }
  }

  private static void writeArray(JsonNode node, Schema items, String name, Encoder out)
      throws IOException {
    out.writeArrayStart();
    out.setItemCount(node.size());
    for (JsonNode item : node) {
      out.startItem();
      write(item, items, name, out);
    }
    out.writeArrayEnd();
  }

  private static void writeMap(JsonNode node, Schema values, String name, Encoder out)
      throws IOException {
    out.writeMapStart();
    out.setItemCount(node.size());
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      out.startItem();
      out.writeString(entry.getKey());
      write(entry.getValue(), values, name, out);
    }
    out.writeMapEnd();
  }

  private static void writeRecord(JsonNode node, Schema schema, Encoder out) throws IOException {
    for (Schema.Field field : schema.getFields()) {
      if (!node.has(field.name()) && field.hasDefaultValue()) {
        new GenericDatumWriter<>(field.schema())
            .write(GenericData.get().getDefaultValue(field), out);
      } else {
        write(node.path(field.name()), field.schema(), field.name(), out);
      }
    }
  }
}
