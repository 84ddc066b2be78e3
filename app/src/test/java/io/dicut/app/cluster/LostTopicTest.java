package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.Janitor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Topics that vanish under an application, and a cluster that cannot serve it. */
class LostTopicTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {3, 30_000})
  void anEdgeTopicMadeAgainAfterTheSnapshotFailsTheRunForThatReason(int laterEdges) {
    try (TestApp app = new TestApp()) {
      app.load(Graphs.generate(folder, "random", 5000, 20_000), 2);
      Runnable replace =
          () -> {
            new Janitor(app.cluster).deleteTopic(app.topic);
            await().until(() -> app.cluster.topics().partitions(app.topic) == 0);
            app.load(Graphs.generate(folder, "random", 5000, laterEdges), 2);
          };
      assertThat(app.run(Trap.runAt("RunStarted", replace)).failure(1))
          .contains("edge topic " + app.topic + " was deleted and made again");
      assertThat(app.run().json().get("edges").asInt()).isEqualTo(laterEdges);
    }
  }

  @Test
  void aMonitorFollowsItsTopicToMorePartitions() {
    try (TestApp app = new TestApp().createCompactedTopic(1).edge("k", "a", "b");
        Cli serve = Cli.start("serve", app.flags(), "--every=300ms")) {
      app.awaitResults(1);
      app.cluster.ask(
          admin -> admin.createPartitions(Map.of(app.topic, NewPartitions.increaseTo(3))).all());
      assertThat(app.awaitResults(2).get(1).getOffsets()).as(serve.err()).hasSize(3);
      assertThat(app.results()).extracting(RunResult::getEdges).containsOnly(1L);
    }
  }

  /** The parts topic goes first, so that the monitor is stuck in clearing up after its run. */
  @Test
  void aMonitorNamesADeletedControlTopicAndEnds() {
    try (TestApp app = new TestApp().createCompactedTopic(1).edge("k", "a", "b");
        Cli serve =
            Cli.start(
                "serve",
                app.flags(),
                Trap.runAt(
                    "RunCompleted",
                    () ->
                        new Janitor(app.cluster).deleteTopic(app.cluster.names().partsTopic())))) {
      app.awaitResults(1);
      await().pollDelay(Duration.ofSeconds(1)).until(() -> !serve.out().isEmpty());
      new Janitor(app.cluster).deleteTopic(app.id + "-control");
      await()
          .atMost(Duration.ofSeconds(30))
          .untilAsserted(
              () ->
                  assertThat(serve.err())
                      .contains("the control topic " + app.id + "-control was deleted"));
      assertThat(serve.exit()).isEqualTo(1);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "transaction.state.log.replication.factor, transactions are unavailable",
    "offsets.topic.replication.factor, groups are unavailable"
  })
  void aCoordinatorThatTheClusterCannotHaveIsNamedWithinAMinute(String setting, String cause) {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, null, Map.of(setting, "3"));
        TestApp app = new TestApp(broker).createCompactedTopic(1);
        Cli run = Cli.start("run", app.flags())) {
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(() -> assertThat(run.err()).contains(cause));
      assertThat(run.exit()).isEqualTo(1);
    }
  }
}
