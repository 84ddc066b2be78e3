package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Bursting;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.Receiver;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * From a fan on the topic to a page, through the shipped rules. Prometheus and its Alertmanager
 * must be on the PATH.
 */
@Tag("interop")
class PagingTest {
  @TempDir Path folder;

  private final List<Process> servers = new ArrayList<>();

  @AfterEach
  void stop() {
    servers.forEach(server -> server.destroyForcibly().onExit().join());
  }

  @Test
  void aFanPagesWithItsKindAndVertexAndThenResolves() throws Exception {
    try (TestApp app = new TestApp();
        Receiver pager = new Receiver()) {
      Bursting bursting = new Bursting(app);
      try (Cli watch = Cli.start(bursting.flags(folder.resolve("state")))) {
        String manager = "127.0.0.1:" + freePort();
        start(
            "prometheus-alertmanager",
"""
route: {receiver: pager, group_by: [id], group_wait: 0s, group_interval: 1s}
receivers: [{name: pager, webhook_configs: [{url: '%s'}]}]
"""
                .formatted(pager.address()),
            "--web.listen-address=" + manager,
            "--cluster.listen-address=",
            "--storage.path=" + folder.resolve("manager"));
        start(
            "prometheus",
"""
global: {scrape_interval: 1s, evaluation_interval: 1s}
rule_files: ['%s']
scrape_configs: [{job_name: dicut, static_configs: [{targets: ['%s']}]}]
alerting: {alertmanagers: [{static_configs: [{targets: ['%s']}]}]}
"""
                .formatted(
                    Path.of("../config/alerts.yml").toRealPath(),
                    Http.announcedIn(watch::err).base().getAuthority(),
                    manager),
            "--web.listen-address=127.0.0.1:0",
            "--storage.tsdb.path=" + folder.resolve("series"),
            "--rules.alert.resend-delay=1s");
        bursting.fan("the \"hub\"");
        JsonNode labels = awaitPage(pager, "firing").get("commonLabels");
        assertThat(labels.get("kind").asText()).isEqualTo("fan-in");
        assertThat(labels.get("vertex").asText()).isEqualTo("the \"hub\"");
        bursting.undo("the \"hub\"");
        assertThat(awaitPage(pager, "resolved").get("commonLabels")).isEqualTo(labels);
      }
    }
  }

  private static JsonNode awaitPage(Receiver pager, String status) {
    return await()
        .atMost(TestApp.PATIENCE)
        .until(
            () ->
                pager.accepted.stream()
                    .filter(
                        page ->
                            page.get("status").asText().equals(status)
                                && page.at("/commonLabels/alertname").asText().equals("DicutAlert"))
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  private void start(String program, String config, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve(program + ".yml"), config);
    servers.add(
        new ProcessBuilder(Cli.words(program, "--config.file=" + file, List.of(flags)))
            .redirectErrorStream(true)
            .redirectOutput(Path.of("target", program + ".log").toFile())
            .start());
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
