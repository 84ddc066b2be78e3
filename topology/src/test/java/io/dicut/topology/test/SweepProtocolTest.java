package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.Edge;
import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Cut;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.Options;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepProtocolTest {
  private static final AvroCodec<Edge> EDGE = AvroCodec.of(Edge.class);

  private static Map<String, String> table(DicutTestKit kit) {
    Map<String, String> table = new HashMap<>();
    kit.cutRecords()
        .forEach(
            record ->
                table.compute(
                    record.key(),
                    (name, old) -> record.value() == null ? null : record.value().getSide()));
    return table;
  }

  @ParameterizedTest
  @CsvSource({"key, 1, 50", "key, 3, 50", "pair, 3, 50", "record, 2, 50", "pair, 2, 5000"})
  void aChangelogGivesTheAnswerAndTheCutOfItsLiveEdges(
      String identity, int partitions, int budget) {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of(
                "dicut.algorithm",
                "sweep",
                "dicut.budget",
                budget,
                "dicut.identity",
                identity,
                "dicut.cut.topic",
                "sides",
                "dicut.on.error",
                "skip",
                "dicut.max.passes",
                4),
            partitions);
    Random random = new Random(partitions);
    Map<String, Edge> live = new HashMap<>();
    for (int at = 0; at < 1500; at++) {
      Edge edge = new Edge("v" + random.nextInt(30), "v" + random.nextInt(60));
      String key = "k" + random.nextInt(500);
      if (!identity.equals("key")) {
        kit.record(null, EDGE.encode(edge));
        live.put(identity.equals("pair") ? edge.toString() : "" + at, edge);
      } else if (random.nextInt(3) == 0) {
        kit.record(key.getBytes(UTF_8), at % 50 == 0 ? new byte[] {1} : null);
        live.remove(key);
      } else {
        kit.upsert(key, edge.getSource(), edge.getTarget());
        live.put(key, edge);
      }
    }
    Estimate expected =
        Estimator.estimate(
            sink ->
                live.forEach((key, edge) -> sink.upsert(key, edge.getSource(), edge.getTarget())),
            Options.builder()
                .algorithm(Algorithm.SWEEP)
                .budget(budget)
                .maxPasses(4)
                .keepCut(true)
                .build());
    RunResult result = kit.run();
    assertThat(result.getError()).isNull();
    assertThat(
            List.of(
                result.getLower(),
                result.getUpper(),
                result.getEdges(),
                result.getVertices(),
                result.getPasses(),
                result.getRegime()))
        .isEqualTo(
            List.of(
                expected.estimate(),
                expected.upper().orElseThrow(),
                expected.edges(),
                expected.vertices().orElseThrow(),
                expected.passes(),
                budget == 50 ? "swept" : "whole"));
    Cut cut = expected.cut().orElseThrow();
    assertThat(table(kit))
        .isEqualTo(
            IntStream.range(0, cut.size())
                .boxed()
                .collect(
                    Collectors.toMap(
                        cut::name, vertex -> cut.isSource(vertex) ? "source" : "sink")));
  }

  @ParameterizedTest
  @CsvSource({"probe, 1000", "sweep, 1"})
  void laterRunsWriteOnlyWhatChanged(String algorithm, int budget) {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of(
                "dicut.algorithm", algorithm, "dicut.budget", budget, "dicut.cut.topic", "sides"),
            2);
    kit.edge("a", "b").edge("c", "d").edge("e", "f");
    assertThat(kit.run().getSwitched()).isZero();
    assertThat(kit.run().getSwitched()).isZero();
    assertThat(kit.cutRecords()).hasSize(6);
    RunResult result = kit.delete("c\td").edge("d", "c").delete("e\tf").edge("g", "b").run();
    assertThat(result.getSwitched()).isEqualTo(2);
    assertThat(result.getHeaviestSwitched())
        .map(vertex -> vertex.getName() + " " + vertex.getSide())
        .containsExactly("c sink", "d source");
    assertThat(kit.cutRecords().subList(6, kit.cutRecords().size()))
        .map(TestRecord::key)
        .containsExactlyInAnyOrder("c", "d", "e", "f", "g");
    assertThat(table(kit))
        .isEqualTo(Map.of("a", "source", "b", "sink", "c", "sink", "d", "source", "g", "source"));
  }

  @Test
  void aCutPastTheBudgetNeedsASweep() {
    DicutTestKit kit =
        DicutTestKit.create(Map.of("dicut.budget", 2000, "dicut.cut.topic", "sides"));
    IntStream.range(0, 3000).forEach(at -> kit.edge("a" + at, "b" + at));
    assertThat(kit.run().getError()).contains("--algorithm sweep");
    assertThat(kit.cutRecords()).isEmpty();
  }

  @Test
  void tooManyVerticesFailTheFirstPass() {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of("dicut.algorithm", "sweep", "dicut.budget", 1, "dicut.max.vertices", 10));
    IntStream.range(0, 100).forEach(at -> kit.edge("a" + at, "b" + at));
    RunResult result = kit.run();
    assertThat(result.getError()).contains("--max-vertices");
    assertThat(result.getBadInput()).isTrue();
    assertThat(result.getPasses()).isZero();
  }
}
