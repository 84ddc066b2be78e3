package io.dicut.app.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.SideTable;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.avro.RequestWithdrawn;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunStarted;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.passes.coordinator.FencedWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the cut topic holds after faults. The graph is a star, whose edges can all be reversed. */
class CutTopicTest {
  private static final int LEAVES = 2000;

  @AutoClose final TestApp app = new TestApp().createCompactedTopic(2);
  @TempDir Path folder;
  private final String topic = "sides-of-" + app.id;
  private final SideTable sides = new SideTable(app, topic);

  @Test
  void aWriterIsFencedOnceALaterRunHasWritten() {
    FencedWriter first = writerOfANewRun();

    assertThatThrownBy(
            () ->
                first.write(
                    output -> {
                      output.send(record("a", "first"));
                      await().until(() -> !sides.latest(READ_UNCOMMITTED).isEmpty());
                      writerOfANewRun().write(later -> later.send(record("a", "second")));
                      output.send(record("a", "first"));
                      output.send(record("b", "first"));
                    }))
        .hasMessageContaining("another coordinator has ended run");

    assertOnlyTheSecondRunIsRead();
  }

  @Test
  void aWriterThatWakesLateWritesNothingAndItsSuccessorStartsOver() {
    FencedWriter first = writerOfANewRun();
    int[] attempts = {0};

    writerOfANewRun()
        .write(
            output -> {
              output.send(record("a", "second"));
              if (attempts[0]++ == 0) {
                assertThatThrownBy(() -> first.write(late -> late.send(record("b", "first"))))
                    .hasMessageContaining("another coordinator has ended run");
              }
            });

    assertThat(attempts[0]).isEqualTo(2);
    assertOnlyTheSecondRunIsRead();
  }

  @Tag("slow")
  @Test
  void aCoordinatorThatWasFrozenWhilePublishingOverwritesNothing() throws IOException {
    int leaves = 300_000;
    writeStar(leaves, true);
    List<String> flags =
        Cli.words("--algorithm=sweep", "--cut-topic", topic, CrashTest.QUICK_FAILOVER);
    try (DicutProcess first =
        new DicutProcess(
            folder, "serve", app.flags(), flags, "--http-port=0", Trap.stopAtSide(500))) {
      first.awaitErr(Trap.FROZEN);
      assertThat(app.run(flags).exit()).isZero();
      writeStar(leaves, false);
      assertThat(app.run(flags).json().get("switched").asInt()).isEqualTo(leaves + 1);

      first.freeze(false);
      // Only a coordinator that has given up its old work can do another run.
      assertThat(
              Cli.run("trigger", app.connection(), "--wait", "--json")
                  .json()
                  .get("switched")
                  .asInt())
          .isZero();
    }

    assertStar(leaves, false);
    assertThat(app.read(topic)).hasSize(2 * (leaves + 1));
    assertThat(app.results()).hasSize(3);
  }

  @Test
  void aCancelledRunLeavesTheLastCutAndTheNextCorrectsWhatItAborted() {
    writeStar(LEAVES, true);
    assertThat(run().exit()).isZero();
    writeStar(LEAVES, false);
    app.edge("extra", "passer-by", "hub");

    assertThat(run(Trap.atEachSide(cancelAt(LEAVES + 2))).failure(1)).contains("cancelled");

    assertThat(sides.rows(READ_COMMITTED)).isEqualTo(star(LEAVES, true));
    assertThat(sides.rows(READ_UNCOMMITTED)).isNotEqualTo(star(LEAVES, true));
    writeStar(LEAVES, true);
    app.write("extra", null);
    assertThat(run().json().get("switched").asInt()).isZero();
    assertStar(LEAVES, true);
  }

  @Test
  void switchedCountsFromTheLastCompletedRunEvenAfterCompaction() {
    Map<String, String> eager =
        Map.of("cleanup.policy", "compact", "segment.ms", "1", "min.cleanable.dirty.ratio", "0");
    app.cluster.maker().ensure(new TopicSpec(topic, 1, eager, Map.of(), "a test"));
    writeStar(LEAVES, true);
    assertThat(run().exit()).isZero();
    writeStar(LEAVES, false);
    // A pause of half the time-out makes the writer commit, as it does with a very large cut.
    IntConsumer pause = sent -> LockSupport.parkNanos(sent == 500 ? 1_600_000_000 : 0);

    assertThat(
            run(
                    "--command-property=transaction.timeout.ms=3000",
                    Trap.atEachSide(pause.andThen(cancelAt(1000))))
                .failure(1))
        .contains("cancelled");

    assertThat(sides.rows(READ_COMMITTED)).filteredOn(star(LEAVES, false)::contains).hasSize(500);
    await().atMost(TestApp.PATIENCE).until(() -> app.read(topic).size() == LEAVES + 1);
    assertThat(run().json().get("switched").asInt()).isEqualTo(LEAVES + 1);
    assertStar(LEAVES, false);
    assertThat(run().json().get("switched").asInt()).isZero();
  }

  @Test
  void anotherFormatRewritesEverySideOnceAndSwitchesNone() {
    writeStar(10, true);
    assertThat(run().exit()).isZero();

    assertThat(run("--results-format=json").json().get("switched").asInt()).isZero();
    assertThat(run("--results-format=json").exit()).isZero();

    assertThat(sides.latest(READ_COMMITTED).values()).allMatch(value -> value[0] == '{');
    assertStar(10, true);
    assertThat(app.read(topic)).hasSize(22);
  }

  private Cli run(Object... more) {
    return app.run("--cut-topic", topic, List.of(more));
  }

  /** Cancels the run before that side is sent, once some of its sides have reached the broker. */
  private IntConsumer cancelAt(int side) {
    return sent -> {
      if (sent == side) {
        await().until(() -> !sides.rows(READ_UNCOMMITTED).equals(sides.rows(READ_COMMITTED)));
        List<RunStarted> runs = app.control(RunStarted.class);
        // On another thread, since the cancellation interrupts this one.
        RequestWithdrawn cancel = new RequestWithdrawn(runs.get(runs.size() - 1).getRequestId());
        new Thread(() -> app.cluster.send(cancel)).start();
        while (!Thread.currentThread().isInterrupted()) {
          LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        }
      }
    };
  }

  private void writeStar(int leaves, boolean outward) {
    app.writeAll(
        IntStream.range(0, leaves)
            .mapToObj(at -> "leaf-" + at)
            .map(
                leaf ->
                    new ProducerRecord<>(
                        app.topic,
                        TestApp.bytes("edge-to-" + leaf),
                        outward ? TestApp.avro("hub", leaf) : TestApp.avro(leaf, "hub"))));
  }

  private static List<String> star(int leaves, boolean outward) {
    return Stream.concat(
            Stream.of(outward ? "hub,source" : "hub,sink"),
            IntStream.range(0, leaves)
                .mapToObj(at -> "leaf-" + at + (outward ? ",sink" : ",source")))
        .sorted()
        .toList();
  }

  private void assertStar(int leaves, boolean outward) {
    for (IsolationLevel isolation : IsolationLevel.values()) {
      assertThat(sides.rows(isolation)).as("%s", isolation).isEqualTo(star(leaves, outward));
    }
  }

  private void assertOnlyTheSecondRunIsRead() {
    for (IsolationLevel isolation : IsolationLevel.values()) {
      assertThat(sides.latest(isolation)).containsOnlyKeys("a");
      assertThat(new String(sides.latest(isolation).get("a"), UTF_8)).isEqualTo("second");
    }
  }

  /** Starts a run on the control topic as a coordinator would, in place of any earlier one. */
  private FencedWriter writerOfANewRun() {
    app.cluster.maker().ensureApplication();
    app.cluster.maker().ensureCut(topic, 1);
    long number = app.read(app.cluster.names().controlTopic()).size();
    RunStarted run =
        RunStarted.newBuilder()
            .setRunId(Names.newRunId(number))
            .setNumber(number)
            .setRequestId(UUID.randomUUID().toString())
            .setSettings(Map.of())
            .setOffsets(List.of())
            .setStartedAt(Instant.now())
            .setWarnings(List.of())
            .build();
    app.cluster.send(new RunRequested(run.getRequestId(), null));
    app.cluster.send(run);
    return new FencedWriter(app.cluster, run);
  }

  private ProducerRecord<byte[], byte[]> record(String key, String value) {
    return new ProducerRecord<>(topic, TestApp.bytes(key), TestApp.bytes(value));
  }
}
