package io.dicut.app.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.avro.Edge;
import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.topology.internal.cluster.CatchUp;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.wire.Messages;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** An application id and an edge topic that no other test uses, on a real broker. */
public final class TestApp implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final AvroCodec<Edge> EDGE = AvroCodec.of(Edge.class);
  private static EmbeddedBroker shared;

  // Test processes run side by side, and an id also names a folder in their shared state folder.
  public final String id =
      "app" + ProcessHandle.current().pid() + "n" + COUNT.incrementAndGet() + "x";
  public final String topic = "edges-of-" + id;
  public final String servers;
  public final Cluster cluster;

  private final Producer<byte[], byte[]> producer;

  /** Uses the broker that all tests of this process share. */
  public TestApp() {
    this(sharedBroker());
  }

  public TestApp(EmbeddedBroker broker) {
    this(broker.bootstrapServers());
  }

  public TestApp(String servers) {
    this.servers = servers;
    cluster =
        Cluster.connect(
            Settings.fromProperties(Map.of("bootstrap.servers", servers, "application.id", id)));
    producer = cluster.newProducer(Map.of());
  }

  private static synchronized EmbeddedBroker sharedBroker() {
    if (shared == null) {
      shared =
          EmbeddedBroker.start(
              0,
              null,
              Map.of("log.cleaner.backoff.ms", "100", "log.segment.delete.delay.ms", "100"));
      Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
    }
    return shared;
  }

  public static byte[] bytes(String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  public static byte[] avro(String source, String target) {
    return EDGE.encode(new Edge(source, target));
  }

  /** Returns the flags that name the cluster and the application. */
  public List<String> connection() {
    return List.of("--bootstrap-server", servers, "--application-id", id);
  }

  /** Returns the flags of a run or a monitor on this topic, with JSON output. */
  public List<String> flags() {
    return Cli.words(connection(), "--topic", topic, "--json");
  }

  public Cli run(Object... more) {
    return Cli.run("run", flags(), List.of(more));
  }

  public TestApp createTopic(int partitions, Map<String, String> config) {
    cluster.maker().ensure(new TopicSpec(topic, partitions, config, Map.of(), "a test"));
    return this;
  }

  public TestApp createCompactedTopic(int partitions) {
    return createTopic(partitions, Map.of("cleanup.policy", "compact"));
  }

  public void load(Path graph, int partitions) {
    load(graph, topic, partitions);
  }

  public void load(Path graph, String topic, int partitions) {
    Cli load =
        Cli.run(
            "load",
            graph,
            "--bootstrap-server",
            servers,
            "--topic",
            topic,
            "--partitions",
            partitions);
    assertThat(load.exit()).as(load.err()).isZero();
  }

  public TestApp edge(String key, String source, String target) {
    return write(key, avro(source, target));
  }

  public TestApp write(String key, byte[] value) {
    return write(new ProducerRecord<>(topic, bytes(key), value));
  }

  public TestApp write(ProducerRecord<byte[], byte[]> record) {
    cluster.await(producer.send(record));
    return this;
  }

  public void writeAll(Stream<ProducerRecord<byte[], byte[]>> records) {
    records.forEach(producer::send);
    producer.flush();
  }

  /** Returns all that a {@code read_committed} reader finds on a topic. */
  public List<ConsumerRecord<byte[], byte[]>> read(String name) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    if (cluster.topics().partitions(name) == 0) {
      return records;
    }
    var ranges = cluster.topics().committedRanges(name);
    try (Consumer<byte[], byte[]> reader = cluster.properties().newReader("test")) {
      reader.assign(
          ranges.stream().map(range -> new TopicPartition(name, range.getPartition())).toList());
      CatchUp.read(
          cluster, reader, name, ranges, () -> reader.poll(CatchUp.POLL).forEach(records::add));
    }
    return records;
  }

  public List<RunResult> results() {
    return read(cluster.names().resultsTopic()).stream()
        .map(record -> cluster.resultFormat().decode(record.value(), record.headers()))
        .toList();
  }

  public List<RunResult> awaitResults(int count) {
    return await().atMost(PATIENCE).until(this::results, results -> results.size() >= count);
  }

  public <T extends SpecificRecord> List<T> control(Class<T> kind) {
    return read(cluster.names().controlTopic()).stream()
        .flatMap(record -> Messages.decode(record.value(), record.offset()).stream())
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
  }

  public <T extends SpecificRecord> T awaitControl(Class<T> kind) {
    return await().atMost(PATIENCE).until(() -> control(kind), found -> !found.isEmpty()).get(0);
  }

  /** Returns the application's topics and groups, less the id that starts their names. */
  public List<String> belongings() {
    Janitor janitor = new Janitor(cluster);
    return Stream.concat(
            janitor.topics(name -> name.startsWith(id)).stream().map(name -> "topic " + name),
            janitor.groups(name -> name.startsWith(id)).stream().map(name -> "group " + name))
        .map(name -> name.replace(id, "").strip())
        .toList();
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    cluster.close();
  }

  /** Waits until only the topics that stay from run to run are left, with that many groups. */
  public void awaitStandingTopics(int groups) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(belongings())
                    .map(name -> name.replaceAll("-[0-9a-f]{8}-\\d+", ""))
                    .containsExactlyElementsOf(
                        Stream.concat(
                                Stream.of(
                                        "control",
                                        "phase-1-sketch-changelog",
                                        "phase-2-sketch-changelog",
                                        "results",
                                        "sketch-parts")
                                    .map(name -> "topic -" + name),
                                Stream.of("group", "group -phase-1", "group -phase-2")
                                    .limit(groups))
                            .toList()));
  }
}
