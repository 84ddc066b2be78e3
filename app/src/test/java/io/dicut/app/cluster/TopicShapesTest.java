package io.dicut.app.cluster;

import static io.dicut.app.support.TestApp.avro;
import static io.dicut.app.support.TestApp.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.avro.RunFailed;
import io.dicut.avro.RunResult;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Topics whose offsets, transactions and clean-up get in the way of a bounded pass. */
class TopicShapesTest {
  @AutoClose final TestApp app = new TestApp();

  @Test
  void aPassEndsOnACommitMarkerAndOnAnAbortedTail() {
    app.createCompactedTopic(1);
    try (Producer<byte[], byte[]> producer = transactional()) {
      producer.send(record("k1", "a", "b"));
      producer.commitTransaction();
      awaitStable(2);
      assertThat(edges(app.run())).isEqualTo(1);

      producer.beginTransaction();
      producer.send(record("k2", "b", "c"));
      producer.flush();
      producer.abortTransaction();
      awaitStable(4);
      assertThat(edges(app.run())).isEqualTo(1);
    }
  }

  @Test
  void anOpenTransactionHoldsBackLaterOffsetsAndTheResultSaysSo() {
    app.createCompactedTopic(1).edge("k0", "a", "b");
    try (Producer<byte[], byte[]> producer = transactional()) {
      producer.send(record("k1", "b", "c"));
      producer.flush();
      app.edge("k2", "c", "d");

      JsonNode result = app.run().json();

      assertThat(result.get("edges").asLong()).isEqualTo(1);
      assertThat(result.get("warnings").toString()).contains("later offsets were left out: 2");
      producer.abortTransaction();
    }
  }

  @Test
  void emptyPartitionsEnd() {
    app.createCompactedTopic(3).edge("k", "a", "b");

    assertThat(edges(app.run())).isEqualTo(1);
  }

  @Test
  void anEmptyTopicAndOneWhoseRecordsWereDeletedHaveNoEdges() {
    app.createTopic(1, Map.of());
    assertAllZero(app.run().json());

    app.edge("k", "a", "b");
    deleteBefore(1);
    assertAllZero(app.run().json());
  }

  @Test
  void compactionChangesNoAnswer() {
    app.createTopic(
        1,
        Map.of(
            "cleanup.policy", "compact", "segment.ms", "3000", "min.cleanable.dirty.ratio", "0"));
    app.edge("k1", "a", "b").edge("k2", "b", "c").edge("k2", "b", "c");
    JsonNode before = app.run().json();

    // Only a later write closes the segment for the cleaner.
    await()
        .atMost(TestApp.PATIENCE)
        .until(() -> app.write("nudge", null).read(app.topic).get(1).offset() == 2);
    JsonNode after = app.run().json();

    assertThat(before.get("edges").asLong()).isEqualTo(2);
    assertThat(after.get("edges")).isEqualTo(before.get("edges"));
    assertThat(after.get("estimate")).isEqualTo(before.get("estimate"));
  }

  @Test
  void writesDuringARunAreLeftToTheNext() {
    app.createCompactedTopic(2).edge("k1", "a", "b").edge("k2", "c", "b");
    Runnable churn =
        () -> app.write("k1", null).edge("k2", "b", "a").edge("k3", "x", "y").edge("k4", "y", "x");

    JsonNode result = app.run(Trap.runAt("RunStarted", churn)).json();

    assertThat(result.get("edges").asLong()).isEqualTo(2);
    assertThat(result.get("estimate").asDouble()).isEqualTo(1);
    assertThat(result.get("warnings").toString()).contains("min.compaction.lag.ms");
    assertThat(edges(app.run())).isEqualTo(3);
  }

  @Test
  void aFewEdgesThatVanishBetweenThePassesWidenTheInterval() {
    writeTriangles();

    JsonNode result = app.run(Trap.runAt("PassCompleted", () -> deleteBefore(30))).json();

    assertThat(result.get("warnings").toString()).contains("30 of 3000 audited edges vanished");
    assertThat(result.get("lower").asDouble()).isLessThan(1.0 / 3 - 0.009);
    assertThat(result.get("upper").asDouble()).isGreaterThan(1.0 / 3 + 0.009);
    assertThat(result.get("edgesExact").asBoolean()).isFalse();
  }

  @Test
  void manyEdgesThatVanishFailTheRunOnBothTopics() {
    writeTriangles();

    Cli run = app.run(Trap.runAt("PassCompleted", () -> deleteBefore(1500)));

    assertThat(run.failure(1)).contains("vanished or changed between the passes");
    assertThat(app.results()).extracting(RunResult::getStatus).containsExactly("failed");
    assertThat(app.control(RunFailed.class)).hasSize(1);
  }

  @Test
  void aTopicDeletedUnderARunFailsIt() {
    writeTriangles();
    Runnable delete =
        () -> app.cluster.await(app.cluster.admin().deleteTopics(List.of(app.topic)).all());

    Cli run = app.run(Trap.runAt("PassCompleted", delete));

    assertThat(run.failure(1)).contains("deleted", app.topic);
    assertThat(app.results()).extracting(RunResult::getStatus).containsExactly("failed");
  }

  @Test
  void aMissingTopicIsNamedAndNothingIsMade() {
    assertThat(app.run().failure(2)).contains("there is no topic '" + app.topic + "'");
    assertThat(app.cluster.topics().partitions(app.topic)).isZero();
    assertThat(app.belongings()).isEmpty();
  }

  @Test
  void aSilentAddressIsNamed() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();

      Cli run =
          Cli.run("run", "--bootstrap-server", address, "--topic", "edges", "--connect-timeout=1s");

      assertThat(run.failure(1)).contains("cannot reach a broker", address);
    }
  }

  private void writeTriangles() {
    app.createTopic(1, Map.of())
        .writeAll(
            IntStream.range(0, 3000)
                .mapToObj(at -> record("k" + at, "v" + at, "v" + (at / 3 * 3 + (at + 1) % 3))));
  }

  private void deleteBefore(long offset) {
    TopicPartition partition = new TopicPartition(app.topic, 0);
    app.cluster.await(
        app.cluster
            .admin()
            .deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(offset)))
            .all());
  }

  private void awaitStable(long end) {
    await().until(() -> app.cluster.topics().committedRanges(app.topic).get(0).getEnd() == end);
  }

  private Producer<byte[], byte[]> transactional() {
    Producer<byte[], byte[]> producer =
        app.cluster.newProducer(Map.of("transactional.id", app.topic));
    producer.initTransactions();
    producer.beginTransaction();
    return producer;
  }

  private ProducerRecord<byte[], byte[]> record(String key, String source, String target) {
    return new ProducerRecord<>(app.topic, bytes(key), avro(source, target));
  }

  private static long edges(Cli run) {
    return run.json().get("edges").asLong();
  }

  private static void assertAllZero(JsonNode result) {
    for (String field : new String[] {"edges", "estimate", "lower", "upper"}) {
      assertThat(result.get(field).isNumber()).as(field).isTrue();
      assertThat(result.get(field).asDouble()).as(field).isZero();
    }
  }
}
