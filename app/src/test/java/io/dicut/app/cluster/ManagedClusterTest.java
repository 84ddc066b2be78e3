package io.dicut.app.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.SideTable;
import io.dicut.app.support.TestApp;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.wire.Pieces;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One broker with the restrictions of several managed services at once, and Kafka's default wait
 * for a new group.
 */
class ManagedClusterTest {
  private static final int LARGEST_REQUEST = 1_046_528;
  private static final AtomicInteger CREATIONS = new AtomicInteger();
  private static EmbeddedBroker broker;

  @AutoClose final TestApp app = new TestApp(broker);
  @TempDir Path folder;

  /** Refuses small segments, a setting that it does not know, and one application's changelogs. */
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata request) {
      CREATIONS.incrementAndGet();
      Map<String, String> config = request.configs();
      if (Long.parseLong(config.getOrDefault("segment.bytes", "52428800")) < 52_428_800
          || config.containsKey("min.cleanable.dirty.ratio")
          || request.topic().startsWith("banned-phase")) {
        throw new PolicyViolationException("not on this plan");
      }
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() {
    broker =
        EmbeddedBroker.start(
            0,
            null,
            Map.of(
                "create.topic.policy.class.name",
                Policy.class.getName(),
                "delete.topic.enable",
                "false",
                "log.cleanup.policy",
                "compact",
                "socket.request.max.bytes",
                Integer.toString(LARGEST_REQUEST),
                "transaction.max.timeout.ms",
                "15000",
                "group.initial.rebalance.delay.ms",
                "3000"));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void afterItsFirstRunAMonitorMakesNoTopicAndJoinsNoGroup() {
    Path graph = Graphs.generate(folder, "powerlaw", 50_000, 200_000);
    app.load(graph, 4);
    try (Cli serve = Cli.start("serve", app.flags(), "--seed=1", "--budget=150000")) {
      app.awaitResults(1);
      int creations = CREATIONS.get();
      List<String> members = members();

      for (int run = 0; run < 2; run++) {
        JsonNode result = Cli.run("trigger", app.connection(), "--wait", "--json").json();
        assertThat(Cli.answer(result))
            .as(serve.err())
            .isEqualTo(Cli.answer(Cli.run("estimate", graph, "--json", "--budget=150000").json()));
        assertThat(result.get("warnings")).isEmpty();
      }

      assertThat(CREATIONS).hasValue(creations);
      assertThat(members()).hasSizeGreaterThan(2).isEqualTo(members);
      app.awaitStandingTopics(3);
      assertThat(app.cluster.topics().config(app.id + "-results"))
          .containsEntry("cleanup.policy", "delete")
          .containsEntry("retention.ms", "-1");
    }
    assertThat(Cli.run("clean", app.connection()).err())
        .contains("delete.topic.enable=false", app.id + "-control");
  }

  @Test
  void aLargeCutIsPublishedInSmallRequestsAndShortTransactions() {
    app.load(Graphs.generate(folder, "random", 100_000, 60_000), 8);
    String sides = "sides-of-" + app.id;

    JsonNode result =
        app.run("--algorithm=sweep", "--budget=1000", "--max-passes=4", "--cut-topic", sides)
            .json();

    assertThat(app.read(sides)).hasSize(result.get("vertices").asInt());
  }

  @Test
  void watchPublishesALargeCutInSmallRequestsAndShortTransactions() {
    app.load(Graphs.generate(folder, "random", 100_000, 60_000), 4);
    String sides = "sides-of-" + app.id;

    try (Cli watch = Cli.start("watch", app.flags(), "--cut-topic", sides, "--state-dir", folder)) {
      RunResult first = app.awaitResults(1).get(0);

      assertThat(first.getEdges()).as(watch.err()).isEqualTo(60_000);
      assertThat(first.getWarnings()).isEmpty();
      assertThat(new SideTable(app, sides).latest(IsolationLevel.READ_COMMITTED))
          .hasSize(first.getVertices().intValue());
    }
  }

  @Test
  void aRefusalOfWhatIsNeededNamesTheTopicAndTheRemedy() {
    app.createCompactedTopic(1).edge("k", "a", "b");
    assertThat(app.run("--command-property=topic.segment.bytes=2000000").failure(1))
        .contains(app.id + "-control", "not on this plan", "topic.*");
    assertThat(
            Cli.run(
                    "run",
                    "--bootstrap-server",
                    app.servers,
                    "--topic",
                    app.topic,
                    "--application-id=banned")
                .failure(1))
        .contains("banned-phase-", "dicut topics");
  }

  @Test
  void largeDeadLettersAreKeptAndAResultsTopicThatLosesDrawsAWarning() {
    app.createTopic(1, Map.of("cleanup.policy", "delete", "max.message.bytes", "4000000"))
        .edge("k", "a", "b");
    app.cluster.maker().ensure(new TopicSpec(app.id + "-results", 1, Map.of(), Map.of(), "a test"));
    byte[] text = ("{" + "x".repeat(1_500_000)).getBytes(UTF_8);
    // Too random to fit a request once compressed, with the headers that a dead letter gains.
    byte[] noise = new byte[1_020_000];
    new Random(1).nextBytes(noise);
    try (Producer<byte[], byte[]> gzip =
        app.cluster.newProducer(
            Map.of("compression.type", "gzip", "max.request.size", 4_000_000))) {
      Stream.of(text, noise)
          .forEach(value -> app.cluster.await(gzip.send(new ProducerRecord<>(app.topic, value))));
    }

    JsonNode result = app.run("--on-error=skip", "--dead-letter-topic", app.id + "-dead").json();

    assertThat(result.get("rejects").asInt()).isEqualTo(2);
    assertThat(result.get("warnings").toString()).contains("-results is compacted");
    List<ConsumerRecord<byte[], byte[]>> letters = app.read(app.id + "-dead");
    assertThat(letters.get(0).value()).isEqualTo(text);
    assertThat(letters.subList(1, 3))
        .map(piece -> new String(piece.headers().lastHeader("dicut.piece").value(), UTF_8))
        .containsExactly("value 1/2", "value 2/2");
    assertThat(
            Pieces.join(
                letters.stream().skip(1).map(piece -> ByteBuffer.wrap(piece.value())).toList()))
        .isEqualTo(noise);
  }

  private List<String> members() {
    Janitor janitor = new Janitor(app.cluster);
    return janitor.groups(group -> group.startsWith(app.id)).stream()
        .flatMap(group -> janitor.members(group).stream())
        .map(MemberDescription::consumerId)
        .sorted()
        .toList();
  }
}
