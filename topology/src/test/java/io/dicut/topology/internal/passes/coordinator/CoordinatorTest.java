package io.dicut.topology.internal.passes.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.FailureReported;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.RunFailed;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.passes.phase.Cursor;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;
import io.dicut.topology.internal.wire.Messages;
import io.dicut.warnings.internal.Warning;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The coordinator alone, with no task ever answering it. */
class CoordinatorTest implements CoordinatorIo {
  private static final Settings SETTINGS = Settings.DEFAULTS.with(Catalog.TOPIC, "edges");

  private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

  private final TopologyTestDriver driver =
      new TopologyTestDriver(
          new Coordinator(SETTINGS, this, WireFormats.results(SETTINGS, null), Runnable::run)
              .topology(partition -> new Cursor.Driven(0)));

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void aRunWithNoProgressFailsOnBothTopics() {
    RunStarted run = start(null);
    driver.advanceWallClockTime(Duration.ofMinutes(4));
    send(new PartitionProgress(run.getRunId(), 1, 0, 5L));
    driver.advanceWallClockTime(Duration.ofMinutes(4));
    assertThat(results()).isEmpty();

    driver.advanceWallClockTime(Duration.ofMinutes(2));

    assertThat(results())
        .singleElement()
        .extracting(RunResult::getError)
        .asString()
        .contains("no progress", "[0]");
    assertThat(written()).singleElement().isInstanceOf(RunFailed.class);
  }

  @Test
  void twoFailuresOfOneRunGiveOneResult() {
    RunStarted run = start(null);
    send(new FailureReported(run.getRunId(), "first", false));
    tick();
    send(new FailureReported(run.getRunId(), "second", false));
    tick();

    assertThat(results()).extracting(RunResult::getError).containsExactly("first");
  }

  @Test
  void aRequestWithBadSettingsFailsAndTheNextIsServed() {
    send(new RunRequested("bad", Map.of("topic", "edges", "bugdet", "5")));

    RunStarted run = start(Map.of("topic", "edges", "seed", "random"));

    assertThat(results())
        .singleElement()
        .extracting(RunResult::getError)
        .asString()
        .contains("did you mean budget?");
    assertThat(run.getSettings().get("seed")).containsOnlyDigits();
  }

  @Test
  void aRunTakesItsTimesAndItsWindowFromTheClock() {
    RunStarted run = start(Map.of("topic", "edges", "window", "1h"));
    send(new FailureReported(run.getRunId(), "stopped", false));
    tick();
    // A window leaves out its end, so it ends just after the present millisecond.
    assertThat(results())
        .singleElement()
        .extracting(RunResult::getSince, RunResult::getStartedAt, RunResult::getFinishedAt)
        .containsExactly(NOW.plusMillis(1).minusSeconds(3600), NOW, NOW);
  }

  @Override
  public InstantSource clock() {
    return InstantSource.fixed(NOW);
  }

  @Override
  public void open(RunStarted run, Settings settings) {
    run.setOffsets(List.of(new OffsetRange(0, 0L, 10L, null)));
  }

  @Override
  public Optional<String> replacement(RunStarted run) {
    return Optional.empty();
  }

  @Override
  public TopicReview sample(RunStarted run, Settings settings) {
    return new TopicReview(settings, null, TopicSample.take(run, ranges -> List.of()));
  }

  @Override
  public long readParts(
      RunStarted run, long from, Predicate<SketchPage> reader, BooleanSupplier scanning) {
    throw new AssertionError("no pass has ended");
  }

  @Override
  public List<Warning> review(RunStarted run, Settings settings) {
    throw new AssertionError("no run has completed");
  }

  private RunStarted start(Map<String, String> settings) {
    send(new RunRequested("good", settings));
    tick();
    List<SpecificRecord> written = written();
    return (RunStarted) written.get(written.size() - 1);
  }

  private void tick() {
    for (int step = 0; step < 4; step++) {
      driver.advanceWallClockTime(Duration.ofMillis(50));
    }
  }

  private void send(SpecificRecord message) {
    driver
        .createInputTopic("dicut-control", new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(Messages.encode(message));
  }

  private List<SpecificRecord> written() {
    return read("dicut-control").stream()
        .map(bytes -> Messages.decode(bytes, 0).orElseThrow())
        .toList();
  }

  private List<RunResult> results() {
    return read("dicut-results").stream().map(AvroCodec.of(RunResult.class)::decode).toList();
  }

  private List<byte[]> read(String topic) {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    return driver.createOutputTopic(topic, bytes, bytes).readValuesToList();
  }

  @Override
  public long write(Consumer<Consumer<ProducerRecord<byte[], byte[]>>> records) {
    throw new UnsupportedOperationException();
  }

  @Override
  public int partitions(String topic) {
    return 1;
  }

  @Override
  public void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> reader) {}

  @Override
  public SchemaRegistry registry() {
    return null;
  }
}
