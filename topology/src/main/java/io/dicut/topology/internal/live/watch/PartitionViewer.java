package io.dicut.topology.internal.live.watch;

import io.dicut.avro.OffsetRange;
import io.dicut.topology.internal.cluster.CatchUp;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.live.task.TopicMetadata.Extent;
import io.dicut.topology.internal.live.task.TopicMetadata.Sighting;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Looks at single places of a log, with a consumer that is in no group. One thread may look. */
final class PartitionViewer implements AutoCloseable {
  // A broker that has just lost its leadership may still tell an old end for a moment.
  private static final Duration STALE_LEADER = Duration.ofSeconds(8);
  private static final Duration PAUSE = Duration.ofMillis(500);

  private final Cluster cluster;
  private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
  private final Lock inUse = new ReentrantLock();

  PartitionViewer(Cluster cluster) {
    this.cluster = cluster;
    consumer = cluster.propertiesFor(cluster.settings().get(Catalog.TOPIC)).newPeeker();
  }

  static List<Extent> extents(Cluster cluster, String topic, IntStream partitions) {
    List<TopicPartition> asked = partitions.mapToObj(at -> new TopicPartition(topic, at)).toList();
    long[] starts =
        cluster.topics().offsets(asked, OffsetSpec.earliest(), IsolationLevel.READ_COMMITTED);
    long[] ends =
        cluster.topics().offsets(asked, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    long[] written =
        cluster.topics().offsets(asked, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    return IntStream.range(0, asked.size())
        .mapToObj(at -> new Extent(Math.min(starts[at], ends[at]), ends[at], written[at], false))
        .toList();
  }

  Sighting look(TopicPartition partition, long from, long to) {
    Instant deadline = cluster.now().plus(STALE_LEADER);
    Extent extent = extent(partition);
    while (extent.written() < to
        && cluster.now().isBefore(deadline)
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(PAUSE.toNanos());
      extent = extent(partition);
    }
    List<ConsumerRecord<byte[], byte[]>> found =
        read(partition, Math.max(from, extent.start()), to, extent.end());
    ConsumerRecord<byte[], byte[]> before =
        found.stream().filter(record -> record.offset() < to).findFirst().orElse(null);
    // Retention may have taken what was not found, since the start was asked for.
    long start =
        !found.isEmpty() && found.get(0).offset() == from
            ? extent.start()
            : extent(partition).start();
    ConsumerRecord<byte[], byte[]> next =
        found.stream().filter(record -> record.offset() >= to).findFirst().orElse(null);
    return new Sighting(
        new Extent(
            Math.min(start, next == null ? start : next.offset()),
            Math.max(start, extent.end()),
            extent.written(),
            false),
        before,
        next);
  }

  /** Interrupt the thread that looks first. */
  @Override
  public void close() {
    inUse.lock();
    try {
      Shutdown.uninterrupted(() -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
    } finally {
      inUse.unlock();
    }
  }

  private Extent extent(TopicPartition partition) {
    return extents(cluster, partition.topic(), IntStream.of(partition.partition())).get(0);
  }

  /** Returns the first record from {@code from} on, and the first from {@code to} on. */
  private List<ConsumerRecord<byte[], byte[]>> read(
      TopicPartition partition, long from, long to, long end) {
    List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
    if (from >= end) {
      return found;
    }
    List<OffsetRange> range = List.of(new OffsetRange(partition.partition(), from, end, null));
    inUse.lock();
    try {
      CatchUp.seekToStarts(consumer, partition.topic(), range);
      CatchUp.read(
          cluster,
          consumer,
          partition.topic(),
          range,
          () -> {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(CatchUp.POLL)) {
              if (found.isEmpty() || record.offset() >= to) {
                found.add(record);
              }
              if (record.offset() >= to) {
                consumer.seek(partition, end);
                return;
              }
            }
          });
      consumer.assign(List.of());
    } finally {
      inUse.unlock();
    }
    return found;
  }
}
