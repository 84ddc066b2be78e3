package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.avro.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Amounts and windows on a real broker. */
class WindowTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  private void pay(int minutesAgo, String from) {
    app.write(
        new ProducerRecord<>(
            app.topic,
            0,
            Instant.now().minusSeconds(60L * minutesAgo).toEpochMilli(),
            null,
            TestApp.bytes("{\"from\":\"" + from + "\",\"to\":\"shop\",\"amount\":2.5}")));
  }

  @Test
  void aRunStartsAtItsWindowAndWarnsIfThatReachesPastTheTopic() {
    app.createTopic(1, Map.of());
    pay(300, "a");
    pay(200, "b");
    pay(10, "c");
    pay(250, "late");
    pay(5, "d");
    Cli plain = app.run("--window=1h");
    assertThat(plain.json().at("/offsets/0/start").asInt()).isEqualTo(2);
    assertThat(plain.json().get("edges").asInt()).isEqualTo(2);
    assertThat(plain.err()).contains("--weight-field amount");
    app.cluster.ask(
        admin ->
            admin
                .deleteRecords(
                    Map.of(new TopicPartition(app.topic, 0), RecordsToDelete.beforeOffset(1)))
                .all());
    assertThat(app.run("--window=1h").json().get("warnings")).isEmpty();
    JsonNode longer = app.run("--window=6h", "--weight-field=amount").json();
    assertThat(longer.get("totalWeight").asDouble()).isEqualTo(10);
    assertThat(longer.get("warnings").toString())
        .contains("past what the topic still holds", "[window-beyond-retention]");
    assertThat(
            app.run("--window=6h", "--ignore-warning=window-beyond-retention")
                .json()
                .get("warnings"))
        .isEmpty();
  }

  @Test
  void recordsOutsideTheWindowAreNeitherInspectedNorHeldAgainstARun() {
    app.createTopic(1, Map.of());
    pay(300, "old");
    pay(90, "a");
    for (int at = 0; at < 5; at++) {
      app.write(null, TestApp.bytes("{\"version\":2}"));
    }
    List<String> window = List.of("--window=1h", "--until=" + Instant.now().minusSeconds(3600));
    JsonNode seen = Cli.run("inspect", app.flags(), window).json();
    assertThat(seen.get("edges").findValuesAsText("source")).containsExactly("a");
    assertThat(seen.get("command").asText()).contains("--window 1h", "--until");
    assertThat(app.run(window).json().get("edges").asInt()).isEqualTo(1);
  }

  @Test
  void aMonitorRunsAgainAsItsWindowMovesAndAnEmptyOneRaisesNothing() {
    app.createTopic(1, Map.of());
    pay(0, "a");
    try (Cli ignored =
        Cli.start("serve", app.flags(), "--every=200ms", "--window=6s", "--threshold=0.5")) {
      RunResult empty =
          await()
              .atMost(TestApp.PATIENCE)
              .until(
                  () ->
                      app.results().stream()
                          .filter(result -> result.getEdges() == 0)
                          .skip(1)
                          .findFirst(),
                  Optional::isPresent)
              .orElseThrow();
      assertThat(empty.getWarnings()).singleElement().asString().contains("no edges");
      assertThat(app.results())
          .noneMatch(result -> result.getMoved() || result.getThresholdCrossed() != null);
    }
  }

  @Test
  void aRunThatWasKilledAndIsRepeatedAnswersForTheNewWindow() throws IOException {
    app.createTopic(1, Map.of());
    pay(0, "a");
    List<String> flags = Cli.words("--window=60s", CrashTest.QUICK_FAILOVER);
    try (DicutProcess first =
        new DicutProcess(folder, "run", app.flags(), flags, Trap.freezeAt("RunCompleted"))) {
      first.awaitErr(Trap.FROZEN);
    }
    Instant killedAt = Instant.now();

    assertThat(Instant.parse(app.run(flags).json().get("until").asText())).isAfter(killedAt);
  }

  @ParameterizedTest
  @CsvSource({"probe, avro", "sweep, json"})
  void aLoadedFileGivesTheAnswerOfEstimate(String algorithm, String format) {
    Path graph = folder.resolve("payments.csv");
    assertThat(Cli.run("generate", "powerlaw", "--amounts", "-o", graph).exit()).isZero();
    assertThat(
            Cli.run(
                    "load",
                    graph,
                    "--weight-column=amount",
                    "--format",
                    format,
                    "--bootstrap-server",
                    app.servers,
                    "--topic",
                    app.topic)
                .exit())
        .isZero();
    List<String> flags = List.of("--budget=8000", "--algorithm", algorithm);
    JsonNode run = app.run(flags, "--weight-field=weight").json();
    JsonNode file = Cli.run("estimate", graph, flags, "--json", "--weight-column=amount").json();
    assertThat(Cli.answer(run)).isEqualTo(Cli.answer(file));
    assertThat(List.of("totalWeight", "leadingSources", "warnings"))
        .allSatisfy(field -> assertThat(run.get(field)).isEqualTo(file.get(field)));
    assertThat(run.get("warnings")).isEmpty();
  }
}
