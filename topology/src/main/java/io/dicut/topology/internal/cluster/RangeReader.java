package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Reads ranges of a topic, outside any group. */
public final class RangeReader implements AutoCloseable {
  private static final long MOST_BYTES = 16 << 20;

  private final String topic;
  private final Cluster cluster;
  private final IsolationLevel isolation;
  private final Consumer<byte[], byte[]> consumer;

  public RangeReader(Cluster cluster, String topic) {
    this(cluster, topic, IsolationLevel.READ_COMMITTED);
  }

  public RangeReader(Cluster cluster, String topic, IsolationLevel isolation) {
    this.isolation = isolation;
    this.topic = topic;
    this.cluster = cluster;
    consumer = cluster.propertiesFor(topic).newReader("sample", "earliest", isolation);
  }

  /**
   * Returns the records of some ranges, one per partition. Ranges are cut short at 16 MB in all.
   */
  public List<ConsumerRecord<byte[], byte[]>> read(List<OffsetRange> ranges) {
    Map<TopicPartition, OffsetRange> open = new HashMap<>();
    ranges.forEach(range -> open.put(new TopicPartition(topic, range.getPartition()), range));
    CatchUp.seekToStarts(consumer, topic, ranges);
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    Map<TopicPartition, Long> bytes = new HashMap<>();
    CatchUp.read(
        cluster,
        consumer,
        topic,
        ranges,
        () -> {
          ConsumerRecords<byte[], byte[]> fetched = consumer.poll(CatchUp.POLL);
          open.forEach(
              (partition, range) -> {
                for (ConsumerRecord<byte[], byte[]> record : fetched.records(partition)) {
                  if (record.offset() < range.getEnd()) {
                    records.add(record);
                    bytes.merge(
                        partition,
                        (long) record.serializedKeySize() + record.serializedValueSize(),
                        Long::sum);
                  }
                }
                if (bytes.getOrDefault(partition, 0L) > MOST_BYTES / ranges.size()
                    || consumer.position(partition, cluster.timeout()) >= range.getEnd()) {
                  consumer.pause(List.of(partition));
                  consumer.seek(partition, range.getEnd());
                }
              });
        });
    consumer.resume(open.keySet());
    return records;
  }

  /** Reads each partition from a given offset to at least its present end. */
  public void readFrom(
      IntToLongFunction from, java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    List<OffsetRange> ranges = cluster.topics().ownRanges(topic, isolation);
    for (OffsetRange range : ranges) {
      long wanted = from.applyAsLong(range.getPartition());
      range.setStart(Math.min(range.getEnd(), Math.max(range.getStart(), wanted)));
    }
    readRanges(ranges, reader);
  }

  /** Reads all of one range, however large it is. */
  public void readWhole(
      OffsetRange range, java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    readRanges(
        List.of(range),
        record -> {
          if (record.offset() < range.getEnd()) {
            reader.accept(record);
          }
        });
  }

  /** Reads all that has been written, and so waits for the transactions that are open now. */
  public void readAllWritten(java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    readRanges(cluster.topics().ownRanges(topic, IsolationLevel.READ_UNCOMMITTED), reader);
  }

  private void readRanges(
      List<OffsetRange> ranges,
      java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    CatchUp.seekToStarts(consumer, topic, ranges);
    CatchUp.read(
        cluster, consumer, topic, ranges, () -> consumer.poll(CatchUp.POLL).forEach(reader));
  }

  @Override
  public void close() {
    Shutdown.uninterrupted(() -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
  }
}
