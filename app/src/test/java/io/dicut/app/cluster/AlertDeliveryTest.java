package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Bursting;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Http;
import io.dicut.app.support.Receiver;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Watching;
import io.dicut.avro.Alert;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertDeliveryTest {
  private static final String HOSTILE = "<!channel> @here & *all*";

  @TempDir Path folder;

  @Test
  @Tag("slow")
  void anAlertIsWrittenOnceAndPostedThroughAnOutageAKillAndALostFolder() throws Exception {
    try (TestApp app = new TestApp();
        Receiver receiver = new Receiver()) {
      Bursting bursting = new Bursting(app);
      receiver.mood = Receiver.Mood.REFUSES;
      try (DicutProcess first = start(bursting, receiver, "first")) {
        Http http = Http.announcedIn(first::err);
        bursting.fan(HOSTILE);
        await().atMost(TestApp.PATIENCE).until(() -> receiver.attempts.get() >= 2);
        receiver.mood = Receiver.Mood.HANGS;
        bursting.fan("second");
        await()
            .atMost(TestApp.PATIENCE)
            .until(
                () ->
                    http.metric("dicut_webhook_waiting") == 2
                        && http.metric("dicut_alert{") == 2
                        && first.err().contains("did not answer"));
        assertThat(
                first.err()
                    + first.out()
                    + http.get("/metrics").body()
                    + http.get("/api/status").body())
            .doesNotContain(Receiver.SECRET);
      }
      receiver.mood = Receiver.Mood.ACCEPTS;
      try (DicutProcess second = start(bursting, receiver, "second")) {
        await().atMost(TestApp.PATIENCE).until(() -> receiver.accepted.size() == 2);
        bursting.undo(HOSTILE);
        await().atMost(TestApp.PATIENCE).until(() -> receiver.accepted.size() == 3);
        Http http = Http.announcedIn(second::err);
        await()
            .atMost(TestApp.PATIENCE)
            .until(
                () ->
                    http.metric("dicut_webhook_waiting") == 0 && http.metric("dicut_alert{") == 1);
      }
      List<Alert> alerts = bursting.awaitAlerts(3);
      assertThat(alerts)
          .extracting(Alert::getLeader, Alert::getStatus)
          .containsExactly(
              tuple(HOSTILE, "firing"), tuple("second", "firing"), tuple(HOSTILE, "resolved"));
      assertThat(alerts.get(2).getId()).isEqualTo(alerts.get(0).getId());
      assertThat(receiver.accepted)
          .map(body -> body.get("id").asText())
          .isEqualTo(alerts.stream().map(Alert::getId).toList());
      assertThat(receiver.accepted.get(0).get("text").asText())
          .contains("&lt;!channel&gt;", "https://dicut.example/#alert=" + alerts.get(0).getId())
          .doesNotContain("<", "@here");
      assertThat(receiver.accepted.get(0).get("mrkdwn").asBoolean(true)).isFalse();
    }
  }

  @Test
  void serveFiresItsThresholdOnceAndResolvesIt() throws Exception {
    try (TestApp app = new TestApp().createCompactedTopic(1);
        Receiver receiver = new Receiver()) {
      Watching edges = new Watching(app, folder);
      edges.write(0, 40);
      String topic = "alerts-of-" + app.id;
      try (Cli serve =
          Cli.start(
              "serve",
              app.flags(),
              "--every=200ms",
              "--threshold=0.9",
              "--alerts-topic",
              topic,
              "--webhook",
              receiver.address(),
              "--state-dir",
              folder)) {
        Watching.awaitEdges(serve, 40);
        edges.write(40, 41);
        Watching.awaitEdges(serve, 41);
        app.writeAll(
            IntStream.range(0, 40)
                .mapToObj(
                    back ->
                        new ProducerRecord<>(
                            app.topic,
                            TestApp.bytes("back" + back),
                            TestApp.avro("hub", "v" + back))));
        await().atMost(TestApp.PATIENCE).until(() -> receiver.accepted.size() == 2);
      }
      assertThat(receiver.accepted)
          .map(body -> body.get("status").asText() + " " + body.get("leader").asText())
          .containsExactly("firing hub", "resolved hub");
      assertThat(app.read(topic)).hasSize(2);
    }
  }

  @Test
  void aBadWebhookIsRefusedWithoutBeingShown() {
    Cli watch =
        Cli.run(
            "watch",
            "--bootstrap-server=127.0.0.1:1",
            "--topic=t",
            "--webhook=htp:/" + Receiver.SECRET);
    assertThat(watch.exit()).isEqualTo(2);
    assertThat(watch.err()).contains("--webhook must be").doesNotContain(Receiver.SECRET);
  }

  private DicutProcess start(Bursting bursting, Receiver receiver, String state)
      throws IOException {
    return new DicutProcess(
        folder,
        Cli.words(
            bursting.flags(folder.resolve(state)),
            "--webhook",
            receiver.address(),
            "--page-url=https://dicut.example/",
            CrashTest.QUICK_FAILOVER));
  }
}
