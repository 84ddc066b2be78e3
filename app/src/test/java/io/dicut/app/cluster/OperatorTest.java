package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.TestApp;
import io.dicut.app.support.Watching;
import io.dicut.avro.Edge;
import io.dicut.avro.RunResult;
import io.dicut.serdes.DicutSerdes;
import io.dicut.topology.CutStreams;
import io.dicut.topology.EdgeStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The typed operator in an application of its own, on a real broker. */
class OperatorTest {
  @AutoClose final TestApp app = new TestApp().createTopic(2, Map.of());
  @TempDir Path folder;

  private final Map<String, RunResult> results = new ConcurrentHashMap<>();

  private KafkaStreams start(String guarantee, String state) {
    StreamsBuilder builder = new StreamsBuilder();
    KStream<String, Edge> edges =
        builder.stream(app.topic, Consumed.with(Serdes.String(), DicutSerdes.edge()));
    CutStreams<String, Edge> cut =
        EdgeStream.of(edges, Edge::getSource, Edge::getTarget)
            .idFromKey(key -> key)
            .every(Duration.ofMillis(200))
            .cut("flow");
    cut.results().foreach(results::put);
    Properties properties = new Properties();
    properties.putAll(
        Map.of(
            "bootstrap.servers",
            app.servers,
            "application.id",
            app.id,
            "processing.guarantee",
            guarantee,
            "state.dir",
            folder.resolve(state).toString()));
    KafkaStreams streams = new KafkaStreams(builder.build(), properties);
    streams.start();
    return streams;
  }

  private RunResult follow(String guarantee, String state, long records) {
    KafkaStreams streams = start(guarantee, state);
    try {
      return await()
          .atMost(TestApp.PATIENCE)
          .until(() -> results.get(""), result -> result != null && result.getRecords() == records);
    } finally {
      streams.close(
          CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exactly_once_v2", "at_least_once"})
  void itSendsBatchesAndGoesOnFromItsChangelogsAfterARestart(String guarantee) {
    Watching topic = new Watching(app, folder);
    topic.write(0, 20_000);
    assertThat(follow(guarantee, "first", 20_000).getEdges()).isEqualTo(20_000);
    assertThat(
            app.cluster
                .topics()
                .committedRanges(app.id + "-flow-changes-repartition")
                .get(0)
                .getEnd())
        .isLessThan(1000);

    app.write("k0", null).edge("k1", "hub", "v1");
    assertThat(follow(guarantee, "second", 20_002))
        .extracting(RunResult::getEdges, RunResult::getEstimate, RunResult::getWarnings)
        .containsExactly(19_999L, 19_998 / 19_999.0, List.of());
  }
}
