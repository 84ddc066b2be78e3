package io.dicut.app.cluster;

import static io.dicut.app.support.Watching.awaitEdges;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.SideTable;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Watching;
import io.dicut.avro.RunResult;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.IsolationLevel;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Instances with other settings, under one application id. */
class GenerationTest {
  @AutoClose final TestApp app = new TestApp().createTopic(1, Map.of());
  @TempDir Path folder;

  @Test
  void aRollingUpdateChangesTheFilterKeepsTheHistoryAndHasOneWriter() {
    Watching watching = new Watching(app, folder);
    watching.write(0, 10);
    String cut = app.topic + "-sides";
    List<String> newer = List.of("--cut-topic=" + cut, "--where=source!=v0");
    try (Cli old = watching.start("--cut-topic=" + cut);
        TestApp other = new TestApp().createTopic(1, Map.of())) {
      awaitEdges(old, 10);
      assertThat(
              Cli.run("watch", app.connection(), "--topic", other.topic, "--state-dir", folder)
                  .failure(2))
          .contains("already watches", app.topic, "--application-id");
      assertThat(watching.start(newer).failure(2)).contains("--where", "--generation 1");

      try (Cli next = watching.start(newer, "--generation=1", "--http-port=0")) {
        assertThat(awaitEdges(next, 9).get("warnings")).isEmpty();
        assertThat(old.exit()).isEqualTo(2);
        assertThat(old.err()).contains("generation 1 has taken over");
        Http page = Http.announcedIn(next::err);
        await()
            .untilAsserted(
                () ->
                    assertThat(page.get("/api/history").body())
                        .contains("\"edges\":10", "\"edges\":9"));
        assertThat(page.metric("dicut_edges")).isEqualTo(9);
        assertThat(Cli.run("clean", app.connection(), "--generation=0").out()).hasLineCount(4);
      }
    }
    assertThat(watching.start().failure(2)).contains("generation 1 has taken over");
    assertThat(app.results())
        .map(RunResult::getEdges)
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(new SideTable(app, cut).rows(IsolationLevel.READ_COMMITTED))
        .hasSize(10)
        .doesNotContain("v0,source");

    assertThat(Cli.run("clean", app.connection(), "--state-dir", folder, "--keep-results").exit())
        .isZero();
    await().untilAsserted(() -> assertThat(app.belongings()).containsExactly("topic -results"));
  }
}
