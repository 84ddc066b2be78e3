package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Brings a reader up to known end offsets, and gives up if it stops moving. */
public final class CatchUp {
  public static final Duration POLL = Duration.ofMillis(100);

  private CatchUp() {}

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
