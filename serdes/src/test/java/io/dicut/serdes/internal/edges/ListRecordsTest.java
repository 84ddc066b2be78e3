package io.dicut.serdes.internal.edges;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.serdes.internal.registry.MockRegistry;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** Lists in the formats whose readers are not JSON's. */
class ListRecordsTest {
  private static final RowRules RULES =
      RowRules.of(RowOrigin.TOPIC, Map.of(RowRules.EACH, "legs", RowRules.WEIGHT, "legs.cents"));

  private static List<String> rows(
      byte[] value, Map<String, Object> properties, SchemaRegistry registry) {
    try (RecordInspector inspector =
        new RecordInspector(
            "edges", new Decoding(Format.AUTO, RULES, null, null, properties), registry)) {
      return inspector.inspect(null, value, new RecordHeaders(), 0, 10).stream()
          .map(row -> row.edge() + " " + row.fields().get("legs.cents"))
          .toList();
    }
  }

  @Test
  void anAvroArrayGivesARowForEachItem() throws IOException {
    String text =
        """
        {"type":"record","name":"Payout","fields":[
          {"name":"legs","type":{"type":"array","items":{"type":"record","name":"Leg","fields":[
            {"name":"payee","type":"bytes"},{"name":"cents","type":"long"}]}}},
          {"name":"payer","type":"long"}]}""";
    Schema schema = new Schema.Parser().parse(text);
    GenericRecord payout =
        new GenericDatumReader<GenericRecord>(schema)
            .read(
                null,
                DecoderFactory.get()
                    .jsonDecoder(
                        schema,
                        "{\"legs\":[{\"payee\":\"a\",\"cents\":5},{\"payee\":\"b\",\"cents\":6}],\"payer\":7}"));
    ByteBuffer value =
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema).encode(payout);
    assertThat(rows(value.array(), Map.of("avro.writer.schemas", text), null))
        .containsExactly("[7, 61] 5", "[7, 62] 6");
  }

  @Test
  void aRepeatedProtobufFieldMayHaveOthersBetweenItsItems() {
    // The second leg leaves out its cents, which are then 0, and not those of the first.
    byte[] value =
        HexFormat.of().parseHex("000000000100" + "12050a01611005" + "0807" + "12030a0162");
    try (MockRegistry registry = new MockRegistry()) {
      String schema =
          "syntax = \"proto3\"; message P { int32 payer = 1; repeated L legs = 2; } message L { string payee = 1; int32 cents = 2; }";
      registry.on("GET /schemas/ids/1", MockRegistry.schema(schema, ",'schemaType':'PROTOBUF'"));
      assertThat(rows(value, Map.of(), registry.client())).containsExactly("[7, a] 5", "[7, b] 0");
    }
  }
}
