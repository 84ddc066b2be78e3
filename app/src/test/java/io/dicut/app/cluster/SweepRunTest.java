package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.SideTable;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.topology.internal.cluster.TopicSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps on a real broker. */
class SweepRunTest {
  private static final List<String> SWEEP =
      List.of("--algorithm=sweep", "--budget=1000", "--gap=0.004");
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;
  private final String sides = "sides-of-" + app.id;

  /** The graph is large enough for every stream to take several pages. */
  @Test
  void aRunGivesTheAnswerAndTheCutOfEstimate() throws IOException {
    Path graph = Graphs.generate(folder, "powerlaw", 300_000, 400_000);
    app.load(graph, 5);
    Cli run = app.run(SWEEP, "--cut-out", folder.resolve("run.csv"), "--cut-topic", sides);
    Cli file = Cli.run("estimate", graph, "--json", SWEEP, "--cut-out", folder.resolve("file.csv"));
    assertThat(Cli.answer(run.json())).isEqualTo(Cli.answer(file.json()));
    assertThat(run.json().get("regime").asText()).isEqualTo("swept");
    assertThat(run.json().get("warnings")).isEmpty();
    assertThat(run.err().lines().filter(line -> line.startsWith("After pass"))).isNotEmpty();
    assertThat(folder.resolve("run.csv")).hasSameBinaryContentAs(folder.resolve("file.csv"));
    assertThat(published()).isEqualTo(SideTable.rowsOf(folder.resolve("file.csv")));
    assertThat(app.run(SWEEP, "--cut-topic", sides).json().get("switched").asInt()).isZero();
    assertThat(app.read(sides)).hasSize(run.json().get("vertices").asInt());
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"pass-2", "RunCompleted"})
  void aRestartFinishesTheSameSweep(String point) throws IOException {
    Path graph = Graphs.generate(folder, "powerlaw", 10_000, 40_000);
    app.load(graph, 3);
    List<String> command =
        Cli.words(
            "run",
            app.flags(),
            SWEEP,
            "--cut-topic",
            sides,
            "--state-dir",
            folder.resolve("state"),
            CrashTest.QUICK_FAILOVER);
    try (DicutProcess first =
        new DicutProcess(
            folder,
            command,
            point.equals("pass-2") ? Brake.limitTo(30_000) : List.of(),
            Trap.freezeAt(point))) {
      first.awaitErr(Trap.FROZEN);
    }
    assertThat(app.results()).isEmpty();
    try (DicutProcess second = new DicutProcess(folder, command)) {
      assertThat(second.exit()).as(second.err()).isZero();
      assertThat(Cli.answer(Cli.parse(second.out())))
          .isEqualTo(
              Cli.answer(
                  Cli.run(
                          "estimate",
                          graph,
                          "--json",
                          SWEEP,
                          "--cut-out",
                          folder.resolve("file.csv"))
                      .json()));
      assertThat(second.err().contains("resumes from its store")).isEqualTo(point.equals("pass-2"));
    }
    assertThat(app.control(RunStarted.class)).hasSize(1);
    assertThat(app.results()).hasSize(1);
    assertThat(published()).isEqualTo(SideTable.rowsOf(folder.resolve("file.csv")));
  }

  @Test
  void aMonitorKeepsOneSeedForItsCut() {
    app.createCompactedTopic(1).edge("1", "a", "b");
    try (Cli ignored = Cli.start("serve", app.flags(), "--every=100ms", "--cut-topic", sides)) {
      app.awaitResults(1);
      app.write("1", null).edge("2", "a", "c");
      await()
          .atMost(TestApp.PATIENCE)
          .untilAsserted(() -> assertThat(published()).containsExactly("a,source", "c,sink"));
      assertThat(app.awaitResults(2)).extracting(RunResult::getSeed).containsOnly(1L);
    }
  }

  @Test
  void aTopicOfOtherRecordsIsLeftAsItIs() {
    app.createCompactedTopic(1).edge("1", "a", "b");
    app.cluster.maker().ensure(TopicSpec.cut(sides, 1));
    app.write(
        new ProducerRecord<>(sides, TestApp.bytes("account"), TestApp.bytes("{\"balance\": 3}")));
    assertThat(app.run("--cut-topic", sides).failure(2)).contains("other records than sides");
    assertThat(app.read(sides)).hasSize(1);
  }

  private List<String> published() {
    return new SideTable(app, sides).rows(IsolationLevel.READ_COMMITTED);
  }
}
