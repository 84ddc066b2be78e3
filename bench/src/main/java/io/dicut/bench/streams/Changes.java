package io.dicut.bench.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.Edge;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.sketch.internal.generate.Family;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes changes to a topic: in turn a new edge, and the deletion of an older one. */
final class Changes {
  private static final int KEPT = 20_000;

  /** When a record was sent, and where it went. */
  record Sent(long nanos, int partition, long offset) {}

  private final EdgeTopic topic;
  private final AvroCodec<Edge> codec = AvroCodec.of(Edge.class);
  private final LongArrayList ends = new LongArrayList();
  private int written;

  /** Draws the new edges from a power-law graph on the given vertices. */
  Changes(EdgeTopic topic, long vertices) {
    this.topic = topic;
    Family.POWERLAW.generate(
        vertices, 5 * vertices, 2, (source, target) -> ends.add((source << 32) | target));
  }

  /** Writes in one transaction, so that a reader finds all of the changes waiting at once. */
  void writeAtOnce(int count) {
    try (Producer<byte[], byte[]> producer =
        topic.cluster.newProducer(
            Map.of("transactional.id", topic.name, "batch.size", 256 << 10, "linger.ms", 50))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (int at = 0; at < count; at++) {
        var unused = producer.send(next());
      }
      producer.commitTransaction();
    }
  }

  /** Writes at a steady rate. A record's time is when it was due, so a slow producer counts too. */
  CompletableFuture<Void> writeSteadily(int perSecond, int seconds, Consumer<Sent> listener) {
    return CompletableFuture.runAsync(
        () -> {
          try (Producer<byte[], byte[]> producer =
              topic.cluster.newProducer(Map.of("linger.ms", 5))) {
            long start = System.nanoTime();
            for (long at = 0; at < (long) perSecond * seconds; at++) {
              long due = start + at * 1_000_000_000 / perSecond;
              if (due > System.nanoTime()) {
                LockSupport.parkNanos(1_000_000);
              }
              long sent = Math.min(due, System.nanoTime());
              var unused =
                  producer.send(
                      next(),
                      (place, fault) ->
                          listener.accept(new Sent(sent, place.partition(), place.offset())));
            }
          }
        },
        task -> new Thread(task).start());
  }

  private ProducerRecord<byte[], byte[]> next() {
    int edge = written / 2;
    if (written++ % 2 == 1 && edge >= KEPT) {
      return new ProducerRecord<>(topic.name, key(edge - KEPT), null);
    }
    long pair = ends.getLong(edge % ends.size());
    return new ProducerRecord<>(
        topic.name,
        key(edge),
        codec.encode(new Edge(Long.toString(pair >>> 32), Integer.toString((int) pair))));
  }

  private static byte[] key(int edge) {
    return ("change-" + edge).getBytes(UTF_8);
  }
}
