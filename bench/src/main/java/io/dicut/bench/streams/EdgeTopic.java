package io.dicut.bench.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.avro.Edge;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.jspecify.annotations.Nullable;

/** A compacted topic of keyed Avro edges from a power-law graph with ten edges to a vertex. */
public final class EdgeTopic implements AutoCloseable {
  private static final int RECORDS_A_MILLISECOND = 1000;
  private static final AtomicInteger COUNT = new AtomicInteger();

  final String name = "edges" + COUNT.incrementAndGet();
  final long records;
  final int partitions;
  final Cluster cluster;
  private final Instant start = Instant.now().minus(Duration.ofHours(1));
  private long written;

  /** Writes the first {@code records} edges of a graph of {@code edges} edges. */
  public EdgeTopic(EmbeddedBroker broker, long edges, long records, int partitions) {
    this.records = records;
    this.partitions = partitions;
    cluster =
        Cluster.connect(
            Settings.DEFAULTS
                .with(Catalog.BOOTSTRAP_SERVER, broker.bootstrapServers())
                .with(Catalog.TOPIC, name)
                .with(Catalog.APPLICATION_ID, "on-" + name + "-app"));
    // The lag keeps the cleaner from taking a core in the middle of a measurement.
    cluster
        .maker()
        .ensure(
            new TopicSpec(
                name,
                partitions,
                Map.of("cleanup.policy", "compact", "min.compaction.lag.ms", "86400000"),
                Map.of(),
                "edges"));
    AvroCodec<Edge> codec = AvroCodec.of(Edge.class);
    try (Producer<byte[], byte[]> producer =
        cluster.newProducer(Map.of("batch.size", 256 << 10, "linger.ms", 50))) {
      Family.POWERLAW.generate(
          edges / 10,
          edges,
          1,
          (source, target) -> {
            if (written++ < records) {
              byte[] key = (source + "\t" + target).getBytes(UTF_8);
              byte[] value = codec.encode(new Edge(Long.toString(source), Long.toString(target)));
              var unused =
                  producer.send(
                      new ProducerRecord<>(
                          name,
                          null,
                          start.toEpochMilli() + written / RECORDS_A_MILLISECOND,
                          key,
                          value));
            }
          });
    }
    long stored =
        cluster.topics().committedRanges(name).stream().mapToLong(range -> range.getEnd()).sum();
    if (stored != records) {
      throw new IllegalStateException("wrote " + stored + " of " + records + " records");
    }
  }

  @Override
  public void close() {
    new Janitor(cluster).deleteTopic(name);
    cluster.close();
  }

  /** Limits what each client of the broker may fetch, until the result is run. */
  public Runnable throttle(double bytesPerSecond) {
    setQuota(bytesPerSecond);
    return () -> setQuota(null);
  }

  private void setQuota(@Nullable Double bytesPerSecond) {
    ClientQuotaEntity everyClient =
        new ClientQuotaEntity(Collections.singletonMap(ClientQuotaEntity.CLIENT_ID, null));
    cluster.await(
        cluster
            .admin()
            .alterClientQuotas(
                List.of(
                    new ClientQuotaAlteration(
                        everyClient,
                        List.of(
                            new ClientQuotaAlteration.Op("consumer_byte_rate", bytesPerSecond)))))
            .all());
  }

  /** Returns the time from which the given number of last records are stamped. */
  public Instant timeOfLast(long count) {
    return start.plusMillis((records - count) / RECORDS_A_MILLISECOND);
  }
}
