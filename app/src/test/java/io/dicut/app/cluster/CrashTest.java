package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.avro.RunStarted;
import io.dicut.topology.internal.process.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SIGKILL at exact points of a run, then the same command again. */
class CrashTest {
  static final List<String> QUICK_FAILOVER =
      List.of(
          "--command-property=session.timeout.ms=3000",
          "--command-property=transaction.timeout.ms=5000");

  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"pass-1, true", "PassCompleted, true", "pass-2, false", "RunCompleted, false"})
  void aRestartFinishesTheSameRunWithTheSameAnswer(String point, boolean keepsFolder)
      throws IOException {
    Path graph = Graphs.generate(folder, "powerlaw", 10_000, 40_000);
    app.load(graph, 3);
    Path state = folder.resolve("state");
    List<String> command =
        Cli.words("run", app.flags(), "--budget=8000", "--state-dir", state, QUICK_FAILOVER);
    try (DicutProcess first =
        new DicutProcess(folder, command, Brake.limitTo(30_000), Trap.freezeAt(point))) {
      first.awaitErr(Trap.FROZEN);
    }
    assertThat(app.results()).isEmpty();
    if (!keepsFolder) {
      Folders.delete(state);
    }

    try (DicutProcess second = new DicutProcess(folder, command)) {
      assertThat(second.exit()).as(second.err()).isZero();
      assertThat(Cli.answer(Cli.parse(second.out())))
          .isEqualTo(Cli.answer(Cli.run("estimate", graph, "--json", "--budget=8000").json()));
      if (point.startsWith("pass-")) {
        assertThat(second.err())
            .containsPattern(
                point.replace('-', ' ') + " partition \\d resumes from its store at offset [1-9]");
      }
    }

    assertThat(app.control(RunStarted.class)).hasSize(1);
    assertThat(app.results()).hasSize(1);
    app.awaitStandingTopics(0);
    assertThat(state).isEmptyDirectory();
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "pass-1, false",
    "PassCompleted, false",
    "pass-2, true",
    "RunCompleted, true",
    "RunStarted, true",
    "PartitionEnded, false"
  })
  void soDoesEveryOtherCombination(String point, boolean keepsFolder) throws IOException {
    aRestartFinishesTheSameRunWithTheSameAnswer(point, keepsFolder);
  }
}
