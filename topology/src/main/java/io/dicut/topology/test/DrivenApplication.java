package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.ControlMessage;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.passes.control.ActiveRun;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.coordinator.Coordinator;
import io.dicut.topology.internal.passes.coordinator.CoordinatorIo;
import io.dicut.topology.internal.passes.phase.Cursor;
import io.dicut.topology.internal.passes.phase.Pages;
import io.dicut.topology.internal.passes.phase.PassSpec;
import io.dicut.topology.internal.passes.phase.PhaseTopology;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;
import io.dicut.topology.internal.wire.Messages;
import io.dicut.warnings.internal.Warning;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.test.TestRecord;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the broker and the instance. It carries records between test drivers, and makes no
 * decisions.
 */
final class DrivenApplication implements CoordinatorIo {
  private final Settings settings;
  private final Names names;
  private final List<String> topics;
  private final int perTopic;
  private final @Nullable SchemaRegistry registry;
  private final List<List<TestRecord<byte[], byte[]>>> partitions;
  private final List<SpecificRecord> log = new ArrayList<>();
  private final ControlState state = new ControlState();
  private final List<ProducerRecord<byte[], byte[]>> sides = new ArrayList<>();
  private final List<SketchPage> parts = new ArrayList<>();
  private final List<TestRecord<byte[], byte[]>> deadLetters = new ArrayList<>();

  DrivenApplication(Settings settings, List<List<TestRecord<byte[], byte[]>>> partitions) {
    this.settings = settings;
    this.partitions = partitions;
    names = Names.of(settings);
    topics = EdgeTopics.names(settings);
    perTopic = partitions.size() / topics.size();
    registry = WireFormats.registry(settings);
  }

  RunResult run() {
    parts.clear();
    RecordFormat<RunResult> format = WireFormats.results(settings, registry);
    Coordinator role = new Coordinator(settings, this, format, Runnable::run);
    try (Driver coordinator =
        new Driver(role.topology(partition -> new Cursor.Driven(0)), clock())) {
      log.forEach(message -> coordinator.pipe(names.controlTopic(), asRecord(message)));
      append(coordinator, new RunRequested("test-" + log.size(), settings.sentWithRun()));
      while (true) {
        coordinator.tick();
        read(coordinator).forEach(this::apply);
        for (TestRecord<byte[], byte[]> result : coordinator.drain(names.resultsTopic())) {
          return format.decode(result.value(), result.headers());
        }
        state.active().filter(ActiveRun::isScanning).ifPresent(run -> scan(run, coordinator));
      }
    }
  }

  /** Returns what the last run wrote to the parts topic. */
  List<SketchPage> parts() {
    return List.copyOf(parts);
  }

  List<ControlMessage> controlMessages() {
    return log.stream().map(ControlMessage::new).toList();
  }

  List<TestRecord<byte[], byte[]>> deadLetters() {
    return List.copyOf(deadLetters);
  }

  List<TestRecord<String, VertexSide>> cutRecords() {
    return sides.stream()
        .map(
            record ->
                new TestRecord<>(
                    new String(record.key(), UTF_8),
                    record.value() == null
                        ? null
                        : WireFormats.sides(settings, registry)
                            .decode(record.value(), record.headers())))
        .toList();
  }

  @Override
  public long write(Consumer<Consumer<ProducerRecord<byte[], byte[]>>> records) {
    long first = parts.size();
    records.accept(
        record -> {
          if (record.topic().equals(names.partsTopic())) {
            parts.add(Pages.CODEC.decode(record.value()));
          } else {
            sides.add(record);
          }
        });
    return first;
  }

  @Override
  public @Nullable SchemaRegistry registry() {
    return registry;
  }

  @Override
  public InstantSource clock() {
    return InstantSource.system();
  }

  @Override
  public int partitions(String topic) {
    return perTopic;
  }

  @Override
  public void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    for (int at = 0, end = sides.size(); at < end; at++) {
      ProducerRecord<byte[], byte[]> record = sides.get(at);
      reader.accept(
          new ConsumerRecord<>(topic, record.partition(), at, record.key(), record.value()));
    }
  }

  @Override
  public void open(RunStarted run, Settings runSettings) {
    run.setOffsets(
        IntStream.range(0, partitions.size())
            .mapToObj(
                at ->
                    new OffsetRange(
                        at % perTopic,
                        0L,
                        (long) partitions.get(at).size(),
                        topics.size() > 1 ? topics.get(at / perTopic) : null))
            .toList());
    run.setPartsFrom(0L);
  }

  @Override
  public Optional<String> replacement(RunStarted run) {
    return Optional.empty();
  }

  @Override
  public TopicReview sample(RunStarted run, Settings runSettings) {
    return new TopicReview(
        runSettings,
        registry,
        TopicSample.take(
            run,
            ranges ->
                ranges.stream()
                    .flatMap(range -> records(runSettings.get(Catalog.TOPIC), range))
                    .toList()));
  }

  private Stream<ConsumerRecord<byte[], byte[]>> records(String topic, OffsetRange range) {
    return LongStream.range(range.getStart(), range.getEnd())
        .mapToObj(
            offset -> {
              TestRecord<byte[], byte[]> written =
                  partitions
                      .get(topics.indexOf(topic) * perTopic + range.getPartition())
                      .get((int) offset);
              return new ConsumerRecord<>(
                  topic,
                  range.getPartition(),
                  offset,
                  written.timestamp(),
                  TimestampType.CREATE_TIME,
                  ConsumerRecord.NULL_SIZE,
                  ConsumerRecord.NULL_SIZE,
                  written.key(),
                  written.value(),
                  written.headers(),
                  Optional.empty());
            });
  }

  @Override
  public long readParts(
      RunStarted run, long from, Predicate<SketchPage> reader, BooleanSupplier scanning) {
    for (int at = (int) from; at < parts.size(); at++) {
      if (reader.test(parts.get(at))) {
        return at + 1L;
      }
    }
    throw new DicutException("some sketch parts were never written");
  }

  @Override
  public List<Warning> review(RunStarted run, Settings runSettings) {
    return List.of();
  }

  /** A driver has one partition, so each partition's task gets a driver of its own. */
  private void scan(ActiveRun run, Driver coordinator) {
    PassSpec spec =
        PassSpec.of(settings, registry, run.started(), run.pass(), run.plan(), this, null);
    for (int partition = 0; partition < partitions.size() && run.isScanning(); partition++) {
      Cursor cursor = new Cursor.Driven(partition % perTopic);
      String topic = topics.get(partition / perTopic);
      try (Driver task = new Driver(PhaseTopology.of(spec, topic, ignored -> cursor), clock())) {
        partitions.get(partition).forEach(edge -> task.pipe(topic, edge));
        task.tick();
        task.drain(names.partsTopic()).forEach(page -> parts.add(Pages.CODEC.decode(page.value())));
        settings.find(Catalog.DEAD_LETTER_TOPIC).map(task::drain).ifPresent(deadLetters::addAll);
        read(task).forEach(message -> append(coordinator, message));
      }
    }
  }

  private List<SpecificRecord> read(Driver driver) {
    return driver.drain(names.controlTopic()).stream()
        .map(record -> Messages.decode(record.value(), log.size()).orElseThrow())
        .toList();
  }

  private void append(Driver coordinator, SpecificRecord message) {
    apply(message);
    coordinator.pipe(names.controlTopic(), asRecord(message));
  }

  private void apply(SpecificRecord message) {
    state.accept(log.size(), message);
    log.add(message);
  }

  private static TestRecord<byte[], byte[]> asRecord(SpecificRecord message) {
    return new TestRecord<>(Messages.encode(message));
  }
}
