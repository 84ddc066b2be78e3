package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.TestApp;
import io.dicut.topology.internal.cluster.TopicSpec;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two topics that differ in partitions, format and field names, and share their keys. */
class SeveralTopicsTest {
  @AutoClose final TestApp app = new TestApp();
  private final String other = app.topic + "-json";
  private final String both = "--topic=" + app.topic + "," + other;

  @BeforeEach
  void write() {
    app.createCompactedTopic(1).edge("k1", "a", "b").edge("k2", "b", "c");
    app.cluster.maker().ensure(TopicSpec.edges(other, 3));
    write("k1", "{\"payer\":\"c\",\"payee\":\"d\"}");
    write("k2", "{\"payer\":\"d\",\"payee\":\"e\"}");
    write("k3", "{\"payer\":\"e\",\"payee\":\"a\"}");
    write("k2", null);
  }

  private void write(String key, String json) {
    app.write(
        new ProducerRecord<>(other, TestApp.bytes(key), json == null ? null : TestApp.bytes(json)));
  }

  @Test
  void aRunABacktestAndAnInspectionReadBoth() {
    JsonNode result = Cli.run("run", app.connection(), both, "--json").json();
    assertThat(result.get("edges").asLong()).isEqualTo(4);
    assertThat(result.get("offsets").findValuesAsText("topic"))
        .containsExactly(app.topic, other, other, other);
    String servers = "--bootstrap-server=" + app.servers;
    List<String> steps =
        Cli.run("backtest", servers, both, "--every=1d", "--json").out().lines().toList();
    assertThat(Cli.parse(steps.get(steps.size() - 1)).get("edges").asLong()).isEqualTo(4);
    JsonNode inspection = Cli.run("inspect", servers, both, "--json").json();
    assertThat(inspection.findValuesAsText("format")).containsExactly("Avro", "JSON");
    assertThat(inspection.get("command").asText()).doesNotContain("--format", "--source-field");
    assertThat(Cli.run("load", "-", servers, both).err()).contains("load takes one topic");
  }

  @Test
  @Tag("slow")
  void watchFollowsBothAcrossARestart() {
    try (Cli watch = Cli.start("watch", app.connection(), both, "--json")) {
      awaitEdges(watch, 4);
      write("k1", null);
      awaitEdges(watch, 3);
    }
    app.edge("k3", "x", "y");
    write("k4", "{\"payer\":\"y\",\"payee\":\"z\"}");
    try (Cli watch = Cli.start("watch", app.connection(), both, "--json")) {
      JsonNode result = awaitEdges(watch, 5);
      assertThat(result.get("warnings")).isEmpty();
      assertThat(result.get("offsets").findValuesAsText("topic"))
          .containsExactly(app.topic, other, other, other);
    }
    Cli.run("clean", app.connection()).exit();
    assertThat(app.belongings()).isEmpty();
  }

  @Test
  @Tag("slow")
  void watchTakesALongListWholeAndSkipsOneThatNoBatchCouldHold() {
    String lists = app.topic + "-lists";
    app.cluster.maker().ensure(TopicSpec.edges(lists, 1));
    String items =
        IntStream.range(0, 5000).mapToObj(Integer::toString).collect(Collectors.joining(","));
    for (String sender : List.of("s", "t", "u".repeat(1000))) {
      app.write(
          new ProducerRecord<>(
              lists,
              TestApp.bytes(sender),
              TestApp.bytes("{\"from\":\"" + sender + "\",\"to\":[" + items + "],\"w\":1}")));
    }
    try (Cli watch =
        Cli.start(
            "watch",
            app.connection(),
            "--topic=" + lists,
            "--each=to",
            "--weight-field=w",
            "--reverse-weight-field=w",
            "--on-error=skip",
            "--json")) {
      assertThat(awaitEdges(watch, 20_000).get("warnings").toString())
          .contains("offset 2", "at most 900000");
    }
  }

  private static JsonNode awaitEdges(Cli watch, long edges) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                watch
                    .out()
                    .lines()
                    .filter(line -> line.endsWith("}"))
                    .map(Cli::parse)
                    .filter(result -> result.get("edges").asLong() == edges)
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }
}
