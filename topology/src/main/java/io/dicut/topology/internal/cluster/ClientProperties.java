package io.dicut.topology.internal.cluster;

import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.wire.Pieces;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsConfig;

/** Kafka's properties for each role: tuned defaults, then the user's, then those that must hold. */
public final class ClientProperties {
  public static final String PHASE_POLL_RECORDS = "main.consumer.max.poll.records";

  private static final int MOST_DEFAULT_THREADS = 8;
  private static final int STREAMS_TRANSACTION_MILLIS = 10_000;
  // A pass can start only when the last fetch of the one before has returned.
  private static final int SHORT_FETCH_WAIT_MILLIS = 100;
  private static final int REQUESTS_IN_A_CALL = 5;
  private static final int LEAST_REQUEST_MILLIS = 1000;
  private static final Map<String, Object> TUNED =
      Map.ofEntries(
          // A pass may be short, so it must start, and notice others coming and going, quickly.
          Map.entry("poll.ms", 10),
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
          // Some services close the connection on a request of a mebibyte.
          Map.entry("max.request.size", Pieces.LARGEST_REQUEST),
          // A frozen broker accepts requests and never answers. The second limits a group join.

          Map.entry("request.timeout.ms", 10_000),
          Map.entry("max.poll.interval.ms", 60_000),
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
  private final int fetchWaitMillis;

  public ClientProperties(Settings settings) {
    this(settings, SHORT_FETCH_WAIT_MILLIS);
  }

  private ClientProperties(Settings settings, int fetchWaitMillis) {
    this.settings = settings;
    this.fetchWaitMillis = fetchWaitMillis;
  }

  /**
   * Returns the properties for reading a topic with these settings, which are empty if they may not
   * be seen. A broker before 3.8 cancels a read from tiered storage that outlasts the fetch's wait
   * (KAFKA-15776), so a topic that may be tiered gets Kafka's own default.
   */
  ClientProperties forTopic(Map<String, String> config) {
    boolean mayBeTiered = config.isEmpty() || "true".equals(config.get("remote.storage.enable"));
    return mayBeTiered ? withLongFetches() : this;
  }

  /** Returns the properties for a reader that mostly waits, and should wake seldom. */
  ClientProperties withLongFetches() {
    return new ClientProperties(settings, ConsumerConfig.DEFAULT_FETCH_MAX_WAIT_MS);
  }

  /**
   * A checkpoint holds its own offset, so no record counts twice and a phase needs no transactions.
   */
  public Map<String, Object> phase(String applicationId, int partitions) {
    Map<String, Object> properties = streams(applicationId, StreamsConfig.AT_LEAST_ONCE);
    int cores = Math.min(Runtime.getRuntime().availableProcessors(), MOST_DEFAULT_THREADS);
    properties.putIfAbsent("num.stream.threads", Math.max(1, Math.min(cores, partitions)));
    if (settings.passThrough().keySet().stream()
        .noneMatch(key -> key.endsWith("max.poll.records"))) {
      // So few that they are still in the processor's cache when the task reads them.
      properties.put(PHASE_POLL_RECORDS, 1000);
    }
    return properties;
  }

  public Map<String, Object> coordinator() {
    Map<String, Object> properties =
        streams(settings.get(Catalog.APPLICATION_ID), StreamsConfig.EXACTLY_ONCE_V2);
    properties.put("num.stream.threads", 1);
    // Each decision asks for its own commit. Any other is an empty transaction, which Streams makes
    // after every tick, and allows no rarer than a transaction's time-out.
    properties.put("commit.interval.ms", Integer.toString(coordinatorTransactionMillis()));
    return properties;
  }

  /** The live topology needs no client of its own, so either group protocol will do. */
  public Map<String, Object> live() {
    Map<String, Object> properties =
        streams(Names.of(settings).liveId(), StreamsConfig.EXACTLY_ONCE_V2);
    Map<String, Object> tuning =
        new HashMap<>(
            Map.of(
                "group.protocol",
                "classic",
                // An idle instance should sleep. A record ends either wait at once.
                "poll.ms",
                100,
                "fetch.max.wait.ms",
                ConsumerConfig.DEFAULT_FETCH_MAX_WAIT_MS,
                "heartbeat.interval.ms",
                1000,
                "retry.backoff.ms",
                100,
                "batch.size",
                256 << 10,
                // With a cache, a task stores its state once for each commit, and not each record.
                "statestore.cache.max.bytes",
                1 << 20,
                // A graph moves to a new instance at such a rebalance, once that has its store.

                "probing.rebalance.interval.ms",
                60_000));
    tuning
        .keySet()
        .forEach(
            key -> properties.put(key, settings.passThrough().getOrDefault(key, tuning.get(key))));
    if ("streams".equalsIgnoreCase(String.valueOf(properties.get("group.protocol")))) {
      // Under this protocol the broker sets them, and a client may not.
      properties.keySet().removeAll(List.of("session.timeout.ms", "heartbeat.interval.ms"));
    }
    return properties;
  }

  public int coordinatorTransactionMillis() {
    return transactionMillis(STREAMS_TRANSACTION_MILLIS);
  }

  /** Returns the user's time-out for transactions, or else {@code fallback}. */
  public int transactionMillis(int fallback) {
    String key = "transaction.timeout.ms";
    Map<String, Object> given = settings.passThrough();
    Object timeout = given.getOrDefault("producer." + key, given.getOrDefault(key, fallback));
    return (Integer) ConfigDef.parseType(key, timeout, ConfigDef.Type.INT);
  }

  Map<String, Object> admin() {
    Map<String, Object> properties = side().getAdminConfigs(clientId("admin"));
    long timeout = Math.min(Integer.MAX_VALUE, settings.get(Catalog.CONNECT_TIMEOUT).toMillis());
    askAnotherSoon(properties, "admin.");
    int request = Integer.parseInt(String.valueOf(properties.get("request.timeout.ms")).strip());
    properties.putIfAbsent("default.api.timeout.ms", (int) Math.max(timeout, request));
    return properties;
  }

  Map<String, Object> producer() {
    Map<String, Object> properties = side().getProducerConfigs(clientId("producer"));
    askAnotherSoon(properties, "producer.");
    return properties;
  }

  /** Returns a new consumer that belongs to no group and sees only committed data. */
  public Consumer<byte[], byte[]> newReader(String purpose) {
    return newReader(purpose, "earliest", IsolationLevel.READ_COMMITTED);
  }

  /** Returns a new member of a group, which sees only committed data and commits when told to. */
  public Consumer<byte[], byte[]> newMember(String group) {
    Map<String, Object> properties =
        withLongFetches().side().getRestoreConsumerConfigs(clientId("member"));
    // A static member's id is that of this instance in the group of Streams.
    properties.remove("group.instance.id");
    properties.putAll(
        Map.of(
            "group.id",
            group,
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            false));
    properties.put(
        "heartbeat.interval.ms",
        settings.passThrough().getOrDefault("heartbeat.interval.ms", 1000));
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Returns such a consumer for a few records here and there, which fetches little. */
  public Consumer<byte[], byte[]> newPeeker() {
    Settings small =
        settings.overriddenBy(
            Settings.fromProperties(
                Map.of("restore.consumer.max.partition.fetch.bytes", 64 << 10)));
    int wait = fetchWaitMillis == SHORT_FETCH_WAIT_MILLIS ? 10 : fetchWaitMillis;
    return new ClientProperties(small, wait).newReader("peek");
  }

  public Consumer<byte[], byte[]> newReader(
      String purpose, String offsetReset, IsolationLevel isolation) {
    Map<String, Object> properties = side().getRestoreConsumerConfigs(clientId(purpose));
    askAnotherSoon(properties, "consumer.");
    properties.put("isolation.level", isolation.toString());
    properties.put("auto.offset.reset", offsetReset);
    properties.put("allow.auto.create.topics", false);
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /**
   * One request gets a part of the time that a call has, which leaves time to ask another broker.
   */
  private void askAnotherSoon(Map<String, Object> properties, String prefix) {
    String key = "request.timeout.ms";
    if (!settings.passThrough().containsKey(key)
        && !settings.passThrough().containsKey(prefix + key)) {
      int share =
          (int)
              Math.min(
                  Integer.MAX_VALUE,
                  Math.max(
                      LEAST_REQUEST_MILLIS,
                      settings.get(Catalog.CONNECT_TIMEOUT).toMillis() / REQUESTS_IN_A_CALL));
      properties.put(key, share);
      properties.putIfAbsent("socket.connection.setup.timeout.ms", share);
    }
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
    properties.put("fetch.max.wait.ms", fetchWaitMillis);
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
