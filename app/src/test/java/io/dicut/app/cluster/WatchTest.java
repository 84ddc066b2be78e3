package io.dicut.app.cluster;

import static io.dicut.app.support.Watching.awaitResult;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.SideTable;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.WatchOracle;
import io.dicut.avro.RunResult;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code watch} on a real broker. */
class WatchTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  private Cli watch(Object... more) {
    return Cli.start(
        "watch",
        app.flags(),
        "--every=200ms",
        "--weight-field=w",
        "--state-dir",
        folder,
        List.of(more));
  }

  private ProducerRecord<byte[], byte[]> payment(
      String key, Object source, Object target, Object weight, String group) {
    return new ProducerRecord<>(
        app.topic,
        TestApp.bytes(key),
        TestApp.bytes(
            "{\"src\":%s,\"dst\":%s,\"w\":%s,\"g\":\"%s\"}"
                .formatted(source, target, weight, group)));
  }

  @Test
  void itCatchesUpBeforeItsFirstResultFollowsChangesAndGoesOnAfterARestart() {
    followAndRestart("classic");
  }

  @Test
  @Tag("slow")
  void itDoesTheSameUnderTheStreamsProtocol() {
    followAndRestart("streams");
  }

  private void followAndRestart(String protocol) {
    app.createCompactedTopic(3);
    Random random = new Random(21);
    // A transaction ends with a marker, which no processor sees.
    try (Producer<byte[], byte[]> producer =
        app.cluster.newProducer(Map.of("transactional.id", app.topic))) {
      producer.initTransactions();
      producer.beginTransaction();
      IntStream.range(0, 1500)
          .forEach(
              at ->
                  producer.send(
                      payment("p" + at, random.nextInt(100), 100 + random.nextInt(100), 2, "")));
      producer.commitTransaction();
    }
    String cut = app.topic + "-sides";
    app.cluster.maker().ensureCut(cut, 3);
    app.write(new ProducerRecord<>(cut, TestApp.bytes("stale"), TestApp.bytes("{}")));
    List<String> flags =
        List.of("--cut-topic", cut, "--command-property", "group.protocol=" + protocol);

    try (Cli watch = watch(flags)) {
      JsonNode first = awaitResult(watch, result -> true);
      assertThat(
              List.of(
                  first.get("edges").asInt(),
                  first.get("estimate").asInt(),
                  first.get("lag").asInt()))
          .containsExactly(1500, 1, 0);
      assertThat(first.get("warnings")).isEmpty();
      assertThat(new SideTable(app, cut).rows(IsolationLevel.READ_COMMITTED))
          .hasSize(200)
          .contains("0,source", "100,sink");
      app.write("p0", null).write(payment("p1", 100, 0, 1000, ""));
      assertThat(
              awaitResult(watch, result -> result.get("totalWeight").asInt() == 3996)
                  .get("edges")
                  .asInt())
          .isEqualTo(1499);
    }
    app.write(payment("new", 0, 101, 4, ""));

    try (Cli watch = watch(flags, "--http-port=0")) {
      JsonNode first = awaitResult(watch, result -> true);
      assertThat(List.of(first.get("totalWeight").asInt(), first.get("records").asInt()))
          .containsExactly(4000, 1503);
      Http page = Http.announcedIn(watch::err);
      await()
          .untilAsserted(
              () -> assertThat(page.get("/api/results").body()).contains("\"totalWeight\":3000"));
    }
    assertThat(watch(flags, "--where=g=x").failure(2)).contains("--where", "--generation 1");
    Cli clean = Cli.run("clean", app.connection(), "--state-dir", folder);
    assertThat(clean.exit()).as(clean.err()).isZero();
    await().atMost(TestApp.PATIENCE).until(() -> app.belongings().isEmpty());
  }

  @Test
  void groupsAreGraphsThatFollowTheirKeysAndExpireOnASilentTopic() {
    app.createTopic(2, Map.of());
    try (Cli watch =
        watch(
            "--group-by=g",
            "--window=6s",
            "--on-error=skip",
            "--dead-letter-topic",
            app.topic + "-dead")) {
      app.write(payment("first", 1, 2, 1, "warm"));
      awaitResult(watch, result -> true);
      app.write(payment("a", 1, 2, 5, "EUR"))
          .write(payment("b", 1, 2, 7, "EUR"))
          .write(payment("c", 1, 2, null, "EUR"))
          .write(payment("b", 1, 2, 8, "USD"));

      awaitResult(
          watch,
          result ->
              result.get("graph").asText().equals("USD") && result.get("totalWeight").asInt() == 8);
      awaitResult(
          watch,
          result ->
              result.get("graph").asText().equals("EUR") && result.get("totalWeight").asInt() == 5);
      assertThat(
              awaitResult(
                      watch,
                      result ->
                          result.get("graph").asText().equals("USD")
                              && result.get("edges").asInt() == 0)
                  .get("rejects")
                  .asInt())
          .isEqualTo(1);
      assertThat(app.read(app.topic + "-dead"))
          .singleElement()
          .satisfies(letter -> assertThat(letter.key()).isEqualTo(TestApp.bytes("c")));
    }
  }

  @Test
  void aBadRecordStopsItUntilALaterOneReplacesItAndLostRecordsAreNamed() {
    app.createTopic(1, Map.of());
    app.write(payment("a", 1, 2, 1, ""))
        .write(payment("b", 2, 3, 1, ""))
        .write(payment("c", 3, 4, null, ""));
    assertThat(watch().failure(2)).contains("partition 0, offset 2: the weight is null");

    app.write(payment("lost", 5, 6, 1, ""))
        .write(payment("lost too", 6, 7, 1, ""))
        .write(payment("c", 3, 4, 5, ""));
    app.cluster.ask(
        admin ->
            admin
                .deleteRecords(
                    Map.of(new TopicPartition(app.topic, 0), RecordsToDelete.beforeOffset(5)))
                .all());

    try (Cli watch = watch()) {
      JsonNode first = awaitResult(watch, result -> true);
      assertThat(first.get("totalWeight").asInt()).isEqualTo(7);
      assertThat(first.get("warnings").toString()).contains("[records-lost]");
    }
  }

  @Test
  @Tag("slow")
  void twoInstancesShareTheGraphsAndOneGoesOnFromItsStandbysAlone() {
    app.createTopic(2, Map.of());
    Random random = new Random(5);
    IntFunction<ProducerRecord<byte[], byte[]>> row =
        at ->
            payment(
                "p" + at % 700,
                random.nextInt(50),
                50 + random.nextInt(50),
                1 + random.nextInt(9),
                "g" + at % 24);
    app.writeAll(IntStream.range(0, 700).mapToObj(row));
    String cut = app.topic + "-sides";
    List<String> flags =
        List.of(
            "--group-by=g",
            "--cut-topic=" + cut,
            "--http-port=0",
            "--command-property=num.standby.replicas=1");

    try (Cli first = watch(flags)) {
      Http page = Http.announcedIn(first::err);
      Supplier<List<HttpResponse<String>>> lookUps =
          () ->
              IntStream.range(0, 24)
                  .mapToObj(graph -> page.get("/api/vertices?name=0&graph=g" + graph))
                  .toList();
      try (Cli second = watch(flags)) {
        String other = Http.announcedIn(second::err).base().getAuthority();
        await()
            .atMost(TestApp.PATIENCE)
            .untilAsserted(
                () ->
                    assertThat(lookUps.get())
                        .anyMatch(answer -> answer.statusCode() == 200)
                        .anyMatch(
                            answer -> answer.statusCode() == 421 && answer.body().contains(other)));
        app.writeAll(IntStream.range(700, 1000).mapToObj(row));
      }
      app.writeAll(IntStream.range(1000, 1300).mapToObj(row));
      await()
          .atMost(TestApp.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(
                          app.results().stream()
                              .collect(
                                  Collectors.toMap(
                                      RunResult::getGraph,
                                      RunResult::getEdges,
                                      (old, last) -> last))
                              .values()
                              .stream()
                              .mapToLong(edges -> edges)
                              .sum())
                      .isEqualTo(700));
      await()
          .atMost(TestApp.PATIENCE)
          .until(
              () ->
                  lookUps.get().stream()
                      .allMatch(
                          answer -> answer.statusCode() == 200 || answer.statusCode() == 404));
    }

    assertThat(WatchOracle.check(app, cut, app.read(app.topic))).isGreaterThan(24);
  }

  @Test
  void aFileIsPlayedInGradually() throws IOException {
    Path file =
        Files.write(
            folder.resolve("graph.txt"),
            IntStream.range(0, 25).mapToObj(at -> at + " " + (at + 1)).toList());
    try (Cli watch = Cli.start("watch", file, "--json", "--every=200ms")) {
      awaitResult(
          watch, result -> result.get("edges").asInt() > 0 && result.get("edges").asInt() < 25);
      assertThat(awaitResult(watch, result -> result.get("edges").asInt() == 25).get("warnings"))
          .isEmpty();
      JsonNode first = awaitResult(watch, result -> true);
      assertThat(first.get("edges").asInt()).isZero();
      assertThat(first.get("warnings")).isEmpty();
    }
  }
}
