package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real schema registry on loopback, in memory. Maven's interop profile unpacks it. */
final class ApicurioServer implements AutoCloseable {
  private static final Path FOLDER = Path.of("target", "apicurio");
  private static final Pattern LISTENING =
      Pattern.compile("Listening on: (http://127\\.0\\.0\\.1:\\d+)");

  private final Process process;
  private final String url;

  ApicurioServer() throws IOException {
    Path log = FOLDER.resolve("server.log");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    process =
        new ProcessBuilder(
                java,
                "-Xmx400m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=0",
                "-jar",
                runnerJar().toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await("the registry's start; see " + log)
          .atMost(Duration.ofMinutes(2))
          .failFast(() -> !process.isAlive())
          .until(() -> LISTENING.matcher(Files.readString(log)).find());
      url =
          LISTENING.matcher(Files.readString(log)).results().findFirst().orElseThrow().group(1)
              + "/apis/ccompat/v6";
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private static Path runnerJar() throws IOException {
    assertThat(FOLDER).as("the registry that mvn -Pinterop unpacks").isDirectory();
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files.filter(file -> file.toString().endsWith("-runner.jar")).findAny().orElseThrow();
    }
  }

  /** The base of its Confluent-compatible API. */
  String url() {
    return url;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
