package io.dicut.bench.streams;

import io.dicut.avro.Edge;
import io.dicut.serdes.DicutSerdes;
import io.dicut.topology.internal.cluster.ClientProperties;
import io.dicut.topology.internal.process.Folders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.state.Stores;

/** Other ways to read the topic, with a phase's own client tuning and thread count. */
public final class Baselines {
  private static final long CHECK_NANOS = 10_000_000;

  /** The cost of the tables; bytes are those of the stores and their changelogs. */
  public record Tables(double seconds, long edgeBytes, long degreeBytes) {}

  private Baselines() {}

  /** Returns the seconds that one consumer takes to fetch every record. */
  public static double bareConsumer(EdgeTopic topic) {
    long start = System.nanoTime();
    try (Consumer<byte[], byte[]> consumer = topic.cluster.properties().newReader("bare")) {
      consumer.assign(
          IntStream.range(0, topic.partitions)
              .mapToObj(at -> new TopicPartition(topic.name, at))
              .toList());
      for (long read = 0; read < topic.records; ) {
        read += consumer.poll(Duration.ofMillis(100)).count();
      }
      return (System.nanoTime() - start) / 1e9;
    }
  }

  /** Returns the seconds that a topology takes which only counts the records as bytes. */
  public static double emptyTopology(EdgeTopic topic) {
    LongAdder read = new LongAdder();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(topic.name, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .foreach((key, value) -> read.increment());
    Path state = Folders.temporary("dicut-bench-");
    double seconds = time(builder, properties(topic, state), () -> read.sum() >= topic.records);
    Folders.delete(state);
    return seconds;
  }

  /**
   * Keeps a KTable of the edges and, fed by it, a table of out-degrees. A real solution would need
   * in-degrees too, and the clock stops before the degrees have caught up, so this errs in its
   * favour.
   */
  public static Tables tables(EdgeTopic topic) {
    LongAdder read = new LongAdder();
    StreamsBuilder builder = new StreamsBuilder();
    KTable<byte[], Edge> edges =
        builder.stream(topic.name, Consumed.with(Serdes.ByteArray(), DicutSerdes.edge()))
            .peek((key, value) -> read.increment())
            .toTable(
                Materialized.<byte[], Edge>as(Stores.persistentTimestampedKeyValueStore("edges"))
                    .withKeySerde(Serdes.ByteArray())
                    .withValueSerde(DicutSerdes.edge()));
    edges
        .groupBy(
            (key, edge) -> KeyValue.pair(edge.getSource(), 1L),
            Grouped.with(Serdes.String(), Serdes.Long()))
        .count(Materialized.as("degrees"));
    Path state = Folders.temporary("dicut-bench-");
    Properties properties = properties(topic, state);
    // These settings suit a phase's few large writes, and would slow many small ones.
    List.of("statestore.cache.max.bytes", "rocksdb.config.setter", "linger.ms")
        .forEach(properties::remove);
    double seconds = time(builder, properties, () -> read.sum() >= topic.records);
    String id = properties.getProperty("application.id");
    Tables tables =
        new Tables(seconds, bytes(topic, state, id, "edges"), bytes(topic, state, id, "degrees"));
    Folders.delete(state);
    return tables;
  }

  private static long bytes(EdgeTopic topic, Path state, String id, String store) {
    long bytes = Footprint.onBroker(topic.cluster, (id + "-" + store + "-changelog")::equals);
    for (int task = 0; task < 2 * topic.partitions; task++) {
      String name = task / topic.partitions + "_" + task % topic.partitions;
      bytes += Footprint.onDisk(state.resolve(Path.of(id, name, "rocksdb", store)).toFile());
    }
    return bytes;
  }

  private static Properties properties(EdgeTopic topic, Path state) {
    Properties properties = new Properties();
    properties.putAll(
        topic.cluster.properties().phase("baseline-" + UUID.randomUUID(), topic.partitions));
    properties.put("state.dir", state.toString());
    // Small polls suit a phase, which processes records inside the poll, but would slow a baseline.
    properties.remove(ClientProperties.PHASE_POLL_RECORDS);
    return properties;
  }

  private static double time(StreamsBuilder builder, Properties properties, BooleanSupplier done) {
    long start = System.nanoTime();
    try (KafkaStreams streams = new KafkaStreams(builder.build(), properties)) {
      streams.start();
      while (!done.getAsBoolean()) {
        if (streams.state().hasStartedOrFinishedShuttingDown()) {
          throw new IllegalStateException("a baseline topology failed");
        }
        LockSupport.parkNanos(CHECK_NANOS);
      }
      return (System.nanoTime() - start) / 1e9;
    }
  }
}
