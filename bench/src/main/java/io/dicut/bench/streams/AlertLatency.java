package io.dicut.bench.streams;

import static io.dicut.bench.held.Processes.print;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.avro.Edge;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Watcher;
import io.dicut.topology.internal.process.Folders;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Times a burst's last record to its committed alert, on a broker and with the default {@code
 * --every}.
 */
public final class AlertLatency {
  private static final int FAN = 40;
  private static final int BLOCK = 7;

  private AlertLatency() {}

  public static void measure(EmbeddedBroker broker, int fans) {
    Path state = Folders.temporary("dicut-bench-");
    AvroCodec<Edge> codec = AvroCodec.of(Edge.class);
    try (EdgeTopic topic = new EdgeTopic(broker, 100_000, 100_000, 4);
        Producer<byte[], byte[]> producer = topic.cluster.newProducer(Map.of())) {
      ObjLongConsumer<Edge> send =
          (edge, time) -> {
            var unused =
                producer.send(
                    new ProducerRecord<>(
                        topic.name,
                        null,
                        time,
                        edge.toString().getBytes(UTF_8),
                        codec.encode(edge)));
          };
      // With no window, scoring needs rows in the last 24 spans.
      IntStream.range(0, 2000)
          .forEach(
              second ->
                  send.accept(
                      new Edge("old-" + second, "old-" + (second + 1)),
                      System.currentTimeMillis() + 1000L * second - 2_000_000));
      producer.flush();
      // Only a whole burst reaches these levels.
      Settings settings =
          Watched.settings(topic, state)
              .with(Catalog.SPAN, "20s")
              .with(Catalog.ALERT_LEVEL, "off,fan-in=" + FAN + ",block=" + BLOCK / 2.0);
      try (Watcher watcher = Watched.start(settings)) {
        Watched.await(watcher, result -> true);
        for (int sinks : new int[] {1, BLOCK}) {
          double[] seconds =
              IntStream.range(0, sinks == 1 ? fans : fans / 10)
                  .mapToDouble(
                      trial -> {
                        String name = "burst-" + sinks + "-" + trial + "-";
                        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(200_000_000));
                        IntStream.range(0, sinks == 1 ? FAN : BLOCK * BLOCK)
                            .forEach(
                                pair ->
                                    send.accept(
                                        new Edge(
                                            name + "s" + pair / sinks, name + "t" + pair % sinks),
                                        System.currentTimeMillis()));
                        long start = System.nanoTime();
                        producer.flush();
                        Watched.await(
                            watcher,
                            result ->
                                result.getAlerts().stream()
                                    .anyMatch(
                                        alert ->
                                            String.valueOf(alert.getLeader()).startsWith(name)));
                        return Watched.secondsSince(start);
                      })
                  .sorted()
                  .toArray();
          print(
              "From the last record of %d %s to the alert: median %.2f s, 99th percentile %.2f s",
              seconds.length,
              sinks == 1 ? "fans" : "blocks",
              seconds[seconds.length / 2],
              seconds[(seconds.length * 99 + 99) / 100 - 1]);
        }
      }
    } finally {
      Folders.delete(state);
    }
  }
}
