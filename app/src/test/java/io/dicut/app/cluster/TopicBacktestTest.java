package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Cli;
import io.dicut.app.support.TestApp;
import io.dicut.topology.internal.cluster.Janitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicBacktestTest {
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();

  @AutoClose final TestApp app = new TestApp().createTopic(2, Map.of("retention.ms", "-1"));
  @TempDir Path folder;

  private void write(String key, int second, String json) {
    app.write(
        new ProducerRecord<>(
            app.topic,
            null,
            START + 1000L * second,
            TestApp.bytes(key),
            TestApp.bytes(json == null ? null : json.replace('\'', '"'))));
  }

  private Cli backtest(Object... more) {
    return Cli.run(
        "backtest",
        "--bootstrap-server",
        app.servers,
        "--topic",
        app.topic,
        "--json",
        "--weight-field=w",
        "--every=10s",
        List.of(more));
  }

  private List<Integer> weights(Object... more) {
    Cli backtest = backtest(more);
    assertThat(backtest.exit()).as(backtest.err()).isZero();
    return backtest.out().lines().map(line -> Cli.parse(line).get("totalWeight").asInt()).toList();
  }

  @Test
  void updatesAndDeletesComeAtTheirTimestampsUnlessRowsHaveTimesOfTheirOwn() throws IOException {
    String row = "{'src':'%s','dst':'shop','w':%d,'t':'2026-03-01T00:00:%02dZ'}";
    write("a", 1, row.formatted("alice", 1, 1));
    write("b", 2, row.formatted("bob", 20, 2));
    write("c", 3, "{'src':'carol'}");
    write("c", 3, row.formatted("carol", 300, 13));
    write("a", 12, row.formatted("alice", 4, 1));
    write("b", 25, null);
    write("d", 35, row.formatted("dave", 5000, 35));

    assertThat(weights()).containsExactly(321, 324, 304, 5304);
    assertThat(weights("--window=20s")).containsExactly(321, 324, 4, 5000);
    assertThat(weights("--window=20s", "--since=2026-03-01T00:00:25Z")).containsExactly(4, 5000);
    assertThat(weights("--window=20s", "--time-field=t")).containsExactly(4, 304, 300, 5000);
    assertThat(weights("--exclude-vertices", Files.writeString(folder.resolve("names"), "carol\n")))
        .containsExactly(21, 24, 4, 5004);
    assertThat(new Janitor(app.cluster).groups(group -> group.startsWith("dicut"))).isEmpty();

    write("e", 36, "{'src':'erin'}");
    assertThat(backtest().failure(2)).contains("topic " + app.topic, "--on-error skip");
    assertThat(backtest("--on-error=skip").exit()).isZero();
  }
}
