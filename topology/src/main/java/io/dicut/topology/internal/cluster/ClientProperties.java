package io.dicut.topology.internal.cluster;

import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsConfig;

/** Kafka's properties for each role: tuned defaults, then the user's, then those that must hold. */
public final class ClientProperties {
  private static final int MOST_DEFAULT_THREADS = 8;
  private static final Map<String, Object> TUNED =
      Map.ofEntries(
          // A phase is short, so it must start, and notice others coming and going, quickly.
          Map.entry("poll.ms", 10),
          Map.entry("fetch.max.wait.ms", 100),
          Map.entry("retry.backoff.ms", 20),
          Map.entry("heartbeat.interval.ms", 300),
          Map.entry("session.timeout.ms", 10_000),
          Map.entry("linger.ms", 5),
          Map.entry("enable.metrics.push", false),
          Map.entry("max.task.idle.ms", -1),
          Map.entry("max.poll.records", 10_000),
          Map.entry("buffered.records.per.partition", 50_000),
          Map.entry("receive.buffer.bytes", 1 << 20),
          Map.entry("send.buffer.bytes", 1 << 20),
          Map.entry("fetch.max.bytes", 16 << 20),
          // A dead letter is as large as the edge topic allowed.
          Map.entry("max.request.size", 30 << 20),
          // The cleaner never touches the newest segment, so a large one would hoard checkpoints.
          Map.entry("topic.segment.bytes", 2 << 20),
          Map.entry("topic.min.cleanable.dirty.ratio", 0.1),
          Map.entry("statestore.cache.max.bytes", 0),
          Map.entry("rocksdb.config.setter", BoundedRocksDb.class));
  // Often found in a shared client file, and wrong for every client here.
  private static final List<String> IGNORED =
      List.of(
          "group.id",
          "transactional.id",
          "enable.auto.commit",
          "auto.offset.reset",
          "acks",
          "enable.idempotence");

  private final Settings settings;

  public ClientProperties(Settings settings) {
    this.settings = settings;
  }

  /** A pass is idempotent, so a phase needs no transactions. */
  public Map<String, Object> phase(String applicationId, int partitions) {
    Map<String, Object> properties = streams(applicationId, StreamsConfig.AT_LEAST_ONCE);
    int cores = Math.min(Runtime.getRuntime().availableProcessors(), MOST_DEFAULT_THREADS);
    properties.putIfAbsent("num.stream.threads", Math.max(1, Math.min(cores, partitions)));
    return properties;
  }

  public Map<String, Object> coordinator() {
    Map<String, Object> properties =
        streams(settings.get(Catalog.APPLICATION_ID), StreamsConfig.EXACTLY_ONCE_V2);
    properties.put("num.stream.threads", 1);
    properties.put("commit.interval.ms", 100);
    return properties;
  }

  Map<String, Object> admin() {
    Map<String, Object> properties = side().getAdminConfigs(clientId("admin"));
    int timeout =
        (int) Math.min(Integer.MAX_VALUE, settings.get(Catalog.CONNECT_TIMEOUT).toMillis());
    properties.putIfAbsent("request.timeout.ms", timeout);
    return properties;
  }

  Map<String, Object> producer() {
    return side().getProducerConfigs(clientId("producer"));
  }

  /** Returns a new consumer that belongs to no group and sees only committed data. */
  public Consumer<byte[], byte[]> newReader(String purpose) {
    Map<String, Object> properties = side().getRestoreConsumerConfigs(clientId(purpose));
    properties.put("isolation.level", "read_committed");
    properties.put("auto.offset.reset", "earliest");
    properties.put("allow.auto.create.topics", false);
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  private StreamsConfig side() {
    return new StreamsConfig(
        streams(settings.get(Catalog.APPLICATION_ID), StreamsConfig.AT_LEAST_ONCE));
  }

  private String clientId(String purpose) {
    Object base =
        settings.passThrough().getOrDefault("client.id", settings.get(Catalog.APPLICATION_ID));
    return base + "-" + purpose + "-" + Long.toHexString(System.nanoTime());
  }

  private Map<String, Object> streams(String applicationId, String guarantee) {
    Map<String, Object> properties = new HashMap<>(TUNED);
    properties.putAll(settings.passThrough());
    IGNORED.forEach(properties::remove);
    properties.computeIfPresent("client.id", (key, base) -> base + "-" + applicationId);
    properties.put("bootstrap.servers", settings.get(Catalog.BOOTSTRAP_SERVER));
    properties.put("application.id", applicationId);
    properties.put("processing.guarantee", guarantee);
    properties.put("main.consumer.isolation.level", "read_committed");
    // Only under the classic protocol does Streams take its consumer from a client supplier.
    properties.put("group.protocol", "classic");
    properties.put(BoundedRocksDb.MEMORY_MB, settings.get(Catalog.ROCKSDB_MEMORY_MB));
    return properties;
  }
}
