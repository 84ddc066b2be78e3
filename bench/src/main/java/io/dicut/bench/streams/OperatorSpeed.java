package io.dicut.bench.streams;

import static io.dicut.bench.held.Processes.print;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.avro.Edge;
import io.dicut.avro.RunResult;
import io.dicut.serdes.DicutSerdes;
import io.dicut.topology.EdgeStream;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Watcher;
import io.dicut.topology.internal.process.Folders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** How long the typed operator takes to catch up, against {@code watch} on the same topic. */
public final class OperatorSpeed {
  private static final int ROUNDS = 3;

  private OperatorSpeed() {}

  public static void measure(EmbeddedBroker broker, int edges) {
    try (EdgeTopic topic = new EdgeTopic(broker, edges, edges, 4)) {
      for (int round = 1; round <= ROUNDS; round++) {
        double watch = watchSeconds(topic, "watch-" + round);
        double operator = operatorSeconds(topic, "operator-" + round);
        print(
            "Catching up: watch %.1f s, the operator %.1f s: %.2f times as long",
            watch, operator, operator / watch);
      }
    }
  }

  private static double watchSeconds(EdgeTopic topic, String id) {
    Path state = Folders.temporary("dicut-bench-");
    long start = System.nanoTime();
    try (Watcher watcher =
        Watched.start(Watched.settings(topic, state).with(Catalog.APPLICATION_ID, id))) {
      Watched.await(watcher, result -> true);
      return Watched.secondsSince(start);
    } finally {
      Folders.delete(state);
    }
  }

  /** It has the clients' settings of {@code watch}, and its time ends with a committed result. */
  private static double operatorSeconds(EdgeTopic topic, String id) {
    Path state = Folders.temporary("dicut-bench-");
    Settings settings = Watched.settings(topic, state).with(Catalog.APPLICATION_ID, id);
    long start = System.nanoTime();
    try (Cluster cluster = Cluster.connect(settings)) {
      cluster.maker().ensure(TopicSpec.results(cluster.names()));
      StreamsBuilder builder = new StreamsBuilder();
      EdgeStream.of(
              builder.stream(topic.name, Consumed.with(Serdes.String(), DicutSerdes.edge())),
              Edge::getSource,
              Edge::getTarget)
          .idFromKey(key -> key)
          .cut("cut")
          .results()
          .to(cluster.names().resultsTopic(), Produced.with(Serdes.String(), DicutSerdes.result()));
      Properties properties = new Properties();
      properties.putAll(cluster.properties().live());
      properties.put("state.dir", state.toString());
      try (KafkaStreams streams = new KafkaStreams(builder.build(), properties);
          ResultReader results = ResultReader.fromStart(cluster)) {
        streams.start();
        List<RunResult> found;
        do {
          found = results.poll(Duration.ofMillis(100));
        } while (found.stream().noneMatch(result -> result.getRecords() == topic.records));
        return Watched.secondsSince(start);
      }
    } finally {
      Folders.delete(state);
    }
  }
}
