package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** The built archive outside the checkout, and what of the Docker files can run without Docker. */
class ArchiveIT {
  private static final Path ROOT = Path.of(System.getProperty("dicut.root"));

  @TempDir static Path folder;
  private static Path home;
  private static List<String> dockerfile;

  @BeforeAll
  static void unpackAsTheDockerfileDoes() throws IOException {
    home = Files.createDirectory(folder.resolve("with space"));
    dockerfile = Files.readAllLines(ROOT.resolve("docker/Dockerfile"));
    String tar =
        dockerfile.stream().filter(line -> line.contains("&& tar ")).findFirst().orElseThrow();
    ProcessBuilder unpack =
        new ProcessBuilder(
            "sh", "-c", tar.replace("&&", "").replace("/dist", "\"$0\""), home.toString());
    assertThat(new DicutProcess(unpack.directory(ROOT.toFile()), folder).exit()).isZero();
  }

  @Test
  void theArchiveRunsTheMainJob() throws IOException {
    ProcessBuilder command =
        new ProcessBuilder("bin/dicut", "run", "examples/payments.csv", "--json");
    try (DicutProcess run = new DicutProcess(command.directory(home.toFile()), folder)) {
      assertThat(run.exit()).as(run.err()).isZero();
      assertThat(Cli.answer(Cli.parse(run.out()))).isEqualTo(expected());
    }
  }

  @Test
  @Tag("interop")
  void theComposeFilesLoaderAndMonitorsShareARunInTheImagesEnvironment() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start();
        ApicurioServer registry = new ApicurioServer()) {
      Map<String, String> hosts =
          Map.of(
              "kafka:9092", broker.bootstrapServers(),
              "http://registry:8081", registry.url(),
              "/var/lib/dicut", folder.resolve("state").toString(),
              "0.0.0.0", "127.0.0.1",
              "8080", "0");
      try (DicutProcess loader = service("loader", hosts)) {
        assertThat(loader.exit()).as(loader.err()).isZero();
      }
      try (DicutProcess first = service("monitor-1", hosts);
          DicutProcess second = service("monitor-2", hosts);
          DicutProcess watch = service("watch", hosts)) {
        List<Http> pages =
            List.of(
                Http.announcedIn(first::err),
                Http.announcedIn(second::err),
                Http.announcedIn(watch::err));
        for (Http page : pages) {
          JsonNode results =
              await()
                  .atMost(TestApp.PATIENCE)
                  .until(() -> Cli.parse(page.get("/api/results").body()), all -> !all.isEmpty());
          assertThat(results.at("/0/edges")).isEqualTo(expected().get(3));
          assertThat(healthcheck(page)).isZero();
        }
        assertThat(pages.get(0).get("/api/results").body())
            .isEqualTo(pages.get(1).get("/api/results").body());
        assertThat(first.terminate()).isEqualTo(143);
        assertThat(healthcheck(pages.get(0))).isNotZero();
      }
    }
  }

  /** Starts a service as its container would, with {@code local} standing in for its addresses. */
  private static DicutProcess service(String name, Map<String, String> local) throws IOException {
    Object compose = new Yaml().load(Files.readString(ROOT.resolve("docker/compose.yaml")));
    JsonNode service = new ObjectMapper().valueToTree(compose).at("/services/" + name);
    Map<String, String> environment = new HashMap<>();
    dockerfile.stream()
        .filter(line -> line.startsWith("ENV ") && !line.startsWith("ENV PATH="))
        .map(line -> line.substring(4).split("=", 2))
        .forEach(pair -> environment.put(pair[0], pair[1]));
    service
        .get("environment")
        .properties()
        .forEach(entry -> environment.put(entry.getKey(), entry.getValue().asText()));
    assertThat(environment.values()).containsAll(local.keySet());
    environment.replaceAll((key, value) -> local.getOrDefault(value, value));
    List<String> words = service.get("command").valueStream().map(JsonNode::asText).toList();
    ProcessBuilder command =
        new ProcessBuilder(Cli.words("bin/dicut", words)).directory(home.toFile());
    command.environment().putAll(environment);
    return new DicutProcess(command, folder);
  }

  private static int healthcheck(Http page) throws IOException {
    ProcessBuilder check = new ProcessBuilder(ROOT.resolve("docker/healthcheck").toString());
    check.environment().put("DICUT_HTTP_PORT", Integer.toString(page.base().getPort()));
    return new DicutProcess(check, folder).exit();
  }

  private static List<JsonNode> expected() {
    return Cli.answer(Cli.run("estimate", ROOT.resolve("examples/payments.csv"), "--json").json());
  }
}
