package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Drives kafkajs and its registry client, which share no code with dicut. Needs node and npm. */
final class NodeClient {
  private static final Path SOURCE = Path.of("src", "test", "node");
  private static final Path FOLDER = Path.of("target", "node-client");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String broker;
  private final String registry;

  NodeClient(String broker, String registry) throws IOException, InterruptedException {
    this.broker = broker;
    this.registry = registry;
    Files.createDirectories(FOLDER);
    for (String file : List.of("package.json", "client.js")) {
      Files.copy(SOURCE.resolve(file), FOLDER.resolve(file), StandardCopyOption.REPLACE_EXISTING);
    }
    run(
        List.of(),
        "npm",
        "install",
        "--prefer-offline",
        "--no-package-lock",
        "--ignore-scripts",
        "--no-audit",
        "--no-fund");
  }

  /** A record of the client's own schema, in which the source is a long and the target a string. */
  static String edge(String key, long source, long target) {
    Map<String, Object> value =
        Map.of(
            "tags", List.of("x", "é"), "src", source, "dst", Long.toString(target), "weight", 0.5);
    return JSON.valueToTree(Map.of("key", key, "value", value)).toString();
  }

  static String tombstone(String key) {
    return JSON.createObjectNode().put("key", key).putNull("value").toString();
  }

  void produce(String topic, String schemaType, List<String> records)
      throws IOException, InterruptedException {
    run(records, "node", "client.js", "produce", broker, registry, topic, schemaType);
  }

  /** Waits for the topic's first committed values, and decodes them through the registry. */
  List<JsonNode> consume(String topic, int count) throws IOException, InterruptedException {
    List<JsonNode> values = new ArrayList<>();
    for (String line :
        run(
            List.of(),
            "node",
            "client.js",
            "consume",
            broker,
            registry,
            topic,
            Integer.toString(count))) {
      values.add(JSON.readTree(line));
    }
    return values;
  }

  private static List<String> run(List<String> input, String... command)
      throws IOException, InterruptedException {
    Path in = Files.write(FOLDER.resolve("in.txt"), input);
    Path out = FOLDER.resolve("out.txt");
    Path errors = FOLDER.resolve("errors.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(FOLDER.toFile())
            .redirectInput(in.toFile())
            .redirectOutput(out.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ends", List.of(command)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(errors)).isZero();
      return Files.readAllLines(out);
    } finally {
      process.destroyForcibly();
    }
  }
}
