package io.dicut.topology.internal.operations;

import io.dicut.serdes.internal.avro.WeightedEdge;
import io.dicut.serdes.internal.records.EdgeFormat;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Writes keyed edges to a topic, which is made compacted if it is missing. */
public final class EdgeWriter {
  public static final int DEFAULT_PARTITIONS = 4;
  public static final String WEIGHT_FIELD = WeightedEdge.FIELD;
  private static final int MOST_PARTITIONS = 10_000;
  private static final Map<String, Object> BULK =
      Map.of("batch.size", 256 << 10, "linger.ms", 50, "request.timeout.ms", 10_000);

  private final String topic;
  private final EdgeFormat format;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private final Callback onSent =
      (metadata, fault) -> {
        if (fault != null) {
          failure.compareAndSet(null, fault);
        }
      };

  private EdgeWriter(String topic, EdgeFormat format, Producer<byte[], byte[]> producer) {
    this.topic = topic;
    this.format = format;
    this.producer = producer;
  }

  /** Returns what {@code work} returns, once the cluster has all that it wrote. */
  public static <T> T write(
      Settings settings,
      int partitions,
      Encoding encoding,
      boolean weighted,
      Function<EdgeWriter, T> work) {
    if (partitions < 1 || partitions > MOST_PARTITIONS) {
      throw new InvalidInputException(
          "--partitions must be from 1 to " + MOST_PARTITIONS + ", not " + partitions);
    }
    String topic = settings.get(Catalog.TOPIC);
    try (Cluster cluster = Cluster.connect(settings)) {
      EdgeFormat format =
          EdgeFormat.prepared(topic, encoding == Encoding.JSON, weighted, cluster.registry());
      cluster.maker().ensure(TopicSpec.edges(topic, partitions));
      EdgeWriter writer = new EdgeWriter(topic, format, cluster.newProducer(BULK));
      try {
        T outcome = work.apply(writer);
        writer.producer.flush();
        writer.stopOnFailure();
        return outcome;
      } finally {
        Shutdown.uninterrupted(() -> writer.producer.close(Duration.ZERO));
      }
    }
  }

  public void edge(byte[] key, String source, String target, double weight) {
    stopOnFailure();
    var unused =
        producer.send(
            new ProducerRecord<>(topic, key, format.encode(source, target, weight)), onSent);
  }

  public void delete(byte[] key) {
    stopOnFailure();
    var unused = producer.send(new ProducerRecord<>(topic, key, null), onSent);
  }

  private void stopOnFailure() {
    Exception fault = failure.get();
    if (fault != null) {
      throw new KafkaException(fault);
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptException("loading");
    }
  }
}
