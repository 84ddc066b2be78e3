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
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What only a real broker shows of odd and bad records. */
class OddRecordsTest {
  @AutoClose final TestApp app = new TestApp();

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

  private String dead() {
    return app.topic + "-dead";
  }
}
