package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** After a fault in Kafka, a result is right for its offsets, or warns, or the task refuses. */
class ContinuityTest {
  private static final long DAY = Duration.ofDays(1).toMillis();

  @AutoClose DrivenWatch watch = new DrivenWatch(Map.of(), 1);
  private int edges;

  private String edge() {
    return "{'src':%d,'dst':'hub','g':'x'}".formatted(edges++);
  }

  private void send(int count) {
    IntStream.range(0, count).forEach(at -> watch.send("k" + edges, edge()));
  }

  private ConsumerRecord<byte[], byte[]> append() {
    return watch.topic.append(0, "k" + edges, edge(), watch.topic.now);
  }

  private void begin(Map<String, ?> properties, boolean compacted) {
    watch.close();
    ModelTopic topic = new ModelTopic(1);
    topic.tombstoneLife = compacted ? OptionalLong.of(DAY) : OptionalLong.empty();
    watch = new DrivenWatch(properties, topic, List.of(Map.of()), List.of(Map.of()));
    send(10);
    watch.settle();
  }

  /** Leaves the tasks stopped for a while, and starts them again. */
  private void stop(long millis, Runnable meanwhile) {
    Map<Bytes, byte[]> store = watch.readers.get(0).commit();
    meanwhile.run();
    watch.topic.now += millis;
    watch.restartReader(0, store);
    watch.restart();
  }

  private void handLast() {
    watch.hand(watch.topic.logs.get(0).lastEntry().getValue());
  }

  @Test
  void recordsThatAStartedTaskWasNotHandedAreReadAgainAndRefusedOnlyIfThatFails() {
    begin(Map.of(), false);
    ConsumerRecord<byte[], byte[]> skipped = append();
    stop(0, this::append);
    assertThatThrownBy(this::handLast).isInstanceOf(TaskMigratedException.class);
    watch.restartReader(0);
    watch.hand(skipped);
    handLast();
    assertThat(watch.settle().getEdges()).isEqualTo(12);

    append();
    stop(0, this::append);
    assertThatThrownBy(this::handLast).isInstanceOf(TaskMigratedException.class);
    watch.restartReader(0);
    assertThatThrownBy(this::handLast).hasMessageContainingAll("offset 12", "--generation 1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void skippedRecordsAtTheEndAreNoticedThoughNoneFollows(boolean groupHasPassedThem) {
    begin(Map.of(), false);
    stop(0, this::append);
    watch.topic.committed = groupHasPassedThem ? 11 : 10;
    assertThatThrownBy(
            () -> IntStream.range(0, groupHasPassedThem ? 5 : 40).forEach(at -> watch.tick()))
        .isInstanceOf(TaskMigratedException.class);
  }

  @Test
  void aMissingBatchIsNeverPassedOver() {
    begin(Map.of(), false);
    watch.losesBatches = true;
    send(5);
    watch.tick();
    watch.losesBatches = false;
    send(1);
    assertThatThrownBy(watch::tick).isInstanceOf(TaskMigratedException.class);
    watch.restart();
    assertThatThrownBy(() -> watch.deliver(0, watch.batches.get(watch.batches.size() - 1)))
        .hasMessageContainingAll("repartition topic", "--generation 1");
    assertThat(watch.results.get("").getEdges()).isEqualTo(10);
  }

  @Test
  void recordsAndBatchesThatComeAgainChangeNothing() {
    begin(Map.of(), false);
    watch.send("k0", null);
    RunResult before = watch.settle();
    stop(0, () -> {});
    watch.deliver(0, watch.batches.get(0));
    watch.hand(watch.topic.logs.get(0).get(0L));
    assertThat(watch.settle())
        .extracting(RunResult::getEdges, RunResult::getRecords, RunResult::getWarnings)
        .containsExactly(9L, before.getRecords(), List.of());
  }

  @ParameterizedTest
  @CsvSource({"SC, has lost its changelog", "S, lost its oldest records", "LG, each key's group"})
  void aLostPartOfAReadersStoresIsRefused(String lost, String said) {
    begin(Map.of("dicut.group.by", "g"), false);
    Map<Bytes, byte[]> store = watch.readers.get(0).commit();
    store.keySet().removeIf(key -> lost.indexOf(key.get()[0]) >= 0);
    watch.topic.trim();
    assertThatThrownBy(
            () -> {
              watch.restartReader(0, store);
              watch.tick();
            })
        .hasMessageContainingAll(said, "--generation 1");
  }

  @ParameterizedTest
  @CsvSource({"2, false", "20, false", "2, true", "20, true"})
  void aLogThatWasCutBackAndWrittenAnewIsRefused(int newRecords, boolean whileStopped) {
    begin(Map.of(), false);
    Runnable election =
        () -> {
          watch.topic.logs.get(0).tailMap(5L).clear();
          watch.topic.ends[0] = 5;
          IntStream.range(0, newRecords).forEach(at -> append());
        };
    assertThatThrownBy(
            () -> {
              if (whileStopped) {
                stop(0, election);
              } else {
                election.run();
                watch.hand(watch.topic.logs.get(0).get(5L));
              }
              watch.settle();
            })
        .hasMessageContainingAll("unclean leader election", "--generation 1");
  }

  @Test
  void abortedRecordsLeaveNoLagAndNoWarningOnceTheyAreTrimmed() {
    begin(Map.of(), false);
    watch.topic.ends[0] += 120_001;
    assertThat(watch.settle().getLag()).isZero();
    stop(DAY, watch.topic::trim);
    send(1);
    assertThat(watch.settle())
        .extracting(RunResult::getEdges, RunResult::getWarnings)
        .containsExactly(11L, List.of());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void recordsThatRetentionTookUnreadAreNamedUntilTheirWindowHasPassed(boolean whileStopped) {
    begin(Map.of("dicut.window", "1h"), false);
    Runnable loss =
        () -> {
          append();
          watch.topic.trim();
        };
    if (whileStopped) {
      stop(0, loss);
    } else {
      loss.run();
    }
    send(1);
    assertThat(watch.settle().getWarnings())
        .singleElement()
        .asString()
        .contains("up to 1 ", "[records-lost]");
    stop(3_600_000, () -> {});
    send(1);
    assertThat(watch.settle().getWarnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"25, 3, true", "25, 1, true", "25, 0, false", "23, 3, false"})
  void aGapAfterAStopThatOutlastedTheTombstonesIsNamed(int hours, int gap, boolean warns) {
    begin(Map.of(), true);
    stop(
        hours * 3_600_000L,
        () -> {
          watch.topic.ends[0] += gap;
          append();
        });
    handLast();
    watch.settle();
    watch.restartReader(0);
    watch.restart();
    assertThat(watch.settle().getWarnings())
        .hasSize(warns ? 1 : 0)
        .allMatch(text -> text.matches(".*--generation 1.*deletes-lost]"));
  }

  @Test
  void quietDaysAndMarkersAreNoAbsence() {
    begin(Map.of(), true);
    watch.topic.now += 3 * DAY;
    watch.settle();
    stop(60_000, () -> watch.topic.ends[0] += 50);
    watch.settle();
    stop(
        3 * DAY,
        () -> {
          append();
          watch.topic.ends[0]++;
        });
    handLast();
    assertThat(watch.settle())
        .extracting(RunResult::getLag, RunResult::getWarnings)
        .containsExactly(0L, List.of());
  }

  @ParameterizedTest
  @CsvSource({"0, true", "10, false"})
  void aNewGenerationNamesTheRowsThatOnlyTheLastOneHeld(long heldFrom, boolean warns) {
    begin(Map.of(), false);
    watch.close();
    watch.topic.trim();
    watch.topic.heldEarlier = new OffsetRange(0, heldFrom, 10L, null);
    watch =
        new DrivenWatch(
            Map.of("dicut.generation", 1), watch.topic, List.of(Map.of()), List.of(Map.of()));
    watch.topic.isAlone = false;
    send(1);
    assertThat(watch.settle()).as("while another generation may write").isNull();
    watch.topic.isAlone = true;
    assertThat(watch.settle().getWarnings())
        .hasSize(warns ? 1 : 0)
        .allMatch(text -> text.endsWith("[rows-not-inherited]"));
  }

  @Test
  void aNewCutTopicGetsEverySideAndLosesThoseOfOthers() {
    begin(Map.of("dicut.cut.topic", "sides"), false);
    Map<String, String> before = Map.copyOf(watch.sides);
    watch.topic.cutTopicId = "made again";
    watch.sides.clear();
    watch.sides.put("stale", "sink");
    watch.topic.cutKeys.addAll(List.of("stale", "hub"));
    watch.restart();
    watch.settle();
    assertThat(watch.sides).hasSize(11).isEqualTo(before);
  }

  @Test
  void aBadRecordThatStoppedItGetsOneLetterAndCountsOnceAfterARestartThatSkips() {
    begin(Map.of(), false);
    watch.send("bad", "{'src':1}");
    assertThatThrownBy(watch::settle).hasMessageContaining("offset 10");
    watch.settings =
        watch.settings.with(Catalog.ON_ERROR, "skip").with(Catalog.DEAD_LETTER_TOPIC, "dead");
    stop(0, () -> {});
    assertThat(watch.settle())
        .extracting(RunResult::getRecords, RunResult::getRejects)
        .containsExactly(11L, 1L);
    stop(0, () -> {});
    watch.settle();
    assertThat(watch.deadLetters)
        .singleElement()
        .extracting(Record::key)
        .isEqualTo(ModelTopic.bytes("bad"));
  }

  @Test
  void aStoredFaultIsJudgedAnewSinceItsCauseMayHavePassed() {
    begin(Map.of(), false);
    watch.send("late", "{'src':1}");
    send(1);
    // The same place can now be read, as when the registry has learnt its schema.
    watch
        .topic
        .logs
        .get(0)
        .put(
            10L,
            new ConsumerRecord<>(
                "edges", 0, 10, ModelTopic.bytes("late"), ModelTopic.bytes(edge())));
    stop(0, () -> {});
    assertThat(watch.settle().getEdges()).isEqualTo(12);
  }

  @Test
  void aProducersHeaderIsNoTimestamp() {
    begin(Map.of("dicut.window", "1h"), false);
    append().headers().add("dicut.timestamp", "abc".getBytes(UTF_8));
    handLast();
    assertThat(watch.settle().getEdges()).isEqualTo(11);
  }

  @Test
  void aRevivedTaskKeepsOneTicker() {
    begin(Map.of(), false);
    for (MockTask<?, ?, ?, ?> task : List.of(watch.readers.get(0), watch.graphs.get(0))) {
      task.revive();
      assertThat(task.scheduled()).hasSize(1);
    }
  }
}
