package io.dicut.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.topology.internal.cluster.ClientProperties;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.warnings.internal.WarningCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShippedConfigTest {
  private static final Path ROOT = Path.of(System.getProperty("dicut.root"));

  @ParameterizedTest
  @CsvSource({"local, dicut, PLAINTEXT", "production, dicut-payments, SASL_SSL"})
  void aShippedFileLoadsAndMakesAValidStreamsConfig(String name, String id, String protocol) {
    Settings settings = ConfigFile.read(ROOT.resolve("config").resolve(name + ".properties"));

    RunSettings.check(settings);
    StreamsConfig streams = new StreamsConfig(new ClientProperties(settings).coordinator());
    assertThat(streams.getString("application.id")).isEqualTo(id);
    assertThat(streams.getString("security.protocol")).isEqualTo(protocol);
    assertThat(settings.get(Catalog.HTTP_HOST)).isEqualTo("127.0.0.1");
  }

  @Test
  void theShippedFileForWatchMakesAValidStreamsConfig() {
    Settings settings = ConfigFile.read(ROOT.resolve("config/watch.properties"));

    LiveSettings.check(settings);
    StreamsConfig streams = new StreamsConfig(new ClientProperties(settings).live());

    assertThat(streams.getString("processing.guarantee")).isEqualTo("exactly_once_v2");
    assertThat(streams.getInt("num.standby.replicas")).isOne();
  }

  @Test
  void theManualListsEverySettingAsItIsDeclared() throws IOException {
    List<String> rows =
        Files.readAllLines(ROOT.resolve("docs/configuration.md")).stream()
            .filter(line -> line.startsWith("| `--"))
            .toList();

    assertThat(String.join("\n", rows))
        .isEqualTo(
            String.join(
                "\n",
                Catalog.all().stream()
                    .filter(setting -> setting != Catalog.KEEP_CUT)
                    .map(ShippedConfigTest::row)
                    .toList()));
  }

  private static String row(Setting<?> setting) {
    return "| `--%s` | `%s` | %s |".formatted(setting.name(), setting.key(), setting.help());
  }

  @Test
  void theManualExplainsEveryWarningCodeOnce() throws IOException {
    assertThat(
            Files.readAllLines(ROOT.resolve("docs/warnings.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .map(line -> line.split("`")[1]))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(WarningCode.values()).map(WarningCode::label).toList())
        .doesNotHaveDuplicates();
  }
}
