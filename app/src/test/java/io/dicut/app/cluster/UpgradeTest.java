package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.TestApp;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.TopicSpec;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builds each earlier release from the history, and has today's code take over from it. */
@Tag("slow")
class UpgradeTest {

  private static final String RELEASE_0_1 = "e4e7226";
  private static final String RELEASE_0_2 = "49bf9d5";

  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({RELEASE_0_1 + ", probe", RELEASE_0_2 + ", probe", RELEASE_0_2 + ", sweep"})
  void aRunThatTheOldReleaseWasKilledInResumesFromItsStores(String commit, String algorithm)
      throws Exception {
    String old = buildRelease(commit);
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
            start(old, "load", graph, "--bootstrap-server", app.servers, "--topic", app.topic)
                .exit())
        .isZero();
    DicutProcess finished = start(old, run, "--seed=1");
    assertThat(finished.exit()).as(finished.err()).isZero();
    try (DicutProcess killed = start(old, run, "--seed=2", Brake.limitTo(8000))) {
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
    DicutProcess undisturbed = start(old, "estimate", graph, "--json", options, "--seed=2");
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

  /** Returns the class path of the release, with the brake from these tests. */
  private String buildRelease(String commit) throws IOException {
    Path source = Files.createDirectories(Path.of("target", "release-" + commit).toAbsolutePath());
    String build = "git -C \"$0\" archive " + commit + " | tar -x && ./dicut --version";
    if (!Files.exists(source.resolve("target/dicut/built"))) {
      DicutProcess building =
          new DicutProcess(
              new ProcessBuilder("sh", "-c", build, System.getProperty("dicut.root"))
                  .directory(source.toFile()),
              folder);
      assertThat(building.exit()).as(building.err()).isZero();
    }
    return source.resolve("target/dicut/lib")
        + "/*"
        + File.pathSeparator
        + Brake.class.getProtectionDomain().getCodeSource().getLocation().getPath();
  }

  private DicutProcess start(String classPath, Object... args) throws IOException {
    return new DicutProcess(
        new ProcessBuilder(
            Cli.words(
                DicutProcess.java(folder, classPath), "io.dicut.app.cli.Main", List.of(args))),
        folder);
  }
}
