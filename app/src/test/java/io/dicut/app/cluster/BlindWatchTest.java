package io.dicut.app.cluster;

import static io.dicut.app.support.Watching.awaitEdges;
import static io.dicut.app.support.Watching.awaitResult;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.app.support.Watching;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An instance that cannot see its topic says so everywhere, stays live, and recovers. */
@Tag("slow")
class BlindWatchTest {
  @TempDir Path folder;

  private static void assertBlind(Http http, String cause, String said) {
    long start = System.nanoTime();
    await()
        .atMost(TestApp.PATIENCE)
        .untilAsserted(() -> assertThat(http.get("/health/ready").body()).contains("DOWN", said));
    System.out.printf(
        "Blind for the cause %s after %d s%n", cause, (System.nanoTime() - start) / 1_000_000_000);
    assertThat(http.get("/api/status").body()).contains(said);
    assertThat(http.metric("dicut_blind{cause=\"" + cause)).isOne();
    assertThat(http.metric("dicut_ready")).isZero();
    assertThat(http.get("/health/live").statusCode()).isEqualTo(200);
  }

  private static void assertRecovers(Cli watch, int edges) {
    awaitResult(
        watch, result -> result.get("edges").asInt() == edges && result.get("warnings").isEmpty());
    Http http = Http.announcedIn(watch::err);
    await()
        .atMost(TestApp.PATIENCE)
        .until(() -> http.metric("dicut_ready") == 1 && http.metric("dicut_blind") == 0);
  }

  @Test
  void aLostBrokerIsAlsoLogged() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start();
        TestApp app = new TestApp(broker).createTopic(1, Map.of());
        DicutProcess watch = new DicutProcess(folder, "watch", app.flags(), "--http-port=0")) {
      watch.awaitErr("Ready");
      broker.stop();
      assertBlind(Http.announcedIn(watch::err), "broker", "do not answer");
      watch.awaitErr("WARN Not ready: the brokers");
      broker.restart();
      new Watching(app, folder).write(0, 5);
      await()
          .atMost(TestApp.PATIENCE)
          .until(() -> watch.out().contains("\"edges\":5") && watch.err().endsWith("Ready\n"));
    }
  }

  @Test
  void anOpenTransactionIsAlsoAWarningAndALag() {
    try (TestApp app = new TestApp().createTopic(1, Map.of());
        Producer<byte[], byte[]> producer =
            app.cluster.newProducer(
                Map.of("transactional.id", app.topic, "transaction.timeout.ms", 300_000))) {
      Watching watching = new Watching(app, folder);
      watching.write(0, 5);
      try (Cli watch = watching.start("--http-port=0")) {
        awaitEdges(watch, 5);
        producer.initTransactions();
        producer.beginTransaction();
        app.cluster.await(producer.send(watching.edge(5)));
        watching.write(6, 10);
        assertBlind(Http.announcedIn(watch::err), "partition", "open transaction");
        assertThat(
                awaitResult(
                        watch,
                        result -> result.get("warnings").toString().contains("[open-transaction]"))
                    .get("lag")
                    .asInt())
            .isEqualTo(5);
        producer.commitTransaction();
        assertRecovers(watch, 10);
      }
    }
  }

  @Test
  void aStuckStreamThreadIsNamed() {
    CompletableFuture<Void> released = new CompletableFuture<>();
    try (TestApp app = new TestApp().createTopic(1, Map.of())) {
      Watching watching = new Watching(app, folder);
      watching.write(0, 5);
      List<String> trap =
          Trap.atEachSide(
              side ->
                  Optional.of(released)
                      .filter(unused -> side == 7)
                      .ifPresent(CompletableFuture::join));
      try (Cli watch = watching.start("--http-port=0", "--cut-topic=sides-of-" + app.id, trap)) {
        awaitEdges(watch, 5);
        watching.write(5, 6);
        try {
          assertBlind(Http.announcedIn(watch::err), "instance", "stuck");
        } finally {
          released.complete(null);
        }
        assertRecovers(watch, 6);
      }
    }
  }
}
