package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Cli;
import io.dicut.app.support.TestApp;
import io.dicut.avro.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Instances that read {@code --exclude-vertices} each from a file of its own. */
class ExcludedRunTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  private String excluding(String names) throws IOException {
    return "--exclude-vertices=" + Files.writeString(Files.createTempFile(folder, "", ""), names);
  }

  @Test
  void aRunFailsIfTheCoordinatorHasOtherNames() throws IOException {
    app.createCompactedTopic(2).edge("1", "a", "b").edge("2", "b", "c").edge("3", "c", "d");
    try (Cli serve = Cli.start("serve", app.flags(), excluding("a\nx\n"))) {
      RunResult first = app.awaitResults(1).get(0);
      assertThat(first.getEdges()).as(serve.err()).isEqualTo(2);

      Cli other = Cli.run("run", app.flags(), excluding("b\n"));
      assertThat(other.exit()).isEqualTo(2);
      assertThat(other.err()).contains("start every instance with the same names");

      assertThat(app.run(excluding("x\na\n")).json().get("edges").asLong()).isEqualTo(2);
    }
  }
}
