package io.dicut.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BacktestTest {
  private static final Path HISTORY =
      Path.of(System.getProperty("dicut.root"), "examples", "history.csv");
  private static final List<String> DAILY =
      List.of(
          "--weight-field=amount",
          "--time-field=created_at",
          "--where=status=SETTLED",
          "--window=24h",
          "--every=6h");

  @TempDir Path folder;

  private static List<JsonNode> series(Object... args) {
    Cli backtest = Cli.run("backtest", "--json", List.of(args));
    assertThat(backtest.exit()).as(backtest.err()).isZero();
    return backtest.out().lines().map(Cli::parse).toList();
  }

  /** The rows are in no order of time, and ids come again with other times, groups and ends. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--window=30s",
        "--window=30s --group-by=g --delete-when=op=D",
        "--window=7s --weight-field=w",
        "--multi-edges --since=1970-01-01T00:00:25",
        "--window=30s --weight-field=w --id-field=id --delete-when=op=D --where=op!=F --reverse-when=w<3 --group-by=g",
        "--window=30s --id-field=id --since=1970-01-01T00:00:45 --until=1970-01-01T00:01:25"
      })
  void eachStepIsWhatEstimateFindsInItsWindow(String flags) throws IOException {
    Random random = new Random(flags.hashCode());
    List<String> lines = new ArrayList<>(List.of("id,src,dst,w,t,g,op"));
    for (int at = 0; at < 300; at++) {
      lines.add(
          "%d,v%d,v%d,%d.5,%d,g%d,%c"
              .formatted(
                  random.nextInt(150),
                  random.nextInt(12),
                  random.nextInt(12),
                  random.nextInt(9),
                  10 + random.nextInt(91),
                  random.nextInt(2),
                  "IIIIIIFD".charAt(random.nextInt(8))));
    }
    Path file = Files.write(folder.resolve("rows.csv"), lines);
    List<String> given = Cli.words(file, "--time-field=t", List.of(flags.split(" ")));

    List<JsonNode> steps = series(given, "--every=10s");

    assertThat(steps.get(0).get("until").asText())
        .contains(
            flags.contains(":45") ? "00:00:50" : flags.contains(":25") ? "00:00:30" : "00:00:20");
    assertThat(steps.get(steps.size() - 1).get("until").asText())
        .contains(flags.contains("until") ? "00:01:20" : "00:01:50");
    for (JsonNode step : steps) {
      List<String> same = new ArrayList<>(given);
      same.removeIf(
          flag ->
              flag.matches("--(group-by|until).*")
                  || (flag.startsWith("--since") && flags.contains("window")));
      if (!step.get("graph").isNull()) {
        same.add("--where=g=" + step.get("graph").asText());
      }
      JsonNode whole =
          Cli.run("estimate", same, "--json", "--until", step.get("until").asText()).json();
      for (String field : List.of("edges", "vertices", "totalWeight", "since")) {
        assertThat(step.get(field)).as("%s of %s", field, step).isEqualTo(whole.get(field));
      }
      assertThat(whole.get("estimate").asDouble())
          .isBetween(step.get("lower").asDouble() - 1e-12, step.get("upper").asDouble() + 1e-12);
    }
  }

  @Test
  void theExampleIsWhatGenerateWritesAndItsBurstRaisesAlertsThatNameItsAccount()
      throws IOException {
    assertThat(Cli.run("generate", "powerlaw", "--vertices=150", "--edges=8000", "--history").out())
        .isEqualTo(Files.readString(HISTORY));
    List<JsonNode> steps = series(HISTORY, DAILY, "--where=currency=EUR", "--threshold=0.76");

    assertThat(steps).isEqualTo(series(HISTORY, DAILY, "--where=currency=EUR", "--threshold=0.76"));
    assertThat(steps)
        .filteredOn(step -> !step.get("thresholdCrossed").isNull())
        .map(
            step ->
                step.get("thresholdCrossed").asText() + " " + step.at("/drivers/0/name").asText())
        .containsExactly("up acct-new", "down acct-new");
    assertThat(
            Cli.run("backtest", HISTORY, DAILY, "--where=currency=EUR", "--threshold=0.76").out())
        .contains(
            "crossed 2 times:",
            "2026-03-06T12:00:00Z: went above",
            "fan-in: 11 new accounts paid acct-new",
            "0.57 a day",
            "--alert-level fan-in=27");
  }

  @Test
  void groupsAreSeriesInEveryFormatAndTheirNamesStayText() throws IOException {
    Path file =
        Files.writeString(folder.resolve("rows.csv"), "src,dst,t,g\na,b,1,=1+1\nb,c,2,\u202ex\n");

    assertThat(
            Cli.run(
                    "backtest",
                    file,
                    "--time-field=t",
                    "--group-by=g",
                    "--every=1m",
                    "--format=csv")
                .out()
                .lines())
        .hasSize(3)
        .anyMatch(line -> line.contains(",'=1+1,"));
    assertThat(Cli.run("backtest", file, "--time-field=t", "--group-by=g").out())
        .contains("GRAPH", "\\u202ex")
        .doesNotContain("\u202e");
  }

  @Test
  void thePageNeverReplacesTheInputAndABadPlaceIsRefusedBeforeTheFirstStep() throws IOException {
    Path file = Files.writeString(folder.resolve("rows.csv"), "src,dst,t\na,b,1\n");
    Path link = Files.createSymbolicLink(folder.resolve("link.html"), file);

    for (Path place : List.of(file, link, folder, folder.resolve("missing/page.html"))) {
      Cli backtest = Cli.run("backtest", file, "--time-field=t", "--html", place);
      assertThat(backtest.failure(2)).contains("--html", place.toString());
      assertThat(backtest.out()).isEmpty();
    }
    assertThat(file).hasContent("src,dst,t\na,b,1\n");
  }

  @Test
  void thePageOfALongSeriesIsThinned() throws IOException {
    Path file = Files.writeString(folder.resolve("rows.csv"), "src,dst,t\na,b,1\nc,d,20000\n");
    Path page = folder.resolve("page.html");

    Cli backtest = Cli.run("backtest", file, "--time-field=t", "--every=1s", "--html", page);

    assertThat(backtest.out().lines().count()).isGreaterThan(20_000);
    assertThat(Files.size(page)).isBetween(50_000L, 200_000L);
  }

  @ParameterizedTest
  @CsvSource({
    "--max-edges=100, limit of 100 edges; raise --max-edges",
        "--group-by=payer --max-graphs=3, new groups get no results; raise --max-graphs",
    "--every=1ms, lengthen --every", "--where=status=NONE, no rows that count"
  })
  void aLimitIsNamedWithItsRemedy(String flags, String said) {
    Cli backtest =
        Cli.run("backtest", HISTORY, "--time-field=created_at", List.of(flags.split(" ")));

    assertThat(backtest.exit()).isEqualTo(2);
    assertThat(backtest.err()).contains(said).doesNotContain("\tat ");
  }

  @Test
  void aStepIsNoLongerThanTheWindow(@TempDir Path own) throws IOException {
    Path file =
        Files.writeString(
            own.resolve("years.csv"),
            "src,dst,at\na,b,2024-01-03T05:00Z\nb,c,2025-02-11T17:00Z\nc,a,2026-03-20T09:00Z\n");
    assertThat(
            Cli.run("backtest", file, "--time-field=at", "--window=24h", "--json")
                .out()
                .lines()
                .filter(
                    line -> line.contains("\"edges\":1,\"") && line.contains("\"estimate\":1.0")))
        .hasSize(3);
  }

  @Test
  void timesThatAreMisreadAreDoubtedAtEveryStep(@TempDir Path own) throws IOException {
    Path serials =
        Files.writeString(own.resolve("serials.csv"), "src,dst,at\na,b,46082.5\nb,c,46084.5\n");
    assertThat(Cli.run("backtest", serials, "--time-field=at", "--json").out().lines())
        .isNotEmpty()
        .allMatch(line -> line.contains("--time-format excel"));
    Path zero =
        Files.writeString(
            own.resolve("zero.csv"),
            "src,dst,at\na,b,2026-03-01\nb,c,0001-01-01\nc,a,2026-03-02\n");
    assertThat(Cli.run("backtest", zero, "--time-field=at", "--window=24h").err())
        .contains("--where 'at!=0001-01-01'");
  }
}
