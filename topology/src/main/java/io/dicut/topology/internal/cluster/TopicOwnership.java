package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.wire.Messages;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Counts how many of a topic's first records are dicut's. The name alone is no proof: a flag may be
 * mistyped, and an edge topic may happen to end in "-results".
 */
public record TopicOwnership(long ours, long foreign) {
  private static final int OFFSETS_SAMPLED = 100;

  public static TopicOwnership sample(Cluster cluster, String topic) {
    List<OffsetRange> ranges = cluster.topics().committedRanges(topic);
    ranges.forEach(
        range -> range.setEnd(Math.min(range.getEnd(), range.getStart() + OFFSETS_SAMPLED)));
    List<ConsumerRecord<byte[], byte[]>> head;
    try (RangeReader reader = new RangeReader(cluster, topic)) {
      head = reader.read(ranges);
    }
    long ours = head.stream().filter(TopicOwnership::isOurs).count();
    return new TopicOwnership(ours, head.size() - ours);
  }

  private static boolean isOurs(ConsumerRecord<byte[], byte[]> record) {
    return record.headers().lastHeader(Names.RESULT_HEADER) != null
        || Messages.decode(record.value(), record.offset()).isPresent();
  }
}
