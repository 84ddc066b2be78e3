package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.Releases;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.WatchOracle;
import io.dicut.app.support.Watching;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.TopicSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builds each earlier release from the history, and has today's code take over from it. */
@Tag("slow")
class UpgradeTest {

  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    Releases.V0_1 + ", probe",
    Releases.V0_2 + ", probe",
    Releases.V0_2 + ", sweep",
    Releases.V0_3 + ", probe"
  })
  void aRunThatTheOldReleaseWasKilledInResumesFromItsStores(String commit, String algorithm)
      throws Exception {
    List<String> options = List.of("--budget=8000", "--algorithm=" + algorithm);
    Path graph = Graphs.generate(folder, "powerlaw", 10_000, 40_000);
    List<String> run =
        Cli.words(
            "run",
            app.flags(),
            options,
            "--state-dir",
            folder.resolve("state"),
            CrashTest.QUICK_FAILOVER);

    assertThat(
            Releases.start(
                    commit,
                    folder,
                    "load",
                    graph,
                    "--bootstrap-server",
                    app.servers,
                    "--topic",
                    app.topic)
                .exit())
        .isZero();
    DicutProcess finished = Releases.start(commit, folder, run, "--seed=1");
    assertThat(finished.exit()).as(finished.err()).isZero();
    try (DicutProcess killed =
        Releases.start(commit, folder, run, "--seed=2", Brake.limitTo(8000))) {
      await()
          .atMost(TestApp.PATIENCE)
          .until(
              () ->
                  app.control(PartitionProgress.class).stream()
                              .filter(
                                  progress ->
                                      progress.getPass() == 2
                                          && !finished.out().contains(progress.getRunId()))
                              .count()
                          > 4
                      || !killed.isAlive());
    }
    assertThat(app.results()).hasSize(1);
    assertThat(Cli.run("clean", app.connection(), "--dry-run", "--keep-results").exit())
        .isEqualTo(1);

    DicutProcess resumed = new DicutProcess(folder, run, "--seed=2");
    assertThat(resumed.exit()).as(resumed.err()).isZero();
    assertThat(resumed.err())
        .containsPattern("pass 2 partition \\d resumes from its store at offset [1-9]");
    DicutProcess undisturbed =
        Releases.start(commit, folder, "estimate", graph, "--json", options, "--seed=2");
    assertThat(undisturbed.exit()).isZero();
    JsonNode answer = Cli.parse(resumed.out());
    assertThat(answer.get("status").asText()).isEqualTo("completed");
    assertThat(Cli.answer(answer)).isEqualTo(Cli.answer(Cli.parse(undisturbed.out())));
    assertThat(answer.get("previousEstimate")).isEqualTo(Cli.parse(finished.out()).get("estimate"));

    assertThat(Cli.answer(Cli.run(run, "--seed=3").json()))
        .isEqualTo(Cli.answer(Cli.run("estimate", graph, "--json", options, "--seed=3").json()));
    assertThat(app.results()).extracting(RunResult::getSeed).containsExactly(1L, 2L, 3L);
    app.awaitStandingTopics(0);
  }

  @Test
  void cleanRemovesWhatAKilledRunOfTheOldReleaseLeft() {
    for (String left : List.of("-run-7-00ffaa-parts", "-run-7-00ffaa-pass-1-sketch-changelog")) {
      app.cluster.maker().ensure(TopicSpec.deadLetters(app.id + left));
    }
    assertThat(Cli.run("clean", app.connection()).out()).hasLineCount(2);
    await().untilAsserted(() -> assertThat(app.belongings()).isEmpty());
  }

  @Test
  void watchStartsOnTheStoresOfTheLastReleaseAndReadsNothingAgain() throws IOException {
    app.createTopic(2, Map.of());
    Random random = new Random(3);
    IntFunction<ProducerRecord<byte[], byte[]>> row =
        at ->
            new ProducerRecord<>(
                app.topic,
                TestApp.bytes("p" + at % 4000),
                at % 7 == 0
                    ? null
                    : TestApp.bytes(
                        "{\"src\":%d,\"dst\":%d,\"w\":%d,\"g\":\"g%d\"}"
                            .formatted(
                                random.nextInt(90),
                                90 + random.nextInt(90),
                                1 + at % 9,
                                random.nextInt(3))));
    app.writeAll(IntStream.range(0, 5000).mapToObj(row));
    String cut = app.topic + "-sides";
    List<String> watch =
        Cli.words(
            "watch",
            app.flags(),
            List.of("--group-by=g", "--weight-field=w", "--window=1h", "--cut-topic=" + cut),
            "--state-dir",
            folder,
            CrashTest.QUICK_FAILOVER);
    try (DicutProcess old = Releases.start(Releases.V0_3, folder, watch)) {
      app.awaitResults(3);
      app.writeAll(IntStream.range(5000, 5500).mapToObj(row));
      await().atMost(TestApp.PATIENCE).until(() -> old.out().contains("\"records\":5500"));
    }
    List<ConsumerRecord<byte[], byte[]>> written = new ArrayList<>(app.read(app.topic));
    // With the records gone, only the stores can give the edges.
    app.cluster.ask(
        admin ->
            admin
                .deleteRecords(
                    Map.of(
                        new TopicPartition(app.topic, 0),
                        RecordsToDelete.beforeOffset(-1),
                        new TopicPartition(app.topic, 1),
                        RecordsToDelete.beforeOffset(-1)))
                .all());
    app.writeAll(IntStream.range(5500, 6000).mapToObj(row));
    written.addAll(app.read(app.topic));
    int before = app.results().size();
    try (Cli today = Cli.start(watch)) {
      Stream.of("g0", "g1", "g2")
          .forEach(
              graph ->
                  assertThat(
                          Watching.awaitResult(
                                  today,
                                  result ->
                                      result.get("graph").asText().equals(graph)
                                          && result.get("records").asInt() == 6000)
                              .get("previousEstimate")
                              .asDouble())
                      .isOne());
    }
    assertThat(WatchOracle.check(app, cut, written)).isGreaterThan(before);
  }
}
