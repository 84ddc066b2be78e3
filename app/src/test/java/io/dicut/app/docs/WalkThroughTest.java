package io.dicut.app.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.Receiver;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the walk-through as they are printed, and checks what it says they show. */
class WalkThroughTest {
  private static final Path ROOT = Path.of(System.getProperty("dicut.root"));
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  @Test
  void aBacktestGivesLevelsWhoseAlertLeadsToTheAccount() throws IOException {
    String page = Files.readString(ROOT.resolve("docs/payments.md"));
    String alerts = "alerts-of-" + app.id;
    Iterator<List<String>> commands =
        page.lines()
            .filter(line -> line.startsWith("dicut ") && !line.contains("broker"))
            .map(
                line ->
                    Stream.of(line.split(" +"))
                        .skip(1)
                        .map(
                            word ->
                                switch (word) {
                                  case "127.0.0.1:9092" -> app.servers;
                                  case "payments" -> app.topic;
                                  case "alerts" -> alerts;
                                  case "8080" -> "0";
                                  case "demo" -> app.id;
                                  case "days.html" -> folder.resolve(word).toString();
                                  default ->
                                      word.startsWith("examples/")
                                          ? ROOT.resolve(word).toString()
                                          : word;
                                })
                        .toList())
            .iterator();
    Cli backtest = Cli.run(commands.next());
    assertThat(backtest.out())
        .contains(
            page.lines()
                .filter(line -> line.startsWith("To start watch"))
                .findFirst()
                .orElseThrow());
    assertThat(folder.resolve("days.html")).isNotEmptyFile();
    assertThat(Cli.run(commands.next()).exit()).isZero();
    try (Receiver receiver = new Receiver();
        Cli watch =
            Cli.start(commands.next(), "--state-dir", folder, "--webhook", receiver.address())) {
      Http http = Http.announcedIn(watch::err);
      assertThat(app.awaitResults(1).get(0).getOpenAlerts()).isEmpty();
      assertThat(Cli.run(commands.next()).exit()).isZero();
      await()
          .atMost(TestApp.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(http.get("/metrics").body())
                      .containsPattern("dicut_alert\\{.*kind=\"fan-in\".*vertex=\"acct-new\""));
      String metrics = http.get("/metrics").body();
      assertThat(
              Pattern.compile("dicut_\\w+")
                  .matcher(Files.readString(ROOT.resolve("config/alerts.yml")))
                  .results())
          .isNotEmpty()
          .allSatisfy(name -> assertThat(metrics).contains("\n" + name.group() + "{"));
      assertThat(app.results()).allMatch(result -> result.getWarnings().isEmpty());
      assertThat(http.get("/api/vertices?name=acct-new").body()).contains("\"side\":\"sink\"");
    }
    assertThat(app.read(alerts))
        .map(record -> Cli.parse(new String(record.value(), UTF_8)).get("text").asText())
        .anyMatch(text -> text.endsWith("It had no payers before."));
    assertThat(commands).isExhausted();
  }
}
