package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Polls a consumer until it reaches given end offsets, and fails if it stops advancing. */
public final class CatchUp {
  public static final Duration POLL = Duration.ofMillis(100);

  private CatchUp() {}

  /** Assigns the ranges' partitions to a consumer, each at the start of its range. */
  public static void seekToStarts(Consumer<?, ?> consumer, String topic, List<OffsetRange> ranges) {
    Map<TopicPartition, Long> starts = new HashMap<>();
    ranges.forEach(
        range -> starts.put(new TopicPartition(topic, range.getPartition()), range.getStart()));
    consumer.assign(starts.keySet());
    starts.forEach(consumer::seek);
  }

  public static void read(
      Cluster cluster,
      Consumer<?, ?> consumer,
      String topic,
      List<OffsetRange> ends,
      Runnable poll) {
    cluster.retry(
        () -> {
          readOnce(cluster, consumer, topic, ends, poll);
          return topic;
        });
  }

  private static void readOnce(
      Cluster cluster,
      Consumer<?, ?> consumer,
      String topic,
      List<OffsetRange> ends,
      Runnable poll) {
    Duration patience = cluster.timeout();
    long leastLeft = Long.MAX_VALUE;
    Instant deadline = Instant.MAX;
    while (true) {
      long left = 0;
      for (OffsetRange range : ends) {
        long position =
            consumer.position(new TopicPartition(topic, range.getPartition()), patience);
        left += Math.max(0, range.getEnd() - position);
      }
      if (left == 0) {
        return;
      }
      if (left < leastLeft) {
        leastLeft = left;
        deadline = cluster.now().plus(patience);
      } else if (cluster.now().isAfter(deadline)) {
        throw new TimeoutException("cannot read " + topic);
      }
      poll.run();
    }
  }
}
