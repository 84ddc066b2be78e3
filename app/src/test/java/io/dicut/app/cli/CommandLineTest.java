package io.dicut.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Graphs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What users see of the commands that need no broker. */
class CommandLineTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run",
        "estimate",
        "inspect",
        "serve",
        "trigger",
        "results",
        "topics",
        "clean",
        "load",
        "broker",
        "generate"
      })
  void everyCommandHasHelp(String command) {
    Cli help = Cli.run(command, "--help");

    assertThat(help.exit()).isZero();
    assertThat(help.out()).startsWith("Usage: dicut " + command).contains("--verbose");
    assertThat(Cli.run("--help").out()).contains("  " + command + " ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "estimat GRAPH | did you mean estimate?",
        "estimate GRAPH --bugdet 5 | did you mean --budget?",
        "estimate | FILE",
        "estimate nowhere.txt | nowhere.txt",
        "run nowhere.txt | nowhere.txt",
        "estimate GRAPH --budget many | budget must be a whole number",
        "estimate GRAPH --budget 99999999999 | budget must be a whole number from 1 to",
        "estimate GRAPH --confidence 1 | confidence must be",
        "estimate GRAPH --confidence NaN | confidence must be",
        "estimate GRAPH --epsilon 0.01 --budget 1000 | budget",
        "estimate GRAPH --algorithm greedy | one of probe, neighborhood, neighborhood-3pass",
        "estimate GRAPH --copies 2 | --copies needs --algorithm",
        "estimate GRAPH --cut-out GRAPH | would overwrite",
        "estimate GRAPH --cut-out no/such/folder.csv | cannot write",
        "run | give a graph FILE",
        "run GRAPH --bootstrap-server 127.0.0.1:1 | not for a file",
        "run --bootstrap-server 127.0.0.1:1 | --topic is missing",
        "run --bootstrap-server 127.0.0.1:1 --topic t --multi-edges | is for a file",
        "run --bootstrap-server 127.0.0.1:1 --topic t --dead-letter-topic d | needs --on-error skip",
        "serve --every soon | a duration such as",
        "generate cycle --edges 5 | --vertices alone"
      })
  void aMistakeGetsOneMessageAndExitCodeTwo(String line, String message) throws IOException {
    String graph = write("a b\n").toString();

    assertThat(Cli.run(List.of(line.replace("GRAPH", graph).split(" "))).failure(2))
        .contains(message);
  }

  @Test
  void whatFollowsAMistypedFlagIsNotEchoed() {
    assertThat(Cli.run("results", "--comand-property", "ssl.key.password=hunter2").failure(2))
        .contains("did you mean --command-property?")
        .doesNotContain("hunter2");
  }

  @Test
  void anEmptyGraphIsAResult() throws IOException {
    assertThat(Cli.run("estimate", write("# nothing\n")).out()).contains("no edges");
  }

  @Test
  void thePlainOutputSaysWhatWasFoundAndHowSure() {
    Path graph = Graphs.generate(folder, "powerlaw", 5000, 20_000);

    assertThat(Cli.run("estimate", graph, "--budget=5000").out())
        .containsPattern("Max-DICUT estimate: 0\\.\\d{4}\\R")
        .containsPattern("between 0\\.\\d{4} and [01]\\.\\d{4}, with 95% confidence")
        .contains("Leading sources: ");
  }

  @Test
  void theCutThatIsWrittenHasTheReportedValue() throws IOException {
    Path graph = Graphs.generate(folder, "random", 2000, 8000);
    Path cut = folder.resolve("cut.csv");

    JsonNode result = Cli.run("estimate", graph, "--json", "--cut-out", cut).json();

    Set<String> sources =
        Files.readAllLines(cut).stream()
            .filter(row -> row.endsWith(",source"))
            .map(row -> row.replace(",source", ""))
            .collect(Collectors.toSet());
    long crossing =
        Files.readAllLines(graph).stream()
            .map(line -> line.split(" "))
            .filter(ends -> sources.contains(ends[0]) && !sources.contains(ends[1]))
            .count();
    assertThat(crossing / 8000.0).isEqualTo(result.get("estimate").asDouble());
    assertThat(
            Cli.run("estimate", graph, "--budget=2000", "--cut-out", folder.resolve("none.csv"))
                .failure(2))
        .containsPattern("budget.* \\d");
    assertThat(folder.resolve("none.csv")).doesNotExist();
  }

  @Test
  void namesCannotActOnATerminalOrASpreadsheet() throws IOException {
    Path cut = folder.resolve("cut.csv");

    Cli estimate =
        Cli.run("estimate", write("=SUM(A1)\t\u202eevil\n=SUM(A1)\t-7\n"), "--cut-out", cut);

    assertThat(estimate.out()).contains("\\u202eevil").doesNotContain("\u202e");
    assertThat(Files.readAllLines(cut)).contains("'=SUM(A1),source", "-7,sink");
  }

  @Test
  void flagsBeatPropertiesBeatTheEnvironmentBeatFiles() throws IOException {
    Path file = Files.writeString(folder.resolve("dicut.properties"), "\ufeffdicut.seed = 11\n");
    List<Object> command = List.of("estimate", write("a b\n"), "--json", "--config", file);
    Map<String, String> environment = Map.of("DICUT_SEED", "12");
    String property = "--command-property=dicut.seed=13";

    assertThat(Cli.run(command).json().get("seed").asInt()).isEqualTo(11);
    assertThat(Cli.runIn(environment, command).json().get("seed").asInt()).isEqualTo(12);
    assertThat(Cli.runIn(environment, command, property).json().get("seed").asInt()).isEqualTo(13);
    assertThat(Cli.runIn(environment, command, "--seed=14", property).json().get("seed").asInt())
        .isEqualTo(14);
  }

  @Test
  void aMisspeltKeyInAFileIsRefusedWithTheFileAndASuggestion() throws IOException {
    Path file = Files.writeString(folder.resolve("dicut.properties"), "dicut.confidense=0.9\n");

    assertThat(Cli.run("estimate", write("a b\n"), "--config", file).failure(2))
        .contains(file.toString(), "did you mean dicut.confidence?");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("graph.txt"), text);
  }

  @Test
  void helpPutsCommonFlagsFirstAndEndsWithExamples() {
    assertThat(Cli.run("run", "--help").out())
        .containsSubsequence(
            "Common flags:",
            "--topic",
            "--json",
            "Reading a file:",
            "--delimiter",
            "With the paper's algorithms:",
            "--copies",
            "Examples:",
            "dicut run ");
  }

  @Test
  void theCompletionScriptKnowsEveryCommandsFlags() {
    assertThat(Cli.run("completion").out()).contains("complete -F", "--weight-field", "--amounts");
  }
}
