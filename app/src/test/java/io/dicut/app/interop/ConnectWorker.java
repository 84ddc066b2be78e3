package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** Starts a standalone Kafka Connect worker. Maven's slow profile provides it and its plugins. */
final class ConnectWorker {
  private static final Path PLUGINS = Path.of("target", "connect-plugins").toAbsolutePath();
  private static final String JSON = "org.apache.kafka.connect.json.JsonConverter";

  private ConnectWorker() {}

  static DicutProcess start(Path folder, String servers, List<Map<String, String>> connectors)
      throws IOException {
    assertThat(PLUGINS).as("the plugins that mvn -Pslow unpacks").isDirectory();
    Map<String, String> worker =
        Map.of(
            "bootstrap.servers",
            servers,
            "listeners",
            "http://127.0.0.1:0",
            "key.converter",
            JSON,
            "value.converter",
            JSON,
            "offset.storage.file.filename",
            folder.resolve("offsets").toString(),
            "plugin.path",
            PLUGINS.toString(),
            "plugin.discovery",
            "service_load");
    List<Path> files = new ArrayList<>(List.of(store(folder, worker)));
    for (Map<String, String> connector : connectors) {
      files.add(store(folder, connector));
    }
    return new DicutProcess(
        new ProcessBuilder(
            Cli.words(
                DicutProcess.java(folder, System.getProperty("java.class.path")),
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "org.apache.kafka.connect.cli.ConnectStandalone",
                files)),
        folder);
  }

  private static Path store(Path folder, Map<String, String> settings) throws IOException {
    Path file = Files.createTempFile(folder, "connect", ".properties");
    Properties properties = new Properties();
    properties.putAll(settings);
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    return file;
  }
}
