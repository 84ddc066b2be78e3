package io.dicut.app.cluster;

import static io.dicut.app.support.TestApp.avro;
import static io.dicut.app.support.TestApp.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.TestApp;
import io.dicut.avro.RunResult;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records as other programs write them, on a real broker. */
class RecordShapesTest {
  @AutoClose final TestApp app = new TestApp();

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
    app.createTopic(1, Map.of());
    for (String record : records.split(" ")) {
      String[] parts = record.split("[=>]", -1);
      app.write(
          parts[0].isEmpty() ? null : parts[0], parts.length < 3 ? null : avro(parts[1], parts[2]));
    }

    JsonNode result =
        app.run("--identity", identity, "--on-error=skip", "--dead-letter-topic", dead()).json();

    assertThat(result.get("edges").asInt()).isEqualTo(edges);
    assertThat(result.at("/leadingSources/0/name").textValue()).isEqualTo(source);
    assertThat(result.get("warnings")).hasSize(edges == 0 ? 1 : 0);
    assertThat(app.read(dead())).isEmpty();
  }

  @Test
  void formatsMixAndANumberNamesTheSameVertexAsItsText() {
    app.createCompactedTopic(2)
        .edge("k1", "7", "8")
        .write("k2", bytes("{\"src\": 8, \"dst\": 9}"))
        .write("k3", bytes("9,7"));

    JsonNode result = app.run().json();

    assertThat(result.get("edges").asInt()).isEqualTo(3);
    assertThat(result.get("estimate").asDouble()).isEqualTo(1.0 / 3);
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
    app.createCompactedTopic(1)
        .write("k1", singleObject(numbers, 7, 8L))
        .write("k2", singleObject(nullable, "8", 7L))
        .write("k3", singleObject(nullable, "8", null));

    JsonNode result =
        app.run(
                "--on-error=skip",
                "--command-property=avro.writer.schemas=" + List.of(numbers, nullable))
            .json();

    assertThat(result.get("edges").asInt()).isEqualTo(2);
    assertThat(result.get("estimate").asDouble()).isEqualTo(0.5);
    assertThat(result.get("rejects").asInt()).isEqualTo(1);
  }

  @Test
  void aRecordNeedsNoTimestamp() {
    // The constructor refuses -1, which other clients write.
    app.createTopic(1, Map.of())
        .write(
            new ProducerRecord<>(app.topic, bytes("k"), avro("a", "b")) {
              @Override
              public Long timestamp() {
                return -1L;
              }
            });

    assertThat(app.read(app.topic).get(0).timestamp()).isEqualTo(-1);
    assertThat(app.run().json().get("edges").asInt()).isEqualTo(1);
  }

  @Test
  void aNamedSerdeReadsTheValues() {
    app.createTopic(1, Map.of()).write("k", "a,b".getBytes(StandardCharsets.UTF_16));

    JsonNode result =
        app.run(
                "--value-serde",
                Serdes.StringSerde.class.getName(),
                "--command-property=value.deserializer.encoding=UTF-16")
            .json();

    assertThat(result.at("/leadingSinks/0/name").asText()).isEqualTo("b");
  }

  @Test
  void aDebeziumDeleteThatHoldsOnlyTheIdRemovesItsRow() {
    String key = "{\"id\":1}";
    app.createCompactedTopic(1)
        .write(
            key,
            bytes(
                "{\"op\":\"c\",\"before\":null,\"after\":{\"id\":1,\"source\":\"a\",\"target\":\"b\"}}"));
    assertThat(app.run().json().get("edges").asInt()).isEqualTo(1);

    app.write(key, bytes("{\"op\":\"d\",\"before\":{\"id\":1},\"after\":null}")).write(key, null);

    assertThat(app.run().json().get("edges").asInt()).isZero();
  }

  @Test
  void keysThatAreVerticesDrawAWarning() {
    app.createTopic(1, Map.of()).edge("a", "a", "b").edge("a", "a", "c").edge("b", "b", "c");

    assertThat(app.run().json().get("warnings").toString()).contains("keys look like vertices");
  }

  @Test
  void aRecordInAnotherFormatFailsTheRunWithItsPlaceAndItsLikelyFormat() {
    app.createTopic(2, Map.of());
    app.write(new ProducerRecord<>(app.topic, 1, bytes("k"), avro("a", "b")));
    app.write(
        new ProducerRecord<>(
            app.topic, 1, bytes("j"), bytes("{\"source\":\"a\",\"target\":\"b\"}")));

    assertThat(app.run("--format=avro").failure(2))
        .contains("topic " + app.topic + ", partition 1, offset 1", "--format json");
    assertThat(app.results()).extracting(RunResult::getBadInput).containsExactly(true);
  }

  @Test
  void aValueCutShortInItsFramingIsNamed() {
    app.createTopic(1, Map.of()).write("k", new byte[] {0, 0, 1});

    assertThat(app.run().failure(2)).contains("partition 0, offset 0", "Confluent");
  }

  @Test
  void aSkippedRecordIsOneDeadLetterAndTakesItsKeysEdgeWithIt() {
    byte[] bad = bytes("{\"source\":\"a\",\"target\":null}");
    app.createCompactedTopic(1).edge("k", "a", "b").edge("other", "c", "d");
    ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(app.topic, bytes("k"), bad);
    record.headers().add("trace", bytes("42"));
    app.write(record);

    JsonNode result = app.run("--on-error=skip", "--dead-letter-topic", dead()).json();

    assertThat(result.get("edges").asInt()).isEqualTo(1);
    assertThat(result.get("rejects").asInt()).isEqualTo(1);
    List<ConsumerRecord<byte[], byte[]>> letters = app.read(dead());
    assertThat(letters).hasSize(1);
    assertThat(letters.get(0).key()).isEqualTo(bytes("k"));
    assertThat(letters.get(0).value()).isEqualTo(bad);
    assertThat(letters.get(0).headers().lastHeader("trace").value()).isEqualTo(bytes("42"));
    assertThat(letters.get(0).headers().lastHeader("__streams.errors.offset").value())
        .isEqualTo(bytes("2"));
  }

  @Test
  void aRegistryOutageIsNeverSkipped() throws IOException {
    app.createTopic(1, Map.of()).write("k", ByteBuffer.allocate(9).put((byte) 0).putInt(1).array());
    // Bound but not listening, so the port is this test's own and refuses every connection.
    try (Socket reserved = new Socket()) {
      reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String url = "http://user:hunter2@127.0.0.1:" + reserved.getLocalPort();

      String error =
          app.run("--on-error=skip", "--results-format=json", "--schema-registry-url", url)
              .failure(1);

      assertThat(error).containsIgnoringCase("registry").doesNotContain("hunter2");
      assertThat(app.results()).extracting(RunResult::getStatus).containsExactly("failed");
    }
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

  private String dead() {
    return app.topic + "-dead";
  }
}
