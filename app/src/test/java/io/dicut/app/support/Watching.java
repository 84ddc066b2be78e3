package io.dicut.app.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Runs {@code watch} on an application's topic of edges to one hub, in this process. */
public record Watching(TestApp app, Path folder) {
  public Cli start(Object... more) {
    return Cli.start("watch", app.flags(), "--every=200ms", "--state-dir", folder, List.of(more));
  }

  public ProducerRecord<byte[], byte[]> edge(int number) {
    return new ProducerRecord<>(
        app.topic, TestApp.bytes("k" + number), TestApp.avro("v" + number, "hub"));
  }

  public void write(int from, int to) {
    app.writeAll(IntStream.range(from, to).mapToObj(this::edge));
  }

  /** Runs an instance until a result has so many edges, and returns that result. */
  public JsonNode until(int edges, Object... more) {
    try (Cli watch = start(more)) {
      return awaitEdges(watch, edges);
    }
  }

  public static JsonNode awaitEdges(Cli watch, int edges) {
    return awaitResult(watch, result -> result.get("edges").asInt() == edges);
  }

  /** Returns the first result that a test holds for. */
  public static JsonNode awaitResult(Cli watch, Predicate<JsonNode> wanted) {
    Supplier<Optional<JsonNode>> found =
        () -> {
          String out = watch.out();
          return out.substring(0, out.lastIndexOf('\n') + 1)
              .lines()
              .map(Cli::parse)
              .filter(wanted)
              .findFirst();
        };
    await()
        .atMost(TestApp.PATIENCE)
        .untilAsserted(
            () -> assertThat(found.get()).as("%s %s", watch.err(), watch.out()).isPresent());
    return found.get().orElseThrow();
  }
}
