package io.dicut.bench.streams;

import static io.dicut.bench.held.Processes.print;

import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Repartitioned;

/** The baseline for {@code watch}: the same clients and repartition, and no work or store. */
final class EmptyLiveTopology implements AutoCloseable {
  private final LongAdder records = new LongAdder();
  private final KafkaStreams streams;

  EmptyLiveTopology(EdgeTopic topic, int tasks, Path state) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(topic.name, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .repartition(
            Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withNumberOfPartitions(tasks))
        .foreach((key, value) -> records.increment());
    Properties properties = new Properties();
    properties.putAll(topic.cluster.properties().live());
    properties.put("application.id", "frame-of-" + topic.name);
    properties.put("state.dir", state.resolve("frame").toString());
    streams = new KafkaStreams(builder.build(), properties);
  }

  /** Runs until it has read so many records in all, and returns the seconds that this took. */
  double readUpTo(long total) {
    long start = System.nanoTime();
    if (streams.isPaused()) {
      streams.resume();
    } else {
      streams.start();
    }
    while (records.sum() < total) {
      LockSupport.parkNanos(10_000_000);
    }
    double seconds = Watched.secondsSince(start);
    streams.pause();
    return seconds;
  }

  static void compare(String what, long records, double seconds, double emptySeconds) {
    print(
        "%s: %,.0f a second, against %,.0f for the empty topology: %.2f",
        what, records / seconds, records / emptySeconds, emptySeconds / seconds);
  }

  @Override
  public void close() {
    streams.close();
  }
}
