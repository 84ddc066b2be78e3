package io.dicut.topology.test;

import io.dicut.topology.internal.process.Folders;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;

/** A {@code TopologyTestDriver} for records of bytes, with a state folder of its own. */
final class Driver implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(50);

  private final Path folder = Folders.temporary("dicut-test-");
  private final Map<String, TestInputTopic<byte[], byte[]>> inputs = new HashMap<>();
  private final TopologyTestDriver driver;

  Driver(Topology topology, InstantSource clock) {
    Properties properties = new Properties();
    properties.put("state.dir", folder.toString());
    driver = new TopologyTestDriver(topology, properties, clock.instant());
  }

  void pipe(String topic, TestRecord<byte[], byte[]> record) {
    ByteArraySerializer bytes = new ByteArraySerializer();
    inputs
        .computeIfAbsent(topic, name -> driver.createInputTopic(name, bytes, bytes))
        .pipeInput(
            new TestRecord<>(
                record.key(),
                record.value(),
                new RecordHeaders(record.headers().toArray()),
                record.timestamp()));
  }

  /** Moves the clock on far enough for every punctuator to run once. */
  void tick() {
    driver.advanceWallClockTime(TICK);
  }

  List<TestRecord<byte[], byte[]>> drain(String topic) {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    return driver.createOutputTopic(topic, bytes, bytes).readRecordsToList();
  }

  @Override
  public void close() {
    driver.close();
    Folders.delete(folder);
  }
}
