package io.dicut.topology.internal.instance;

import io.dicut.topology.internal.cluster.CursorClients;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;

/** A running Kafka Streams application: the coordinator, or one phase. */
final class StreamsApp implements AutoCloseable {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

  private final KafkaStreams streams;

  private StreamsApp(KafkaStreams streams) {
    this.streams = streams;
  }

  static StreamsApp start(
      Topology topology,
      Map<String, Object> config,
      StateFolder folder,
      StreamsUncaughtExceptionHandler onFault) {
    Properties properties = new Properties();
    properties.putAll(config);
    properties.put("state.dir", folder.path().toString());
    StreamsApp app = new StreamsApp(new KafkaStreams(topology, properties, new CursorClients()));
    try {
      app.streams.setUncaughtExceptionHandler(onFault);
      app.streams.start();
      return app;
    } catch (RuntimeException e) {
      app.close();
      throw e;
    }
  }

  Map<MetricName, ? extends Metric> metrics() {
    return streams.metrics();
  }

  /** Leaves the group: a member that stayed would hold up the others, and the group's deletion. */
  @Override
  public void close() {
    streams.close(
        CloseOptions.groupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(CLOSE_TIMEOUT));
  }
}
