package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.TestApp;
import io.dicut.avro.Chunk;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.TopicSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The main job on a real broker. */
class RunTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--budget 100000",
        "--budget 5000 --seed 7",
        "--budget 5000 --multi-edges",
        "--algorithm neighborhood --sample-rate 0.5 --budget 500000",
        "--algorithm neighborhood-3pass --sample-rate 0.5 --budget 500000"
      })
  void aRunGivesTheFilesAnswerAndLeavesOnlyItsStandingTopics(String flags) {
    Path graph = Graphs.generate(folder, "powerlaw", 5000, 20_000);
    List<String> options = List.of(flags.split(" "));
    List<String> forFile = options.stream().filter("--multi-edges"::equals).toList();
    Cli.run("load", graph, "--bootstrap-server", app.servers, "--topic", app.topic, forFile);
    Path state = folder.resolve("state");

    JsonNode result =
        app.run(
                options.stream().filter(flag -> !forFile.contains(flag)).toList(),
                "--state-dir",
                state)
            .json();

    assertThat(Cli.answer(result))
        .isEqualTo(Cli.answer(Cli.run("estimate", graph, "--json", options).json()));
    assertThat(app.results())
        .extracting(RunResult::getRunId)
        .containsExactly(result.get("runId").asText());
    app.awaitStandingTopics(0);
    assertThat(state).isEmptyDirectory();
  }

  @Test
  void aCutLargerThanOneMessageComesBackWhole() throws IOException {
    Path graph = folder.resolve("long-names.txt");
    String padding = "x".repeat(500);
    Files.write(
        graph,
        IntStream.range(0, 5000).mapToObj(at -> padding + at + " " + padding + (at + 1)).toList());
    app.load(graph, 2);

    app.run("--cut-out", folder.resolve("topic.csv")).json();
    Cli.run("estimate", graph, "--json", "--cut-out", folder.resolve("file.csv")).json();

    assertThat(app.control(Chunk.class)).hasSizeGreaterThan(4);
    assertThat(folder.resolve("topic.csv")).hasSameBinaryContentAs(folder.resolve("file.csv"));
  }

  @Test
  void topicsMadeBeforehandAreUsedAndResultsCanBePlainJson() {
    app.createCompactedTopic(1).edge("k", "a", "b");
    app.cluster.maker().ensure(new TopicSpec(app.id + "-orders", 1, Map.of(), Map.of(), "a test"));
    app.cluster.maker().ensure(new TopicSpec(app.id + "-answers", 3, Map.of(), Map.of(), "a test"));

    JsonNode printed =
        app.run(
                "--control-topic",
                app.id + "-orders",
                "--results-topic",
                app.id + "-answers",
                "--results-format=json")
            .json();

    assertThat(app.read(app.id + "-answers"))
        .map(record -> Cli.parse(new String(record.value())))
        .containsExactly(printed);
  }

  @Test
  void aControlTopicThatCannotKeepOrderIsRefused() {
    app.createCompactedTopic(1)
        .cluster
        .maker()
        .ensure(new TopicSpec(app.id + "-control", 2, Map.of(), Map.of(), "a test"));

    assertThat(app.run().failure(2)).contains("must have one partition");
  }

  @Test
  void replicationFollowsTheBrokersDefaultUnlessItIsSet() {
    try (EmbeddedBroker lone =
            EmbeddedBroker.start(0, null, Map.of("default.replication.factor", "2"));
        TestApp own = new TestApp(lone)) {
      NewTopic edges = new NewTopic(own.topic, 1, (short) 1);
      own.cluster.await(own.cluster.admin().createTopics(List.of(edges)).all());
      own.edge("k", "a", "b");

      assertThat(own.run().failure(1)).contains("replication factor of 2");
      assertThat(own.run("--command-property=replication.factor=1").exit()).isZero();
    }
  }

  @Test
  void aRunLeavesItsStoresAndThePartsTopicEmpty() {
    app.load(Graphs.generate(folder, "random", 5000, 20_000), 2);
    try (Cli serve = Cli.start("serve", app.flags(), Brake.limitTo(20_000))) {
      app.awaitResults(1);
      for (String topic :
          app.belongings().stream()
              .filter(name -> name.endsWith("changelog") || name.endsWith("parts"))
              .toList()) {
        await()
            .untilAsserted(
                () -> {
                  Map<ByteBuffer, Boolean> live = new HashMap<>();
                  app.read(topic.replace("topic ", app.id))
                      .forEach(
                          record ->
                              live.put(ByteBuffer.wrap(record.key()), record.value() != null));
                  assertThat(live).as(topic + serve.err()).doesNotContainValue(true);
                  assertThat(live.isEmpty()).isEqualTo(topic.endsWith("parts"));
                });
      }
    }
  }

  @Test
  void ctrlCCancelsALoneRunAndClearsUp() {
    app.load(Graphs.generate(folder, "random", 5000, 20_000), 2);

    try (Cli run = Cli.start("run", app.flags(), Brake.limitTo(1000))) {
      app.awaitControl(PartitionProgress.class);
      run.close();
      assertThat(run.failure(130)).contains("interrupted");
    }

    assertThat(app.results())
        .extracting(RunResult::getError)
        .containsExactly("the run was cancelled");
    app.awaitStandingTopics(0);
  }

  @Test
  void runOnAFileBringsItsOwnBrokerAndLeavesNoFiles() throws IOException {
    Path graph = Graphs.generate(folder, "planted", 5000, 20_000);

    // A real cluster's settings must not be used, and these would fail if they were.
    Path config =
        Files.writeString(
            folder.resolve("cluster.properties"),
            "bootstrap.servers=unusable\nschema.registry.url=unusable\nsecurity.protocol=SSL\nacks=1");

    try (DicutProcess run =
        new DicutProcess(folder, "run", graph, "--json", "--budget", 5000, "--config", config)) {
      assertThat(run.exit()).as(run.err()).isZero();
      assertThat(Cli.answer(Cli.parse(run.out())))
          .isEqualTo(Cli.answer(Cli.run("estimate", graph, "--json", "--budget", 5000).json()));
    }
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
  }

  @Test
  void aSignalInTheMiddleOfARunOnAFileLeavesNoFilesEither() throws IOException {
    Path graph = Graphs.generate(folder, "planted", 5000, 20_000);

    try (DicutProcess run = new DicutProcess(folder, "run", graph, Brake.limitTo(1000))) {
      run.awaitErr("Starting pass 1");
      assertThat(run.terminate()).isNotZero();
      assertThat(run.out()).isEmpty();
      assertThat(run.err()).doesNotContain("\tat ");
    }
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
  }
}
