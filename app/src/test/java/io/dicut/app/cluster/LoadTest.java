package io.dicut.app.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code load} writes, and the flags for rows on a real broker. */
class LoadTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  private Cli load(String lines, Object... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("payments.csv"), lines.replace(" / ", "\n"));
    return Cli.run(
        "load",
        file,
        "--bootstrap-server",
        app.servers,
        "--topic",
        app.topic,
        "--weight-field",
        "amount",
        List.of(flags));
  }

  @Test
  void aSecondFileErasesNothingAndLoadingOneAgainAddsNothing() throws IOException {
    for (String month : List.of("01", "02", "01", "02")) {
      assertThat(
              load("from,to,amount,day / a,b,900,2026-" + month + "-01 / b,c,5,2026-01-02").exit())
          .isZero();
    }

    assertThat(
            app.read(app.topic).stream().map(record -> new String(record.key(), UTF_8)).distinct())
        .hasSize(4)
        .contains("a\tb\t0");
  }

  @Test
  void recordsAreKeyedByTheIdAndStampedWithTheTime() throws IOException {
    Cli load =
        load(
            "id,from,to,amount,at,status / 7,a,b,1,2026-01-01,ok / 8,b,c,2,2026-01-02,ok / 9,c,a,4,2026-01-03,ok / 9,c,a,4,2026-01-03,no",
            "--id-field=id",
            "--time-column=at",
            "--where=status=ok",
            "--partitions=1");

    assertThat(load.exit()).as(load.err()).isZero();
    assertThat(app.read(app.topic).get(0))
        .extracting(record -> new String(record.key(), UTF_8), ConsumerRecord::timestamp)
        .containsExactly("7", Instant.parse("2026-01-01T00:00:00Z").toEpochMilli());
    assertThat(
            app.run("--weight-column=weight", "--since=2026-01-02")
                .json()
                .get("totalWeight")
                .asDouble())
        .isEqualTo(2);
  }

  @Test
  void timesThatTheTopicWouldRefuseOrSoonDeleteAreNamed() throws IOException {
    app.createTopic(1, Map.of("retention.ms", "86400000"));

    assertThat(
            load("from,to,amount,at / a,b,1,2020-01-01 / a,b,1,2199-01-01", "--time-field=at")
                .failure(2))
        .contains("2199-01-01", "--until");
    assertThat(app.read(app.topic)).isEmpty();
    assertThat(load("from,to,amount,at / a,b,1,2020-01-01", "--time-field=at").out())
        .contains("[stamps-expire]");
  }

  @Test
  void aTimeFieldIsJudgedInTheWholeTopicAndTimestampsInSecondsAreNamed() {
    app.createTopic(1, Map.of("retention.ms", "-1"));
    Instant now = Instant.now();
    app.write(
        new ProducerRecord<>(
            app.topic,
            0,
            now.getEpochSecond(),
            null,
            TestApp.bytes("{\"from\":1,\"to\":2,\"at\":\"" + now + "\"}")));

    assertThat(Cli.run("inspect", app.flags(), "--window=1h").json().get("warnings").toString())
        .contains("[timestamp-unit]");
    JsonNode result = app.run("--window=1h", "--time-field=at").json();
    assertThat(result.get("edges").asInt()).isEqualTo(1);
    assertThat(result.get("warnings")).isEmpty();
  }
}
