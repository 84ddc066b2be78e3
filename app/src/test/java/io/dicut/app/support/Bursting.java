package io.dicut.app.support;

import static org.awaitility.Awaitility.await;

import io.dicut.avro.Alert;
import io.dicut.serdes.DicutSerdes;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** An application whose topic has an hour of ordinary rows, on which a test sets off fans. */
public record Bursting(TestApp app) {
  public Bursting {
    app.createTopic(2, Map.of());
    long now = System.currentTimeMillis();
    app.writeAll(
        IntStream.range(0, 600)
            .mapToObj(
                row -> row(app, "a" + row % 31, "a" + row % 37, now - 6000L * row - 120_000)));
  }

  public List<String> flags(Path state) {
    return Cli.words(
        "watch",
        app.flags(),
        "--window=1h",
        "--alert-level=off,fan-in=10",
        "--alerts-topic",
        alertsTopic(),
        "--http-port=0",
        "--state-dir",
        state);
  }

  public String alertsTopic() {
    return "alerts-of-" + app.id;
  }

  public void fan(String hub) {
    app.writeAll(
        IntStream.range(0, 12)
            .mapToObj(payer -> row(app, hub + "-payer-" + payer, hub, System.currentTimeMillis())));
  }

  public void undo(String hub) {
    app.writeAll(
        IntStream.range(0, 12)
            .mapToObj(
                payer ->
                    new ProducerRecord<>(
                        app.topic, TestApp.bytes(hub + "-payer-" + payer + ">" + hub), null)));
  }

  public List<Alert> awaitAlerts(int count) {
    return await()
        .atMost(TestApp.PATIENCE)
        .until(
            () ->
                app.read(alertsTopic()).stream()
                    .map(
                        record ->
                            DicutSerdes.alert()
                                .deserializer()
                                .deserialize(record.topic(), record.value()))
                    .toList(),
            alerts -> alerts.size() >= count);
  }

  private static ProducerRecord<byte[], byte[]> row(
      TestApp app, String source, String target, long time) {
    return new ProducerRecord<>(
        app.topic, null, time, TestApp.bytes(source + ">" + target), TestApp.avro(source, target));
  }
}
