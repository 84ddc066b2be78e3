package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.Options;
import io.dicut.topology.Changelog;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The whole protocol under TopologyTestDriver. */
class ProtocolTest {
  @Test
  void theControlTopicTellsTheStoryOfARun() {
    DicutTestKit kit =
        DicutTestKit.create(Map.of(), 2).edge("a", "b").edge("b", "c").edge("c", "a");

    RunResult result = kit.run();

    assertThat(result.getEstimate()).isEqualTo(1.0 / 3);
    assertThat(kit.controlMessages().stream().map(m -> m.getBody().getClass().getSimpleName()))
        .containsExactly(
            "RunRequested",
            "CoordinatorClaimed",
            "RunStarted",
            "PartitionEnded",
            "PartitionEnded",
            "Chunk",
            "PassCompleted",
            "PartitionEnded",
            "PartitionEnded",
            "RunCompleted");
  }

  @Property(seed = "31", tries = 6, shrinking = ShrinkingMode.OFF)
  void aChangelogInAnyPartitionsGivesTheAnswerOfItsLiveEdges(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 7) int partitions) {
    Changelog log = Changelog.random(seed, 1500, 8000);
    Estimate expected =
        Estimator.estimate(log.compacted(), Options.builder().budget(3000).seed(seed).build());

    RunResult result =
        log.writeTo(
                DicutTestKit.create(Map.of("dicut.budget", 3000, "dicut.seed", seed), partitions))
            .run();

    assertThat(result.getRegime()).isNotEqualTo("whole");
    assertSameAnswer(result, expected);
    assertThat(result.getRecords()).isEqualTo(8000);
  }

  @ParameterizedTest
  @EnumSource(names = {"NEIGHBORHOOD", "NEIGHBORHOOD_3PASS"})
  void thePapersAlgorithmsRunOnTheSameTopology(Algorithm algorithm) {
    Changelog log = Changelog.random(5, 1500, 4000);
    Estimate expected =
        Estimator.estimate(
            log.compacted(), Options.builder().algorithm(algorithm).sampleRate(0.9).build());

    RunResult result =
        log.writeTo(
                DicutTestKit.create(
                    Map.of("dicut.algorithm", algorithm.label(), "dicut.sample.rate", 0.9), 3))
            .run();

    assertSameAnswer(result, expected);
    assertThat(result.getPasses()).isEqualTo(algorithm == Algorithm.NEIGHBORHOOD ? 2 : 3);
    assertThat(result.getLower()).isNull();
  }

  @Test
  void anAlgorithmThatGivesUpIsAFailedResultAndNoNumber() {
    Map<String, Object> tooSmall =
        Map.of("dicut.algorithm", "neighborhood", "dicut.sample.rate", 1, "dicut.budget", 1000);

    RunResult result = Changelog.random(5, 1500, 4000).writeTo(DicutTestKit.create(tooSmall)).run();

    assertThat(result.getStatus()).isEqualTo("failed");
    assertThat(result.getEstimate()).isNull();
    assertThat(result.getError()).contains("budget");
  }

  @Test
  void aBadRecordFailsItsRunAndDoesNotBlockTheNext() {
    DicutTestKit kit =
        DicutTestKit.create(Map.of()).edge("a", "b").record(null, bytes("{\"source\":1}"));

    RunResult result = kit.run();

    assertThat(result.getBadInput()).isTrue();
    assertThat(result.getError()).contains("topic edges, partition 0, offset 1", "target");
    assertThat(kit.run().getRunId()).isNotEqualTo(result.getRunId());
  }

  @Test
  void aSkippedRecordRemovesItsKeysEdgeAndIsADeadLetterOnce() {
    DicutTestKit kit =
        DicutTestKit.create(Map.of("dicut.on.error", "skip", "dicut.dead.letter.topic", "dead"))
            .upsert("k", "a", "b")
            .upsert("other", "c", "d")
            .record(bytes("k"), bytes("{broken"));

    RunResult result = kit.run();

    assertThat(result.getEdges()).isEqualTo(1);
    assertThat(result.getRejects()).isEqualTo(1);
    List<TestRecord<byte[], byte[]>> letters = kit.deadLetters();
    assertThat(letters).hasSize(1);
    assertThat(letters.get(0).value()).isEqualTo(bytes("{broken"));
    assertThat(letters.get(0).headers().lastHeader("__streams.errors.offset").value())
        .isEqualTo(bytes("2"));
  }

  @Test
  void aLaterResultSaysWhetherItMovedAndCrossedTheThreshold() {
    DicutTestKit kit = DicutTestKit.create(Map.of("dicut.threshold", 0.75)).edge("a", "b");
    assertThat(kit.run().getPreviousEstimate()).isNull();

    RunResult same = kit.edge("c", "b").run();
    RunResult fallen = kit.edge("b", "a").edge("b", "c").run();

    assertThat(same.getMoved()).isFalse();
    assertThat(same.getThresholdCrossed()).isNull();
    assertThat(fallen.getPreviousEstimate()).isEqualTo(1.0);
    assertThat(fallen.getMoved()).isTrue();
    assertThat(fallen.getThresholdCrossed()).isEqualTo("down");
  }

  @Test
  void underPairIdentityADeleteNeedsItsEnds() {
    RunResult result =
        DicutTestKit.create(Map.of("dicut.identity", "pair"))
            .edge("a", "b")
            .upsert("k", "c", "d")
            .delete("a\tb")
            .delete("k")
            .run();

    assertThat(result.getEdges()).isEqualTo(1);
    assertThat(result.getWarnings()).singleElement().asString().contains("no effect: 1");
  }

  private static void assertSameAnswer(RunResult result, Estimate expected) {
    assertThat(result.getEstimate()).isEqualTo(expected.estimate());
    assertThat(result.getLower())
        .isEqualTo(expected.lower().stream().boxed().findFirst().orElse(null));
    assertThat(result.getUpper())
        .isEqualTo(expected.upper().stream().boxed().findFirst().orElse(null));
    assertThat(result.getEdges()).isEqualTo(expected.edges());
    assertThat(result.getStoredEdges()).isEqualTo(expected.storedEdges());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
