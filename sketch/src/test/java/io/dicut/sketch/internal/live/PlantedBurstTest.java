package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.CheckedGraph.edge;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlantedBurstTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "wiki-Vote.txt",
        "CollegeMsg.txt",
        "out.slashdot-threads",
        "soc-sign-bitcoinotc.csv.gz"
      })
  void aBurstAmongTenTimesAsManyOrdinaryChangesLeadsTheDrivers(String name) throws IOException {
    List<String[]> rows = read(name);
    Random random = new Random(1);
    Collections.shuffle(rows, random);
    int window = rows.size() / 2;
    LiveGraph graph = CheckedGraph.unlimited();
    for (int id = 0; id < window; id++) {
      graph.put(id, edge(rows.get(id)[0], rows.get(id)[1], 1));
    }
    graph.repair(Long.MAX_VALUE);
    graph.markBaseline();
    double baseline = graph.estimate();

    for (int id = window; id < window + window / 10; id++) {
      graph.put(id, edge(rows.get(id)[0], rows.get(id)[1], 1));
      graph.remove(id - window);
      if (id % 5 == 0) {
        graph.put(-id, edge(rows.get(random.nextInt(window))[0], "collector", 1));
        graph.repair(Long.MAX_VALUE);
      }
    }
    assertThat(graph.drivers()).hasSize(10);
    assertThat(graph.drivers().get(0).name()).isEqualTo("collector");
    assertThat(graph.drivers().get(0).change()).isPositive();
    assertThat(graph.allChanges().stream().mapToDouble(VertexChange::change).sum())
        .isCloseTo(graph.estimate() - baseline, within(1e-12));
  }

  private static List<String[]> read(String name) throws IOException {
    Path file = Path.of(System.getProperty("dicut.root"), "../shared/graphs", name);
    assumeTrue(Files.exists(file), "the public graphs are not beside the checkout");
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      return new ArrayList<>(
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.isEmpty() && Character.isDigit(line.charAt(0)))
              .map(line -> line.split("[\\s,]+", 3))
              .toList());
    }
  }
}
