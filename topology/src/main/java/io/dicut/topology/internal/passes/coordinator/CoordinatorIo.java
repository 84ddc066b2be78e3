package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.RunStarted;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.phase.PartsSource;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.warnings.internal.Warning;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** What the coordinator needs beyond the control topic. Failures are {@code DicutException}s. */
public interface CoordinatorIo extends PartsSource {
  /**
   * Fills in a run's snapshot, its topic's id and the start of its parts, and makes the topics that
   * it writes to.
   */
  void open(RunStarted run, Settings settings);

  /** Reads a sample of a snapshot, and checks it for signs of a misread. */
  TopicReview sample(RunStarted run, Settings settings);

  /**
   * Writes records outside any transaction. Returns the offset of the first, once the broker has
   * them all.
   */
  long write(Consumer<Consumer<ProducerRecord<byte[], byte[]>>> records);

  /**
   * Calls {@code work}, perhaps more than once, and returns when what it last sent is committed.
   * Nothing is written once a later run has begun to write. The default serves where there is only
   * one coordinator, as in the test kit.
   */
  default void writeFenced(RunStarted run, Consumer<FencedWriter.Output> work) {
    write(records -> work.accept(records::accept));
  }

  /** Returns the number of a topic's partitions. */
  int partitions(String topic);

  /** Reads the committed records that a topic holds now. */
  void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> reader);

  /** Reads each partition from an offset on, the records of aborted transactions included. */
  default void readUncommitted(
      String topic, IntToLongFunction from, Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    read(
        topic,
        record -> {
          if (record.offset() >= from.applyAsLong(record.partition())) {
            reader.accept(record);
          }
        });
  }

  /** Says what has become of the edge topic, if it is no longer the one of the snapshot. */
  Optional<String> replacement(RunStarted run);

  /**
   * Returns warnings about what has happened to the topic since the snapshot, and about the results
   * topic.
   */
  List<Warning> review(RunStarted run, Settings settings);

  /** Returns the clock that gives a run its times, and its window its end. */
  InstantSource clock();

  /** Returns the instance's client of Schema Registry, if it has one. */
  @Nullable SchemaRegistry registry();
}
