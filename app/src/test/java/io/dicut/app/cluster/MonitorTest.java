package io.dicut.app.cluster;

import static io.dicut.app.support.TestApp.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.TopicSpec;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands serve, trigger, results and clean, on a real broker. */
class MonitorTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  @Test
  void twoMonitorsRunOnceForEachChangeAndFlagIt() {
    app.createCompactedTopic(2).edge("k1", "a", "b");
    Object[] serve = {"serve", app.flags(), "--every=300ms", "--threshold=0.75"};
    try (Cli first = Cli.start(serve);
        Cli second = Cli.start(serve)) {
      app.awaitResults(1);
      await().during(Duration.ofSeconds(2)).until(() -> app.results().size() == 1);

      app.edge("k2", "b", "a");

      RunResult fallen = app.awaitResults(2).get(1);
      assertThat(fallen.getEstimate()).isEqualTo(0.5);
      assertThat(fallen.getMoved()).isTrue();
      assertThat(fallen.getThresholdCrossed()).isEqualTo("down");
      await().untilAsserted(() -> assertThat(first.out()).contains(fallen.getRunId()));
      await().untilAsserted(() -> assertThat(second.out()).contains(fallen.getRunId()));
    }
    assertThat(app.results()).hasSize(2).extracting(RunResult::getSeed).doesNotHaveDuplicates();
  }

  @Test
  void newRecordsATriggerAndAnyProducerEachStartARun() {
    app.createCompactedTopic(1).edge("k1", "a", "b");
    try (Cli serve = Cli.start("serve", app.flags(), "--every=off", "--after-records=3")) {
      await().until(() -> app.belongings().contains("group"));
      assertThat(
              Cli.run("trigger", app.connection(), "--wait", "--json").json().get("edges").asInt())
          .isEqualTo(1);

      app.edge("k2", "c", "d")
          .write(new ProducerRecord<>(app.cluster.names().controlTopic(), bytes("run\n")));
      app.awaitResults(2);
      app.edge("k3", "e", "f").edge("k4", "g", "h").edge("k5", "i", "j");

      assertThat(app.awaitResults(3)).extracting(RunResult::getEdges).containsExactly(1L, 2L, 5L);
      serve.close();
      assertThat(serve.exit()).isZero();
    }
  }

  @Test
  void anEdgeTopicIsSafeWhateverItIsCalledOrMistakenFor() {
    String likeResults = app.id + "-results";
    app.createTopic(1, Map.of()).edge("k", "a", "b");
    app.cluster.maker().ensure(new TopicSpec(likeResults, 1, Map.of(), Map.of(), "a test"));
    app.write(new ProducerRecord<>(likeResults, bytes("a,b")));

    assertThat(Cli.run("trigger", app.connection(), "--control-topic", app.topic).failure(2))
        .contains("holds other records");
    assertThat(Cli.run("clean", app.connection()).failure(2))
        .contains(likeResults, "nothing was removed");

    assertThat(app.read(app.topic)).hasSize(1);
    assertThat(app.read(likeResults)).hasSize(1);
  }

  @Test
  void anIdInUseWithAnotherControlTopicIsRefused() {
    app.createTopic(1, Map.of()).edge("k", "a", "b");
    try (Cli serve = Cli.start("serve", app.flags())) {
      app.awaitResults(1);

      assertThat(app.run("--control-topic", app.id + "-other").failure(2))
          .as(serve.err())
          .contains("choose another --application-id");
    }
  }

  @Test
  void aRegistryOutageOnlyDelaysTheMonitorsReadingOfItsResults() throws IOException {
    app.createTopic(1, Map.of()).edge("k", "a", "b");
    AtomicReference<byte[]> schema = new AtomicReference<>();
    AtomicInteger refusals = new AtomicInteger(3);
    HttpServer registry = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    registry.createContext(
        "/",
        exchange -> {
          boolean registers = exchange.getRequestMethod().equals("POST");
          if (registers) {
            schema.set(exchange.getRequestBody().readAllBytes());
          }
          exchange.sendResponseHeaders(registers || refusals.getAndDecrement() <= 0 ? 200 : 503, 0);
          exchange.getResponseBody().write(registers ? bytes("{\"id\":1}") : schema.get());
          exchange.close();
        });
    registry.start();
    String url = "http://127.0.0.1:" + registry.getAddress().getPort();
    try (Cli serve =
        Cli.start(
            "serve",
            app.flags(),
            "--schema-registry-url",
            url,
            "--command-property=max.retries=0")) {
      await()
          .atMost(TestApp.PATIENCE)
          .untilAsserted(() -> assertThat(serve.out()).as(serve.err()).contains("completed"));
      assertThat(refusals).hasNegativeValue();
    } finally {
      registry.stop(0);
    }
  }

  @Test
  void httpNamesAMissingTopicAndThenShowsTheRun() {
    try (Cli serve = Cli.start("serve", app.flags(), "--http-port=0", Brake.limitTo(4000))) {
      Http http = Http.announcedIn(serve::err);
      await()
          .untilAsserted(
              () -> assertThat(http.get("/health/ready").body()).contains("DOWN", app.topic));
      assertThat(http.get("/health/ready").statusCode()).isEqualTo(503);
      assertThat(http.get("/health/live").statusCode()).isEqualTo(200);
      assertThat(http.get("/api/results").body()).isEqualTo("[]");

      app.load(Graphs.generate(folder, "planted", 2000, 6000), 2);
      await()
          .atMost(TestApp.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(http.get("/metrics").body())
                      .containsPattern("(?m)^dicut_pass_progress\\{.*} 0\\.\\d*[1-9]")
                      .containsPattern("kafka_stream_thread_poll_total\\{role=\"phase\""));
      JsonNode result =
          await()
              .atMost(TestApp.PATIENCE)
              .until(() -> Cli.parse(http.get("/api/results").body()), all -> all.size() == 1)
              .get(0);

      assertThat(http.get("/health/ready").statusCode()).isEqualTo(200);
      assertThat(http.metric("dicut_estimate{")).isEqualTo(result.get("estimate").asDouble());
      assertThat(http.metric("dicut_upper{")).isEqualTo(result.get("upper").asDouble());
      assertThat(http.metric("dicut_runs_total{status=\"completed\"")).isEqualTo(1);
      assertThat(http.metric("dicut_run_duration_seconds{")).isPositive();
      assertThat(http.send("POST", "/api/results").statusCode()).isEqualTo(405);
      assertThat(http.send("HEAD", "/").statusCode()).isEqualTo(200);
      assertThat(http.get("/page.js").statusCode()).isEqualTo(404);
    }
  }

  @Test
  void sigtermLeavesTheGroupsAtOnceAndTheNextInstanceFinishesTheRun() throws IOException {
    app.load(Graphs.generate(folder, "planted", 2000, 20_000), 2);
    try (DicutProcess serve = new DicutProcess(folder, "serve", app.flags(), Brake.limitTo(2000))) {
      app.awaitControl(PartitionProgress.class);
      assertThat(Cli.run("clean", app.connection()).failure(1)).contains("an instance is live");

      assertThat(serve.terminate()).isEqualTo(143);
      assertThat(serve.err()).doesNotContain("WARN", "ERROR", "dicut: ");
    }
    assertThat(Cli.run("clean", app.connection(), "--dry-run").out()).contains("-phase-1");

    try (Cli next = Cli.start("serve", app.flags())) {
      assertThat(app.awaitResults(1).get(0).getEdges()).as(next.err()).isEqualTo(20_000);
    }
  }

  @Test
  void resultsPrintsAndFollowsTheHistoryAndCleanRemovesAllButTheEdges() {
    Path state = folder.resolve("state");
    app.createCompactedTopic(1).edge("k1", "a", "b");
    assertThat(Cli.run("results", app.connection()).failure(2)).contains("nothing has run here");
    JsonNode first = app.run().json();
    try (Cli follow = Cli.start("results", app.connection(), "--follow", "--json")) {
      app.write("k2", bytes("{\"=cmd()\":1}")).run().failure(2);
      await().untilAsserted(() -> assertThat(follow.out()).hasLineCount(2));
      assertThat(Cli.parse(follow.out().lines().findFirst().orElseThrow())).isEqualTo(first);
    }
    assertThat(Cli.run("results", app.connection()).out())
        .hasLineCount(3)
        .contains("1.0000", "failed: bad record");
    assertThat(Cli.run("results", app.connection(), "--format=csv", "--last=1").out())
        .hasLineCount(2)
        .contains(",failed,,,");

    assertThat(Cli.run("clean", app.connection(), "--state-dir", state, "--dry-run").out())
        .contains("Would remove topic");
    assertThat(Cli.run("clean", app.connection(), "--results-topic", app.topic).failure(2))
        .contains("nothing was removed");
    app.awaitStandingTopics(0);
    assertThat(Cli.run("clean", app.connection(), "--state-dir", state).exit()).isZero();

    await().untilAsserted(() -> assertThat(app.belongings()).isEmpty());
    assertThat(app.read(app.topic)).hasSize(2);
  }

  @Test
  void anIdleMonitorDoesNotKeepTheClusterBusyWithTransactions() {
    app.createCompactedTopic(1).edge("k", "a", "b");
    try (Cli ignored = Cli.start("serve", app.flags())) {
      app.awaitResults(1);
      LongSupplier logged =
          () -> app.cluster.topics().committedRanges("__transaction_state").get(0).getEnd();
      long before = logged.getAsLong();
      // A transaction is three records of that log.
      await().during(Duration.ofSeconds(2)).until(() -> logged.getAsLong() - before <= 15);
    }
  }
}
