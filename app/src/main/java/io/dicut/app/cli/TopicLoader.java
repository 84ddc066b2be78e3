package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.avro.Edge;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.ReadCounts;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Shutdown;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Writes a graph file to a topic, one keyed record for each edge. */
final class TopicLoader {
  static final int DEFAULT_PARTITIONS = 4;

  private static final int MOST_PARTITIONS = 10_000;
  private static final Map<String, Object> BULK = Map.of("batch.size", 256 << 10, "linger.ms", 50);
  // The lag keeps the cleaner from a record that replaces one which a run has yet to read.
  private static final Map<String, String> TOPIC =
      Map.of(
          "cleanup.policy",
          "compact",
          "min.compaction.lag.ms",
          Long.toString(Duration.ofHours(1).toMillis()));

  private TopicLoader() {}

  static ReadCounts load(
      GraphFile graph,
      Settings settings,
      int partitions,
      Encoding encoding,
      ProgressLine progress) {
    if (partitions < 1 || partitions > MOST_PARTITIONS) {
      throw new InvalidInputException(
          "--partitions must be from 1 to " + MOST_PARTITIONS + ", not " + partitions);
    }
    String topic = settings.get(Catalog.TOPIC);
    try (Cluster cluster = Cluster.connect(settings)) {
      RecordFormat<Edge> format =
          RecordFormat.of(Edge.class, topic, encoding == Encoding.JSON, cluster.registry());
      format.prepare();
      cluster.topics().ensure(topic, partitions, TOPIC);
      AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
      Callback onSent =
          (metadata, fault) -> {
            if (fault != null) {
              failure.compareAndSet(null, fault);
            }
          };
      Producer<byte[], byte[]> producer = cluster.newProducer(BULK);
      try {
        ReadCounts counts =
            graph.read(
                (key, source, target) -> {
                  stopOn(failure.get());
                  byte[] value = format.encode(new Edge(source, target));
                  var unused = producer.send(new ProducerRecord<>(topic, key, value), onSent);
                },
                share -> progress.update("Loading", share));
        producer.flush();
        stopOn(failure.get());
        return counts;
      } finally {
        Shutdown.uninterrupted(() -> producer.close(Duration.ZERO));
      }
    }
  }

  private static void stopOn(@Nullable Exception failure) {
    if (failure != null) {
      throw new KafkaException(failure);
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptException("loading");
    }
  }
}
