package io.dicut.topology.internal.cluster;

import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Writes many records in order, and waits until the brokers have them all. */
public final class BulkWriter {
  private BulkWriter() {}

  /** Returns the offset of the first record, or -1 if there was none. */
  public static long write(
      Cluster cluster, Consumer<Consumer<ProducerRecord<byte[], byte[]>>> records) {
    return write(cluster, Map.of("batch.size", 1 << 16, "buffer.memory", 8L << 20), records);
  }

  /** Like {@link #write(Cluster, Consumer)}, with the caller's own producer settings. */
  public static long write(
      Cluster cluster,
      Map<String, Object> tuning,
      Consumer<Consumer<ProducerRecord<byte[], byte[]>>> records) {
    AtomicReference<@Nullable Exception> fault = new AtomicReference<>();
    List<Future<RecordMetadata>> first = new ArrayList<>();
    Producer<byte[], byte[]> producer = cluster.newProducer(tuning);
    try {
      records.accept(
          record -> {
            stopOnFailure(fault.get());
            Future<RecordMetadata> sent =
                producer.send(record, (written, e) -> fault.compareAndSet(null, e));
            if (first.isEmpty()) {
              first.add(sent);
            }
          });
      producer.flush();
      stopOnFailure(fault.get());
      return first.isEmpty() ? -1 : cluster.await(first.get(0)).offset();
    } finally {
      Shutdown.uninterrupted(() -> producer.close(Duration.ZERO));
    }
  }

  private static void stopOnFailure(@Nullable Exception fault) {
    if (fault != null) {
      throw new KafkaException(fault);
    }
    // A producer with room in its buffer would not notice an interrupt.
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptException("writing");
    }
  }
}
