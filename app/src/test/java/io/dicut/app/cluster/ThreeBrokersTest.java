package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Brake;
import io.dicut.app.support.Brokers;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.TestApp;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.RunStarted;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three brokers at Kafka's default time-outs. */
@Tag("slow")
class ThreeBrokersTest {
  @TempDir static Path folder;
  private static Brokers brokers;
  private static Path graph;

  @AutoClose final TestApp app = new TestApp(brokers.servers());

  @BeforeAll
  static void start() throws Exception {
    brokers = new Brokers(folder, Map.of("group.initial.rebalance.delay.ms", "0"));
    graph = Graphs.generate(folder, "powerlaw", 10_000, 40_000);
  }

  @AfterAll
  static void stop() {
    brokers.close();
  }

  @ParameterizedTest
  @CsvSource({"0, false", "1, true", "2, false"})
  void aFrozenBrokerChangesNoAnswer(int node, boolean midRun) throws IOException {
    app.load(graph, 6);
    brokers.node(node).freeze(!midRun);
    try (Cli run = Cli.start("run", app.flags(), "--budget=8000", Brake.limitTo(15_000))) {
      if (midRun) {
        app.awaitControl(PartitionProgress.class);
        brokers.node(node).freeze(true);
      }
      assertThat(Cli.answer(run.json()))
          .isEqualTo(Cli.answer(Cli.run("estimate", graph, "--json", "--budget=8000").json()));
      for (int time = 0; time < 5; time++) {
        assertThat(Cli.run("results", app.connection(), "--json").json().get("status").asText())
            .isEqualTo("completed");
      }
    } finally {
      brokers.node(node).freeze(false);
      brokers.awaitHealth();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tooFewReplicasInSyncAreNamedWithinAMinute(boolean midRun) throws IOException {
    app.load(graph, 3);
    List<String> strict = List.of("--command-property=topic.min.insync.replicas=3");
    assertThat(app.run(strict).exit()).isZero();
    if (!midRun) {
      brokers.node(2).terminate();
    }
    try (Cli run = Cli.start("run", app.flags(), "--seed=2", Brake.limitTo(5000))) {
      if (midRun) {
        await().atMost(TestApp.PATIENCE).until(() -> app.control(RunStarted.class).size() == 2);
        brokers.node(2).terminate();
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(() -> assertThat(run.err()).contains("too few replicas", app.id));
      assertThat(run.exit()).isEqualTo(1);
    } finally {
      brokers.start(2);
      brokers.awaitHealth();
    }
  }

  /** Each application is new, so each run uses topics that some broker may not have heard of. */
  @Test
  void aBrokerThatLagsBehindANewTopicFailsNoRun() {
    app.load(graph, 3);
    Object expected = Cli.answer(Cli.run("estimate", graph, "--json").json());
    for (int round = 0; round < 5; round++) {
      List<Cli> runs =
          IntStream.range(3 * round, 3 * round + 3)
              .mapToObj(
                  at ->
                      Cli.start(
                          "run",
                          "--bootstrap-server",
                          app.servers,
                          "--topic",
                          app.topic,
                          "--json",
                          "--application-id",
                          app.id + at))
              .toList();
      assertThat(runs).allSatisfy(run -> assertThat(Cli.answer(run.json())).isEqualTo(expected));
    }
  }
}
