package io.dicut.topology.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.live.task.ChangeBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every release's {@code watch} stored must open whole. */
class StoredWatchTest {
  static Stream<Path> fixtures() throws IOException {
    return Files.walk(Path.of("src/test/resources/formats")).filter(path -> path.endsWith("watch"));
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void theStoresGiveTheGraphsTheirSidesBaselinesAndKeysBack(Path folder) throws IOException {
    ModelTopic topic = new ModelTopic(1);
    topic.ends[0] = StoredWatch.ROWS + 2;
    topic.trim();
    try (DrivenWatch watch =
        new DrivenWatch(
            StoredWatch.SETTINGS,
            topic,
            List.of(StoredWatch.store(folder.resolve("readers.b64"))),
            List.of(StoredWatch.store(folder.resolve("graphs.b64"))))) {

      // Only the reader's store knows this key's graph.
      watch.send(0, "p0", null, watch.topic.now);
      watch.tick();
      watch.tick();

      assertThat(figures(watch.results.get("g0"))).containsExactly(48L, 2496.0, 1.0);
      assertThat(figures(watch.results.get("g1"))).containsExactly(49L, 2450.0, 1.0);
      assertThat(watch.results.get("g0").getRecords()).isEqualTo(StoredWatch.ROWS + 3);
      assertThat(watch.results.get("g0").getPreviousEstimate()).isEqualTo(1);
      assertThat(watch.sides).as("sides that were written again").isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void theRepartitionTopicGivesTheSameGraphs(Path folder) throws IOException {
    try (DrivenWatch watch =
        new DrivenWatch(StoredWatch.SETTINGS, new ModelTopic(0), List.of(), List.of(Map.of()))) {
      StoredWatch.records(folder.resolve("shipments.b64"))
          .forEach(bytes -> watch.deliver(0, ChangeBatch.decode(bytes)));
      watch.tick();
      watch.tick();

      assertThat(figures(watch.results.get("g0"))).containsExactly(50L, 2500.0, 1.0);
      assertThat(figures(watch.results.get("g1"))).containsExactly(49L, 2450.0, 1.0);
    }
  }

  private static List<Number> figures(RunResult result) {
    return List.of(result.getEdges(), result.getTotalWeight(), result.getEstimate());
  }
}
