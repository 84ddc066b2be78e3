package io.dicut.app.cluster;

import static io.dicut.app.support.Watching.awaitEdges;
import static io.dicut.app.support.Watching.awaitResult;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.cli.Main;
import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.SideTable;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Watching;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.config.Names;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * After a fault in Kafka, {@code watch} is right, or warns, or refuses with a remedy that works.
 */
@Tag("slow")
class WatchFaultsTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;
  private Watching watching;

  @BeforeEach
  void prepare() {
    watching = new Watching(app, folder);
  }

  private void delete(String topic) {
    new Janitor(app.cluster).deleteTopic(topic);
    await().until(() -> app.cluster.topics().partitions(topic) == 0);
  }

  private void assertRefusedUntilTheNextGeneration(String cause, int edges) {
    assertThat(watching.start().failure(2)).contains(cause, "--generation 1");
    assertThat(watching.until(edges, "--generation=1").get("warnings")).isEmpty();
  }

  @Test
  void aStopThatOutlastsTheTombstonesIsNamedUntilTheNextGeneration() {
    app.createTopic(
        1,
        Map.of(
            "cleanup.policy",
            "compact",
            "delete.retention.ms",
            "100",
            "segment.ms",
            "100",
            "min.cleanable.dirty.ratio",
            "0"));
    watching.write(0, 1000);
    assertThat(watching.until(1000).get("warnings")).isEmpty();
    app.writeAll(
        IntStream.range(0, 600)
            .mapToObj(at -> new ProducerRecord<>(app.topic, TestApp.bytes("k" + at), null)));
    await()
        .atMost(TestApp.PATIENCE)
        .until(
            () ->
                app.write(watching.edge(999)).read(app.topic).stream()
                    .noneMatch(record -> record.value() == null));

    assertThat(watching.until(1000).get("warnings").toString())
        .contains("--generation 1", "[deletes-lost]");
    assertThat(watching.until(400, "--generation=1").get("warnings")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10})
  void lostChangelogsAreRefusedWithOrWithoutNewRecords(int more) {
    app.createTopic(2, Map.of());
    watching.write(0, 1001);
    watching.until(1001);
    Stream.of(Names.READERS, Names.GRAPHS)
        .map(app.cluster.names()::liveTopic)
        .forEach(this::delete);
    watching.write(1001, 1001 + more);
    assertRefusedUntilTheNextGeneration("changelog", 1001 + more);
  }

  @Test
  void aRepartitionTopicThatIsLostDuringTheFirstCatchingUpIsRefused() {
    app.createTopic(1, Map.of());
    watching.write(0, 60_000);
    String changes = app.cluster.names().liveTopic(Names.CHANGES);
    try (Cli watch = watching.start(Brake.limitTo(5000).subList(1, 5))) {
      await().atMost(TestApp.PATIENCE).until(() -> app.read(changes).size() > 5);
      assertThat(watch.out()).isEmpty();
    }
    delete(changes);
    assertRefusedUntilTheNextGeneration("repartition topic", 60_000);
  }

  @Test
  void aLogThatWasCutBackAndHasGrownAgainIsRefused() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, folder.resolve("broker"), Map.of());
        TestApp own = new TestApp(broker).createTopic(1, Map.of())) {
      watching = new Watching(own, folder);
      watching.write(0, 500);
      Path logs = folder.resolve("broker/logs");
      Path segment = logs.resolve(own.topic + "-0/00000000000000000000.log");
      long half = Files.size(segment);
      watching.write(500, 1000);
      watching.until(1000);
      broker.stop();
      try (FileChannel log = FileChannel.open(segment, StandardOpenOption.WRITE);
          Stream<Path> indexes = Files.list(segment.getParent())) {
        log.truncate(half);
        indexes
            .filter(file -> file.toString().matches(".*(index|snapshot)"))
            .forEach(file -> file.toFile().delete());
      }
      broker.restart();
      try (Producer<byte[], byte[]> producer = own.cluster.newProducer(Map.of())) {
        IntStream.range(2000, 2700).mapToObj(watching::edge).forEach(producer::send);
      }
      assertRefusedUntilTheNextGeneration("unclean leader election", 1200);
    }
  }

  @Test
  void aDeletedGroupChangesNothingAndADeletedCutTopicGetsEverySide() {
    app.createTopic(2, Map.of());
    String cut = app.topic + "-sides";
    List<String> flags = List.of("--cut-topic=" + cut, "--threshold=0.8");
    watching.write(0, 100);
    try (Cli watch = watching.start(flags)) {
      awaitEdges(watch, 100);
      app.writeAll(
          IntStream.range(0, 100)
              .mapToObj(
                  at ->
                      new ProducerRecord<>(
                          app.topic, TestApp.bytes("r" + at), TestApp.avro("hub", "v" + at))));
      awaitEdges(watch, 200);
      app.writeAll(
          IntStream.range(0, 100)
              .mapToObj(at -> new ProducerRecord<>(app.topic, TestApp.bytes("r" + at), null)));
      awaitResult(watch, result -> result.get("records").asInt() == 300);
    }
    int before = app.results().size();
    await().until(() -> new Janitor(app.cluster).deleteGroupIfEmpty(app.id));
    delete(cut);
    watching.write(100, 101);
    watching.until(101, flags);

    List<RunResult> results = app.results();
    assertThat(results.subList(before, results.size()))
        .allMatch(
            result ->
                result.getEdges() == 101
                    && result.getRecords() == 301
                    && !result.getMoved()
                    && result.getThresholdCrossed() == null);
    assertThat(new SideTable(app, cut).rows(IsolationLevel.READ_COMMITTED)).hasSize(102);
  }

  @Test
  void abortedRecordsOnAQuietPartitionAreNoLagAndNoLoss() {
    app.createTopic(1, Map.of());
    watching.write(0, 10);
    try (Cli watch = watching.start();
        Producer<byte[], byte[]> producer =
            app.cluster.newProducer(Map.of("transactional.id", app.topic))) {
      awaitEdges(watch, 10);
      producer.initTransactions();
      producer.beginTransaction();
      IntStream.range(0, 120_000).mapToObj(watching::edge).forEach(producer::send);
      producer.flush();
      producer.abortTransaction();
      assertThat(
              awaitResult(watch, result -> result.at("/offsets/0/end").asInt() == 120_011)
                  .get("lag")
                  .asInt())
          .isZero();
    }
    new Janitor(app.cluster).trim(app.topic, 120_011);
    watching.write(10, 11);
    assertThat(watching.until(11).get("warnings")).isEmpty();
  }

  @Test
  void addedPartitionsNameTheGenerationThatReadsThem() {
    app.createTopic(1, Map.of());
    watching.write(0, 10);
    try (Cli watch = watching.start()) {
      awaitEdges(watch, 10);
      app.cluster.ask(
          admin -> admin.createPartitions(Map.of(app.topic, NewPartitions.increaseTo(3))).all());
      assertThat(watch.exit()).isEqualTo(2);
      assertThat(watch.err()).contains("gained partitions", "--generation 1");
    }
    assertRefusedUntilTheNextGeneration("partitions", 10);
  }

  @Test
  void withSkipAFirstRowThatLacksItsAmountIsSkipped() {
    app.createTopic(1, Map.of());
    try (Cli watch = watching.start("--weight-field=amount", "--on-error=skip")) {
      awaitEdges(watch, 0);
      app.write("first", TestApp.bytes("{\"src\":1,\"dst\":2}"));
      awaitResult(watch, result -> result.get("warnings").toString().contains("[doubtful-sample]"));
      IntStream.range(0, 3)
          .forEach(at -> app.write("k" + at, TestApp.bytes("{\"src\":1,\"dst\":2,\"amount\":3}")));
      assertThat(
              awaitResult(
                      watch,
                      result ->
                          result.get("edges").asInt() == 3 && result.get("warnings").size() == 1)
                  .get("rejects")
                  .asInt())
          .isOne();
    }
  }

  @Test
  void aGraphThatOutgrowsTheHeapEndsWithTheLimitsOwnMessage() throws IOException {
    app.createTopic(2, Map.of());
    app.writeAll(
        IntStream.range(0, 900_000)
            .mapToObj(
                at ->
                    new ProducerRecord<>(
                        app.topic, null, TestApp.avro("v" + at % 90_001, "w" + at % 89_989))));
    List<String> java = DicutProcess.java(folder, System.getProperty("java.class.path"));
    try (DicutProcess watch =
        new DicutProcess(
            new ProcessBuilder(
                Cli.words(
                    java, "-Xmx160m", Main.class.getName(), "watch", app.flags(), "--window=1h")),
            folder)) {
      assertThat(watch.exit()).as(watch.err()).isEqualTo(2);
      assertThat(watch.err())
          .contains("of heap for live graphs; give more heap")
          .doesNotContain("out of memory");
    }
  }
}
