package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.Edge;
import io.dicut.avro.LeadingVertex;
import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.avro.AvroCodec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records as other programs write them. */
class RecordShapesTest {
  @ParameterizedTest
  @CsvSource({
    "k=a>b k=, key, 0,",
    "k=a>b k=c>d, key, 1, c",
    "k=a>b k=c>c, key, 0,",
    "k=, key, 0,",
    "k1=a>b k2=a>b, key, 2, a",
    "k1=a>b k2=a>b, pair, 1, a",
    "k=a>b k=a>b, record, 2, a",
    "=a>b =a>b =a>c, key, 3, a"
  })
  void identitySaysWhichRecordsAreLiveEdges(
      String records, String identity, int edges, String source) {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of(
                "dicut.identity",
                identity,
                "dicut.on.error",
                "skip",
                "dicut.dead.letter.topic",
                "dead"));
    for (String record : records.split(" ")) {
      String[] parts = record.split("[=>]", -1);
      kit.record(
          parts[0].isEmpty() ? null : bytes(parts[0]),
          parts.length < 3 ? null : AvroCodec.of(Edge.class).encode(new Edge(parts[1], parts[2])));
    }
    RunResult result = kit.run();
    assertThat(result.getEdges()).isEqualTo(edges);
    assertThat(result.getLeadingSources().stream().map(LeadingVertex::getName).findFirst())
        .isEqualTo(Optional.ofNullable(source));
    assertThat(result.getWarnings()).hasSize(edges == 0 ? 1 : 0);
    assertThat(kit.deadLetters()).isEmpty();
  }

  @Test
  void formatsMixAndANumberNamesTheSameVertexAsItsText() {
    RunResult result =
        DicutTestKit.create(Map.of(), 2)
            .upsert("k1", "7", "8")
            .record(bytes("k2"), bytes("{'src': 8, 'dst': 9}"))
            .record(bytes("k3"), bytes("9,7"))
            .run();
    assertThat(result.getEdges()).isEqualTo(3);
    assertThat(result.getEstimate()).isEqualTo(1.0 / 3);
  }

  @Test
  void avroEndsOfAnyTypeNameTheSameVerticesAndANullEndIsBad() throws IOException {
    Schema numbers =
        SchemaBuilder.record("Numbers").fields().requiredInt("src").requiredLong("dst").endRecord();
    Schema nullable =
        SchemaBuilder.record("Nullable")
            .fields()
            .optionalString("from")
            .optionalLong("to")
            .endRecord();
    RunResult result =
        DicutTestKit.create(
                Map.of(
                    "dicut.on.error",
                    "skip",
                    "avro.writer.schemas",
                    List.of(numbers, nullable).toString()))
            .record(bytes("k1"), singleObject(numbers, 7, 8L))
            .record(bytes("k2"), singleObject(nullable, "8", 7L))
            .record(bytes("k3"), singleObject(nullable, "8", null))
            .run();
    assertThat(result.getEdges()).isEqualTo(2);
    assertThat(result.getEstimate()).isEqualTo(0.5);
    assertThat(result.getRejects()).isEqualTo(1);
  }

  @Test
  void aNamedSerdeReadsTheValues() {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of(
                "dicut.value.serde",
                Serdes.StringSerde.class.getName(),
                "value.deserializer.encoding",
                "UTF-16"));
    kit.record(bytes("k"), "a,b".getBytes(StandardCharsets.UTF_16));
    assertThat(kit.run().getLeadingSinks()).extracting(LeadingVertex::getName).containsExactly("b");
  }

  @Test
  void aDebeziumDeleteThatHoldsOnlyTheIdRemovesItsRow() {
    byte[] key = bytes("{'id':1}");
    DicutTestKit kit = DicutTestKit.create(Map.of());
    kit.record(key, bytes("{'op':'c','before':null,'after':{'id':1,'source':'a','target':'b'}}"));
    assertThat(kit.run().getEdges()).isEqualTo(1);
    kit.record(key, bytes("{'op':'d','before':{'id':1},'after':null}")).record(key, null);
    assertThat(kit.run().getEdges()).isZero();
  }

  @Test
  void keysThatAreVerticesDrawAWarning() {
    DicutTestKit kit = DicutTestKit.create(Map.of());
    kit.upsert("a", "a", "b").upsert("a", "a", "c").upsert("b", "b", "c");
    assertThat(kit.run().getWarnings().toString()).contains("keys look like vertices");
  }

  @Test
  void aValueCutShortInItsFramingIsNamed() {
    RunResult result = DicutTestKit.create(Map.of()).record(bytes("k"), new byte[] {0, 0, 1}).run();
    assertThat(result.getError()).contains("partition 0, offset 0", "Confluent");
    assertThat(result.getBadInput()).isTrue();
  }

  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  private static byte[] singleObject(Schema schema, Object source, Object target)
      throws IOException {
    GenericRecord record = new GenericData.Record(schema);
    record.put(0, source);
    record.put(1, target);
    return new BinaryMessageEncoder<GenericRecord>(GenericData.get(), schema)
        .encode(record)
        .array();
  }
}
