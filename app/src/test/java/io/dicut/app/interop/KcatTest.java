package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The broker command, written to by kcat, which must be on the PATH. */
@Tag("interop")
class KcatTest {
  @TempDir Path folder;

  @Test
  void jsonEdgesAndTombstonesNeedNoFlags() throws IOException {
    Path records =
        Files.writeString(
            folder.resolve("records.txt"),
            """
            k1|{"source":"a","target":"b"}
            k2|{"source":"b","target":"a"}
            k3|{"source":"c","target":"b"}
            k2|
            """);
    try (Cli broker = Cli.start("broker", "--port=0")) {
      await().atMost(TestApp.PATIENCE).until(() -> broker.out().contains("listening"));
      String address = broker.out().replaceFirst("(?s).*(127\\.0\\.0\\.1:\\d+).*", "$1");
      ProcessBuilder kcat =
          new ProcessBuilder("kcat", "-P", "-Z", "-K|", "-b", address, "-t", "edges");
      assertThat(new DicutProcess(kcat.redirectInput(records.toFile()), folder).exit()).isZero();

      JsonNode result =
          Cli.run("run", "--bootstrap-server", address, "--topic", "edges", "--json").json();

      assertThat(result.get("edges").asInt()).isEqualTo(2);
      assertThat(result.get("tombstones").asInt()).isEqualTo(1);
      assertThat(result.get("estimate").asDouble()).isEqualTo(1);
    }
  }
}
