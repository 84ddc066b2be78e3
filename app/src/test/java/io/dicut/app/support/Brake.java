package io.dicut.app.support;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** A consumer interceptor that makes a pass over a small topic last, with many checkpoints. */
public final class Brake implements ConsumerInterceptor<byte[], byte[]> {
  private long nanosPerRecord;

  public static List<String> limitTo(int recordsPerSecond) {
    return List.of(
        "--checkpoint-interval=100ms",
        "--command-property=num.stream.threads=1",
        "--command-property=main.consumer.max.poll.records=500",
        "--command-property=main.consumer.interceptor.classes=" + Brake.class.getName(),
        "--command-property=brake.rate=" + recordsPerSecond);
  }

  @Override
  public void configure(Map<String, ?> configs) {
    nanosPerRecord = 1_000_000_000L / Long.parseLong((String) configs.get("brake.rate"));
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
    LockSupport.parkNanos(nanosPerRecord * records.count());
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void close() {}
}
