package io.dicut.topology.internal.cluster;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyQueryMetadata;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.jspecify.annotations.Nullable;

/** A running Kafka Streams application: the coordinator, one phase, or the live topology. */
public final class StreamsApp implements AutoCloseable {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

  private final KafkaStreams streams;

  private StreamsApp(KafkaStreams streams) {
    this.streams = streams;
  }

  /** Starts an application. If {@code clients} is null, Streams makes its own. */
  public static StreamsApp start(
      Topology topology,
      Map<String, Object> config,
      StateFolder folder,
      @Nullable KafkaClientSupplier clients,
      StreamsUncaughtExceptionHandler onFault) {
    Properties properties = new Properties();
    properties.putAll(config);
    properties.put("state.dir", folder.path().toString());
    StreamsApp app =
        new StreamsApp(
            clients == null
                ? new KafkaStreams(topology, properties)
                : new KafkaStreams(topology, properties, clients));
    try {
      app.streams.setUncaughtExceptionHandler(onFault);
      app.streams.start();
      return app;
    } catch (RuntimeException e) {
      app.close();
      throw e;
    }
  }

  public boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Returns the {@code application.server} of the instance that hosts a store's partition. */
  @SuppressWarnings("removal") // The only abstract method of StreamPartitioner is deprecated.
  public Optional<String> hostOf(String store, int partition) {
    return Optional.ofNullable(
            streams.queryMetadataForKey(
                store,
                "",
                (StreamPartitioner<String, Object>)
                    (topic, key, value, count) -> Optional.of(Set.of(partition))))
        .map(KeyQueryMetadata::activeHost)
        .filter(host -> host.port() > 0)
        .map(host -> host.host() + ":" + host.port());
  }

  public Map<MetricName, ? extends Metric> metrics() {
    return streams.metrics();
  }

  /** Closes and leaves the group. A member that stayed would delay rebalances and the clean-up. */
  @Override
  public void close() {
    streams.close(
        CloseOptions.groupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(CLOSE_TIMEOUT));
  }
}
