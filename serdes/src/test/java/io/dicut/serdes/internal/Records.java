package io.dicut.serdes.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.edges.FramedReader;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.SingleObject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Builds records and decoders, and renders what a decoder makes of a record. */
public final class Records {
  public static final Headers NO_HEADERS = new RecordHeaders();

  private Records() {}

  public static EdgeDecoder decoder(Format format) {
    return new EdgeDecoder(
        "edges",
        new Decoding(format, RowRules.detected(RowOrigin.TOPIC), null, null, Map.of()),
        null);
  }

  public static EdgeDecoder decoder(String sourceField, String targetField) {
    return new EdgeDecoder(
        "edges",
        new Decoding(
            Format.AUTO,
            RowRules.detected(RowOrigin.TOPIC).withEnds(sourceField, targetField),
            null,
            null,
            Map.of()),
        null);
  }

  public static EdgeDecoder decoder(SchemaRegistry registry) {
    return new EdgeDecoder(
        "edges",
        new Decoding(Format.AUTO, RowRules.detected(RowOrigin.TOPIC), null, null, Map.of()),
        registry);
  }

  public static EdgeDecoder decoder(Schema writer, String sourceField, String targetField) {
    Map<String, Object> properties = Map.of(FramedReader.WRITER_SCHEMAS, writer.toString());
    return new EdgeDecoder(
        "edges",
        new Decoding(
            Format.AUTO,
            RowRules.detected(RowOrigin.TOPIC).withEnds(sourceField, targetField),
            null,
            null,
            properties),
        null);
  }

  /** Returns the weight in a value's field {@code w}. */
  public static double weight(
      byte[] value, Map<String, Object> properties, SchemaRegistry registry) {
    RowRules rules = RowRules.of(RowOrigin.TOPIC, Map.of(RowRules.WEIGHT, "w"));
    return new EdgeDecoder(
            "edges", new Decoding(Format.AUTO, rules, null, null, properties), registry)
        .decode(null, value, NO_HEADERS)
        .weight();
  }

  /** UTF-8, with double quotes for single ones so that JSON stays readable. */
  public static byte[] bytes(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }

  public static Schema schema(String json) {
    return new Schema.Parser().parse(json.replace('\'', '"'));
  }

  public static Schema pairOf(String sourceType, String targetType) {
    return schema(
        "{'type':'record','name':'Pair','fields':[{'name':'src','type':"
            + sourceType
            + "},{'name':'dst','type':"
            + targetType
            + "}]}");
  }

  public static GenericRecord row(Schema schema, Object... values) {
    GenericRecord row = new GenericData.Record(schema);
    for (int i = 0; i < values.length; i++) {
      row.put(i, values[i]);
    }
    return row;
  }

  public static byte[] body(Schema schema, Object datum) {
    return body(schema, datum, false);
  }

  public static byte[] body(Schema schema, Object datum, boolean sizedBlocks) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Encoder encoder =
        sizedBlocks
            ? new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(out, null)
            : EncoderFactory.get().directBinaryEncoder(out, null);
    try {
      new GenericDatumWriter<>(schema).write(datum, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  public static byte[] singleObject(GenericRecord row) {
    return join(SingleObject.prefix(row.getSchema()), body(row.getSchema(), row));
  }

  public static byte[] idPrefix(int id) {
    return ByteBuffer.allocate(5).put((byte) 0).putInt(id).array();
  }

  public static byte[] framed(int id, GenericRecord row) {
    return join(idPrefix(id), body(row.getSchema(), row));
  }

  /** Overwrites, drops or inserts a few bytes, or cuts the end off. */
  public static byte[] damaged(byte[] original, Random random) {
    byte[] bytes = original.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
      int at = random.nextInt(bytes.length);
      byte[] head = Arrays.copyOf(bytes, at);
      switch (random.nextInt(6)) {
        case 0 -> bytes = head;
        case 1 -> bytes = join(head, Arrays.copyOfRange(bytes, at + 1, bytes.length));
        case 2 ->
            bytes = join(Arrays.copyOf(bytes, at + 1), Arrays.copyOfRange(bytes, at, bytes.length));
        case 3 -> bytes[at] = bytes[random.nextInt(bytes.length)];
        default -> bytes[at] = (byte) random.nextInt(256);
      }
    }
    return bytes;
  }

  public static String outcome(EdgeDecoder decoder, String value) {
    return outcome(decoder, null, bytes(value), NO_HEADERS);
  }

  public static String outcome(EdgeDecoder decoder, byte[] value) {
    return outcome(decoder, null, value, NO_HEADERS);
  }

  public static String outcome(EdgeDecoder decoder, String key, String value) {
    return outcome(decoder, bytes(key), bytes(value), NO_HEADERS);
  }

  /** One of: a>b, a>b was c>d, delete, delete a>b, nothing, or "bad: " and the cause. */
  public static String outcome(EdgeDecoder decoder, byte[] key, byte[] value, Headers headers) {
    try {
      Change change = decoder.decode(key, value, headers);
      return switch (change.kind()) {
        case EDGE ->
            ends(change)
                + (change.previous() != null
                    ? " was "
                        + change.previous().source().text()
                        + ">"
                        + change.previous().target().text()
                    : "");
        case DELETE_EDGE -> "delete " + ends(change);
        case DELETE -> "delete";
        case NOTHING, FILTERED, OUTSIDE -> "nothing";
      };
    } catch (BadRecordException e) {
      assertThat(e.getMessage()).doesNotContainPattern("\\p{Cntrl}").hasSizeLessThan(1200);
      return "bad: " + e.getMessage();
    }
  }

  private static String ends(Change change) {
    return change.source().text() + ">" + change.target().text();
  }
}
