package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A monitor must not collect anything from run to run. */
@Tag("slow")
class SoakTest {
  private record Holdings(
      List<String> onBroker,
      long controlOffsets,
      long files,
      double threads,
      double heap,
      long metricLines) {}

  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;
  private int runs;

  @Test
  void aHundredRunsLeaveWhatTwentyDid() throws Exception {
    app.load(Graphs.generate(folder, "powerlaw", 5000, 20_000), 4);
    try (DicutProcess serve =
        new DicutProcess(
            folder, "serve", app.flags(), "--every=off", "--budget=5000", "--http-port=0")) {
      Http http = Http.announcedIn(serve::err);

      Holdings early = runUntil(20, serve, http);
      Holdings late = runUntil(100, serve, http);

      System.out.println("After 20 runs: " + early + "\nAfter 100 runs: " + late);
      assertThat(app.results())
          .hasSize(100)
          .extracting(RunResult::getStatus)
          .containsOnly("completed");
      assertThat(late.onBroker()).isEqualTo(early.onBroker());
      assertThat(late.controlOffsets()).isLessThan(2 * early.controlOffsets()).isLessThan(200);
      // The eight stores stay open, and each has up to two tables between its compactions.
      assertThat(late.files()).isLessThanOrEqualTo(early.files() + 16);
      assertThat(late.metricLines()).isEqualTo(early.metricLines());
      assertThat(late.threads()).isLessThanOrEqualTo(early.threads() + 8);
      assertThat(late.heap()).isLessThan(early.heap() + 8e6);
    }
  }

  private Holdings runUntil(int total, DicutProcess serve, Http http)
      throws IOException, InterruptedException {
    while (runs < total) {
      app.cluster.send(new RunRequested("soak-" + runs++, null));
      await().atMost(TestApp.PATIENCE).until(() -> serve.out().lines().count() == runs);
    }
    app.awaitStandingTopics(3);
    long metricLines = http.get("/metrics").body().lines().count();
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    assertThat(new ProcessBuilder(Cli.words(jcmd, serve.pid(), "GC.run")).start().waitFor())
        .isZero();
    OffsetRange control =
        app.cluster.topics().committedRanges(app.cluster.names().controlTopic()).get(0);
    try (Stream<Path> files = Files.walk(folder.resolve("tmp"))) {
      return new Holdings(
          app.belongings(),
          control.getEnd() - control.getStart(),
          files.count(),
          http.metric("jvm_threads_live_threads"),
          http.metric("jvm_memory_used_bytes{area=\"heap\",id=\"Tenured"),
          metricLines);
    }
  }
}
