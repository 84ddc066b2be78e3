package io.dicut.topology.internal.passes.phase;

import io.dicut.rows.internal.fields.Limits;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** The clients of one {@code KafkaStreams}. Its main consumers give tasks a {@link Cursor}. */
public final class CursorClients implements KafkaClientSupplier {
  /** Finds the cursor of a task that runs on these clients, or under a test driver. */
  public static final Cursor.Source CURSORS = CursorConsumer::cursorOfThread;

  private final List<Producer<byte[], byte[]>> producers = new CopyOnWriteArrayList<>();

  private volatile Map<String, Object> producerConfig = Map.of();

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    // Only phases flush. The coordinator's transactional producers get replaced, so keep none.
    if (!config.containsKey("transactional.id")) {
      producers.add(producer);
      producerConfig = config;
    }
    return producer;
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new CursorConsumer(config, this);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }

  void flush() {
    producers.forEach(Producer::flush);
  }

  /** Writes a record that fits a request only when compressed. Returns whether it was accepted. */
  boolean sendCompressed(ProducerRecord<byte[], byte[]> record) {
    Map<String, Object> config = new HashMap<>(producerConfig);
    // A producer checks max.request.size before it compresses.
    config.putAll(
        Map.of(
            "compression.type",
            "gzip",
            "max.request.size",
            Integer.MAX_VALUE,
            "buffer.memory",
            2L * Limits.VALUE_BYTES + (32 << 20),
            "client.id",
            config.getOrDefault("client.id", "") + "-large"));
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    try {
      producer.send(record).get();
      return true;
    } catch (ExecutionException e) {
      return false;
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
