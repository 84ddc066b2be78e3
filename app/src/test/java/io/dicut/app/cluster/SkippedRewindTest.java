package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.TestApp;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Shows a fault of Kafka Streams with no dicut in it. When a commit times out, Streams notes on the
 * task that its consumer must be rewound. If a rebalance then replaces the task, the note is lost.
 * {@code watch} detects that and reads again. This test fails once Streams is mended.
 */
@Tag("slow")
class SkippedRewindTest {
  @AutoClose final TestApp app = new TestApp().createTopic(1, Map.of());
  @TempDir Path folder;

  @Test
  void aRecordWhoseCommitTimedOutIsNeverProcessedAgain() {
    List<String> processed = new CopyOnWriteArrayList<>();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(app.topic, Consumed.with(Serdes.String(), Serdes.String()))
        .peek((key, value) -> processed.add(key))
        .to(app.id + "-out", Produced.with(Serdes.String(), Serdes.String()));
    Properties properties = new Properties();
    // The long poll lets the rebalance end before the revived task starts.
    properties.putAll(
        Map.of(
            "bootstrap.servers",
            app.servers,
            "application.id",
            app.id,
            "state.dir",
            folder.toString(),
            "processing.guarantee",
            "exactly_once_v2",
            "poll.ms",
            2000));
    AtomicBoolean hasAborted = new AtomicBoolean();
    app.edge("first", "a", "b");
    try (KafkaStreams streams =
        new KafkaStreams(builder.build(), properties, timingOutUntilAnAbort(hasAborted))) {
      streams.start();
      await().atMost(TestApp.PATIENCE).untilTrue(hasAborted);
      await()
          .pollDelay(Duration.ofSeconds(5))
          .atMost(TestApp.PATIENCE)
          .until(() -> streams.state() == KafkaStreams.State.RUNNING);
      app.edge("second", "b", "c");
      await()
          .atMost(TestApp.PATIENCE)
          .until(() -> !app.read(app.id + "-out").isEmpty() && processed.contains("second"));
    }
    assertThat(processed).containsExactly("first", "second");
    assertThat(app.read(app.id + "-out"))
        .map(ConsumerRecord::key)
        .containsExactly(TestApp.bytes("second"));
  }

  private static KafkaClientSupplier timingOutUntilAnAbort(AtomicBoolean hasAborted) {
    return new DefaultKafkaClientSupplier() {
      @Override
      public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
          @Override
          public void commitTransaction() {
            if (!hasAborted.get()) {
              throw new TimeoutException("the broker is frozen");
            }
            super.commitTransaction();
          }

          @Override
          public void abortTransaction() {
            super.abortTransaction();
            hasAborted.set(true);
          }
        };
      }
    };
  }
}
