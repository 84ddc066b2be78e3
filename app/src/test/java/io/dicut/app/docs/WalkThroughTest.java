package io.dicut.app.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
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
  void aBacktestGivesAThresholdWhoseAlertLeadsToTheAccount() throws IOException {
    String page = Files.readString(ROOT.resolve("docs/payments.md"));
    String sides = "sides-of-" + app.id;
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
                                  case "sides" -> sides;
                                  case "8080" -> "0";
                                  case "demo" -> app.id;
                                  case "week.html" -> folder.resolve(word).toString();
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
            page.lines().filter(line -> line.startsWith("A threshold")).findFirst().orElseThrow());
    assertThat(folder.resolve("week.html")).isNotEmptyFile();
    assertThat(Cli.run(commands.next()).exit()).isZero();
    try (Cli watch = Cli.start(commands.next(), "--state-dir", folder)) {
      Http http = Http.announcedIn(watch::err);
      assertThat(app.awaitResults(1).get(0).getThresholdSide()).isEqualTo("below");
      assertThat(Cli.run(commands.next()).exit()).isZero();
      String alert =
          page.lines()
              .filter(line -> line.startsWith("dicut_threshold_side"))
              .findFirst()
              .orElseThrow()
              .replace("payments", app.topic);
      await()
          .atMost(TestApp.PATIENCE)
          .untilAsserted(() -> assertThat(http.get("/metrics").body()).contains(alert));
      String metrics = http.get("/metrics").body();
      assertThat(
              Pattern.compile("dicut_\\w+")
                  .matcher(Files.readString(ROOT.resolve("config/alerts.yml")))
                  .results())
          .isNotEmpty()
          .allSatisfy(name -> assertThat(metrics).contains("\n" + name.group() + "{"));
      assertThat(app.results())
          .allMatch(result -> result.getWarnings().isEmpty())
          .anyMatch(
              result ->
                  result.getThresholdCrossed() != null
                      && result.getDrivers().get(0).getName().equals("acct-813"));
      assertThat(http.get("/api/vertices?name=acct-813").body()).contains("acct-9002");
    }
    assertThat(app.read(sides))
        .filteredOn(record -> new String(record.key(), UTF_8).equals("acct-813"))
        .map(record -> Cli.parse(new String(record.value(), UTF_8)).get("side").asText())
        .containsExactly("sink");
    assertThat(commands).isExhausted();
  }
}
