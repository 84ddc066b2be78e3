package io.dicut.app.support;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.record.TimestampType;

/**
 * Keeps writing upserts and deletes in transactions, and aborts one in five. It remembers what it
 * has committed, since the cleaner takes that history from the topic.
 */
public final class AbortingWriter implements AutoCloseable {
  public static final int GRAPHS = 4;
  private static final int KEYS = 3000;
  private static final int VERTICES = 150;

  private final TestApp app;
  private final Random random;
  private final Producer<byte[], byte[]> producer;
  private final List<ConsumerRecord<byte[], byte[]>> committed = new ArrayList<>();
  private final CompletableFuture<Void> writing;
  private volatile boolean stopping;

  public AbortingWriter(TestApp app, long seed) {
    this.app = app;
    random = new Random(seed);
    producer =
        app.cluster.newProducer(
            Map.of(
                "transactional.id",
                app.topic,
                "request.timeout.ms",
                4000,
                "transaction.timeout.ms",
                600_000));
    untilKnown(producer::initTransactions);
    writing = CompletableFuture.runAsync(this::write, work -> new Thread(work).start());
  }

  /** Stops, and returns every committed record. */
  public List<ConsumerRecord<byte[], byte[]>> stop() {
    stopping = true;
    writing.join();
    return committed;
  }

  @Override
  public void close() {
    stopping = true;
    producer.close(Duration.ZERO);
  }

  private void write() {
    while (!stopping) {
      producer.beginTransaction();
      List<ProducerRecord<byte[], byte[]>> records =
          Stream.generate(this::change).limit(1 + random.nextInt(15)).toList();
      List<Future<RecordMetadata>> places = new ArrayList<>();
      try {
        records.forEach(record -> places.add(producer.send(record)));
        producer.flush();
        if (random.nextInt(5) == 0) {
          untilKnown(producer::abortTransaction);
        } else {
          untilKnown(producer::commitTransaction);
          IntStream.range(0, records.size())
              .forEach(at -> remember(records.get(at), app.cluster.await(places.get(at))));
        }
      } catch (KafkaException e) {
        untilKnown(producer::abortTransaction);
      }
      LockSupport.parkNanos(80_000_000);
    }
  }

  private void remember(ProducerRecord<byte[], byte[]> record, RecordMetadata place) {
    committed.add(
        new ConsumerRecord<>(
            app.topic,
            place.partition(),
            place.offset(),
            place.timestamp(),
            TimestampType.CREATE_TIME,
            0,
            0,
            record.key(),
            record.value(),
            record.headers(),
            Optional.empty()));
  }

  private static void untilKnown(Runnable end) {
    while (true) {
      try {
        end.run();
        return;
      } catch (TimeoutException e) {
        LockSupport.parkNanos(100_000_000);
      }
    }
  }

  /** An upsert may change a key's ends, its weight and its graph. */
  private ProducerRecord<byte[], byte[]> change() {
    int source = random.nextInt(VERTICES);
    String row =
        "{\"src\":\"a%d\",\"dst\":\"a%d\",\"w\":%d,\"g\":\"g%d\"}"
            .formatted(
                source,
                (source + 1 + random.nextInt(VERTICES - 1)) % VERTICES,
                1 + random.nextInt(500),
                random.nextInt(GRAPHS));
    return new ProducerRecord<>(
        app.topic,
        TestApp.bytes("p" + random.nextInt(KEYS)),
        random.nextInt(4) == 0 ? null : TestApp.bytes(row));
  }
}
