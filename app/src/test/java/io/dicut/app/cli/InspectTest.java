package io.dicut.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Payments /  / n;src;dst / 1;a;b / 2;b;c",
        "1 2 / 2 3",
        "{\"from\":1,\"to\":2} / {\"from\":2,\"to\":3}",
        "when,bank,acct,bank,acct / 2024-01-01,1,a,2,b / 2024-01-02,2,b,1,c"
      })
  void theCommandThatItPrintsReadsTheGraphWithNoDoubt(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("graph.txt"), text.replace(" / ", "\n"));
    List<String> command =
        List.of(
            Cli.run("inspect", file, "--json")
                .json()
                .get("command")
                .asText()
                .replace("'", "")
                .split(" "));
    JsonNode result = Cli.run(command.subList(1, command.size()), "--json").json();
    assertThat(result.get("edges").asInt()).isEqualTo(2);
    assertThat(result.get("warnings")).isEmpty();
  }

  @Test
  void aRefusalPointsToItAndItShowsTheColumns() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("graph.csv"), "date,buyer,shop\n2024-01-01,ann,\u202ebar\n");
    assertThat(Cli.run("estimate", file).failure(2)).contains("dicut inspect");
    assertThat(Cli.run("inspect", file).out())
        .containsPattern("shop +\\\\u202ebar")
        .contains("holds times", "--source-column buyer --target-column shop");
  }

  @Test
  void aFilesDoubtsAreInTheResultEvenWhenQuiet() throws IOException {
    Path file = Files.writeString(folder.resolve("graph.csv"), "src,dst,op\na,b,I\na,b,D\nb,c,I\n");
    assertThat(Cli.run("estimate", file, "--json", "-q").json().get("warnings").toString())
        .contains("--delete-when op=D");
    assertThat(
            Cli.run("estimate", file, "--json", "--delete-when", "op=X", "--delete-when", "op=D")
                .json()
                .get("edges")
                .asInt())
        .isEqualTo(1);
  }

  @Test
  void aTopicShowsItsFieldsEdgesAndKeysAndNothingIsWritten() {
    try (TestApp app = new TestApp().createTopic(2, Map.of())) {
      for (int at = 0; at < 30; at++) {
        app.write(
            "EUR",
            TestApp.bytes("{\"payer\":\"a%d\",\"payee\":\"a%d\",\"sum\":5}".formatted(at, at + 1)));
      }
      JsonNode seen = Cli.run("inspect", app.flags()).json();

      assertThat(seen.get("format").asText()).isEqualTo("JSON");
      assertThat(seen.get("fields").findValuesAsText("name"))
          .containsExactly("payer", "payee", "sum");
      assertThat(seen.get("edges").get(0).toString())
          .isEqualTo("{\"source\":\"a0\",\"target\":\"a1\"}");
      assertThat(seen.get("keys").toString()).contains("30 under 1 distinct keys");
      assertThat(seen.get("warnings").toString()).contains("--identity record");
      assertThat(seen.get("command").asText())
          .contains("--topic " + app.topic, "--source-field payer");
      assertThat(Cli.run("inspect", app.flags(), "--weight-field", "sum").out())
          .contains("--weight-field sum");
      assertThat(app.belongings()).isEmpty();
    }
  }

  @Test
  void unusedFieldsWithFewValuesAreShownWithTheirShares() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("konto.csv"), "from,to,sum,Af Bij\na,b,6,Af\nb,c,1,Bij\nc,a,1,Bij\n");

    assertThat(Cli.run("inspect", file).out()).containsPattern("Af Bij +Bij 67%, Af 33%");
    JsonNode fields =
        Cli.run("inspect", file, "--weight-field", "sum", "--json").json().get("fields");
    assertThat(fields.get(2).get("role").asText()).isEqualTo("weight");
    assertThat(fields.get(3).get("values").get(0).toString())
        .isEqualTo("{\"value\":\"Af\",\"share\":0.75}");
  }
}
