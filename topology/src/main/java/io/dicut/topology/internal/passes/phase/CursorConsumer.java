package io.dicut.topology.internal.passes.phase;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A stream thread's main consumer. It gives each task of that thread a {@link Cursor}. */
final class CursorConsumer extends KafkaConsumer<byte[], byte[]> {
  // Set in {@link #poll}. Tasks are assigned during a poll, so it is set before any of them starts.
  private static final ThreadLocal<CursorConsumer> OF_THREAD = new ThreadLocal<>();

  private final Map<TopicPartition, Predicate<ConsumerRecord<byte[], byte[]>>> screens =
      new HashMap<>();
  private final CursorClients clients;

  CursorConsumer(Map<String, Object> config, CursorClients clients) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.clients = clients;
  }

  static Cursor cursorOfThread(TopicPartition partition) {
    CursorConsumer consumer = OF_THREAD.get();
    if (consumer != null) {
      return consumer.new PartitionCursor(partition);
    }
    if (Thread.currentThread().getName().contains("-StreamThread-")) {
      throw new IllegalStateException(
          "on a broker, dicut's topologies need Topologies.clientSupplier() and the classic group"
              + " protocol");
    }
    return new Cursor.Driven(partition.partition());
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    OF_THREAD.set(this);
    // Between passes a phase stays in its group, and fetches nothing.
    Set<TopicPartition> idle = new HashSet<>(assignment());
    idle.removeAll(screens.keySet());
    idle.removeAll(paused());
    if (!idle.isEmpty()) {
      pause(idle);
    }
    ConsumerRecords<byte[], byte[]> fetched = super.poll(timeout);
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> needed = new HashMap<>();
    for (TopicPartition partition : fetched.partitions()) {
      // A partition without a screen has no running task. Its records can be dropped, since the
      // next task seeks to its own offset.
      Predicate<ConsumerRecord<byte[], byte[]>> screen =
          screens.getOrDefault(partition, record -> false);
      List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
      for (ConsumerRecord<byte[], byte[]> record : fetched.records(partition)) {
        if (screen.test(record)) {
          records.add(record);
        }
      }
      if (!records.isEmpty()) {
        needed.put(partition, records);
      }
    }
    return new ConsumerRecords<>(needed, fetched.nextOffsets());
  }

  /** Streams resumes any partition whose buffer has room. Skip those that have no pass to do. */
  @Override
  public void resume(Collection<TopicPartition> partitions) {
    List<TopicPartition> started = partitions.stream().filter(screens::containsKey).toList();
    if (!started.isEmpty()) {
      super.resume(started);
    }
  }

  private final class PartitionCursor implements Cursor {
    private final TopicPartition partition;

    PartitionCursor(TopicPartition partition) {
      this.partition = partition;
    }

    @Override
    public int partition() {
      return partition.partition();
    }

    @Override
    public boolean screens() {
      return true;
    }

    @Override
    public void start(long offset, Predicate<ConsumerRecord<byte[], byte[]>> screen) {
      screens.put(partition, screen);
      resume(List.of(partition));
      if (offset == BEGINNING) {
        seekToBeginning(List.of(partition));
      } else {
        seek(partition, offset);
      }
    }

    @Override
    public int othersReading() {
      return screens.size() - (screens.containsKey(partition) ? 1 : 0);
    }

    @Override
    public long position() {
      try {
        return assignment().contains(partition)
            ? CursorConsumer.this.position(partition, Duration.ZERO)
            : -1;
      } catch (TimeoutException e) {
        // The position is being checked against a new leader.
        return -1;
      }
    }

    @Override
    public void flush() {
      clients.flush();
    }

    @Override
    public boolean sendCompressed(ProducerRecord<byte[], byte[]> record) {
      return clients.sendCompressed(record);
    }

    @Override
    public void close() {
      screens.remove(partition);
    }
  }
}
