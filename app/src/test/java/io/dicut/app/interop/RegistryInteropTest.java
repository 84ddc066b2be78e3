package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Cli;
import io.dicut.avro.Edge;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.DicutSerdes;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** dicut between a real registry and a client that others wrote. */
@Tag("interop")
@Timeout(300)
class RegistryInteropTest {
  private static ApicurioServer registry;
  private static EmbeddedBroker broker;
  private static NodeClient client;

  @BeforeAll
  static void start() throws Exception {
    registry = new ApicurioServer();
    broker = EmbeddedBroker.start();
    client = new NodeClient(broker.bootstrapServers(), registry.url());
  }

  @AfterAll
  static void stop() {
    if (registry != null) {
      registry.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  private static RecordFormat<Edge> format(String topic, String url, boolean autoRegister) {
    return RecordFormat.of(
        Edge.class,
        topic,
        false,
        SchemaRegistry.create(
            Map.of("schema.registry.url", url, "auto.register.schemas", autoRegister)));
  }

  private static List<String> flags(String topic) {
    return List.of(
        "--bootstrap-server",
        broker.bootstrapServers(),
        "--topic",
        topic,
        "--schema-registry-url",
        registry.url());
  }

  @Test
  void estimatesTheOtherClientsEdgesAndWritesAResultThatItDecodes(@TempDir Path state)
      throws Exception {
    client.produce("follows", "AVRO", triangles());

    JsonNode printed = Cli.run("run", flags("follows"), "--state-dir", state, "--json").json();
    JsonNode decoded = client.consume("dicut-results", 1).get(0);

    assertThat(printed.get("edges").asLong()).isEqualTo(30);
    assertThat(printed.get("estimate").asDouble()).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(List.of("runId", "status", "estimate", "lower", "upper", "edges", "tombstones"))
        .allSatisfy(
            field -> assertThat(decoded.required(field)).isEqualTo(printed.required(field)));
  }

  @Test
  void theOtherClientDecodesWhatLoadWrites(@TempDir Path folder) throws Exception {
    Path graph = Files.writeString(folder.resolve("graph.txt"), "a b\nb Åland\n7 a\n");

    Cli load = Cli.run("load", graph, flags("loaded"));

    assertThat(load.exit()).as(load.err()).isZero();
    assertThat(client.consume("loaded", 3))
        .map(edge -> edge.get("source").asText() + ">" + edge.get("target").asText())
        .containsExactlyInAnyOrder("a>b", "b>Åland", "7>a");
  }

  @Test
  void edgesWithAndWithoutWeightsShareAFullyCompatibleSubject(@TempDir Path folder)
      throws Exception {
    HttpRequest strict =
        HttpRequest.newBuilder(URI.create(registry.url() + "/config/amounts-value"))
            .header("Content-Type", "application/json")
            .PUT(HttpRequest.BodyPublishers.ofString("{\"compatibility\":\"FULL\"}"))
            .build();
    Path graph = Files.writeString(folder.resolve("graph.csv"), "from,to,amount\na,b,2.5\n");
    assertThat(Cli.run("load", graph, flags("amounts")).exit()).isZero();
    assertThat(
            HttpClient.newHttpClient()
                .send(strict, HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(200);
    Cli weighted = Cli.run("load", graph, flags("amounts"), "--weight-column=amount");
    assertThat(weighted.exit()).as(weighted.err()).isZero();
    assertThat(client.consume("amounts", 2))
        .map(edge -> edge.path("weight").asText())
        .containsExactlyInAnyOrder("", "2.5");
  }

  @Test
  void instancesThatStartTogetherAllRegisterTheSameNewSchema() throws Exception {
    int instances = 3;
    ExecutorService threads = Executors.newFixedThreadPool(instances);
    CyclicBarrier together = new CyclicBarrier(instances);
    try {
      for (int round = 0; round < 10; round++) {
        String topic = "raced-" + round;
        Callable<byte[]> write =
            () -> {
              RecordFormat<Edge> format = format(topic, registry.url(), true);
              together.await();
              return format.encode(new Edge("a", "b"));
            };
        List<Future<byte[]>> written = threads.invokeAll(Collections.nCopies(instances, write));
        for (Future<byte[]> value : written) {
          assertThat(value.get()).isEqualTo(written.get(0).get());
        }
      }
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void theOtherClientDecodesWhatThePublicSerdeWrites() throws Exception {
    Serde<Edge> serde = DicutSerdes.edge();
    serde.configure(Map.of("schema.registry.url", registry.url()), false);
    try (KafkaProducer<String, Edge> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.bootstrapServers()),
            new StringSerializer(),
            serde.serializer())) {
      producer.send(new ProducerRecord<>("written", "k", new Edge("Åland", "7"))).get();
    }

    assertThat(client.consume("written", 1))
        .singleElement()
        .hasToString("{\"source\":\"Åland\",\"target\":\"7\"}");
  }

  @Test
  void aLookUpFindsASchemaOnlyOnceItIsRegistered() {
    Edge edge = new Edge("a", "b");
    RecordFormat<Edge> lookingUp = format("looked-up", registry.url(), false);
    assertThatThrownBy(lookingUp::prepare).hasMessageContaining("auto.register.schemas is false");

    byte[] registered = format("looked-up", registry.url(), true).encode(edge);

    assertThat(lookingUp.encode(edge)).isEqualTo(registered);
    assertThat(lookingUp.decode(registered, new RecordHeaders())).isEqualTo(edge);
  }

  @Test
  void anUnknownIdIsABadRecordButAWrongBasePathIsNot() {
    byte[] value = {0, 0, 1, 0, 0, 0, 0};
    assertThatThrownBy(
            () -> format("edges", registry.url(), true).decode(value, new RecordHeaders()))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("schema id 65536");
    assertThatThrownBy(
            () ->
                format("edges", registry.url() + "/wrong", true).decode(value, new RecordHeaders()))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("base path");
  }

  @ParameterizedTest
  @ValueSource(strings = {"PROTOBUF", "JSON"})
  void readsTheOtherClientsSchemasWithTheirReferencesInValuesAndKeys(
      String type, @TempDir Path state) throws Exception {
    client.produce(type, type, triangles());

    // Under this identity the tombstone counts only if its key is understood.
    JsonNode result =
        Cli.run(
                "run",
                flags(type),
                "--identity=pair",
                "--application-id=of-" + type,
                "--state-dir",
                state,
                "--json")
            .json();

    assertThat(result.get("edges").asLong()).isEqualTo(30);
    assertThat(result.get("estimate").asDouble()).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(result.get("warnings")).isEmpty();
    assertThat(Cli.run("inspect", flags(type)).out())
        .containsIgnoringCase(type + " with a registry")
        .contains("follower.id");
  }

  /** Ten directed triangles, of which a cut holds one edge each if 7 and "7" are one vertex. */
  private static List<String> triangles() {
    List<String> records = new ArrayList<>();
    for (int vertex = 0; vertex < 30; vertex++) {
      records.add(NodeClient.edge("e" + vertex, vertex, vertex / 3 * 3 + (vertex + 1) % 3));
    }
    records.add(NodeClient.edge("gone", 100, 101));
    records.add(NodeClient.tombstone("gone"));
    return records;
  }
}
