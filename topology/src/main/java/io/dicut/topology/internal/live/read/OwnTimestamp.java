package io.dicut.topology.internal.live.read;

import io.dicut.engine.internal.intake.RowClock;
import java.time.InstantSource;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Carries a record's timestamp past Streams, where that was given another. It is known by its
 * class, so no header that a producer wrote can be taken for one.
 */
public record OwnTimestamp(long millis) implements Header {
  private static final String KEY = "dicut.timestamp";

  /**
   * Returns the present time in place of a missing or far future timestamp. A changelog record gets
   * its input's timestamp, and brokers refuse one that is an hour ahead.
   */
  public static long writable(
      ConsumerRecord<?, ?> record, long partitionTime, InstantSource clock) {
    long timestamp = record.timestamp();
    if (timestamp >= 0
        && (timestamp <= partitionTime || timestamp <= clock.millis() + RowClock.SKEW)) {
      return timestamp;
    }
    record.headers().add(new OwnTimestamp(timestamp));
    return clock.millis();
  }

  /** Returns a record's own timestamp. */
  static long of(Record<?, ?> record) {
    return record.headers().lastHeader(KEY) instanceof OwnTimestamp own
        ? own.millis
        : record.timestamp();
  }

  /** Returns a record as its producer wrote it. */
  static <K, V> Record<K, V> without(Record<K, V> record) {
    return record.withHeaders(
        new RecordHeaders(
            Stream.of(record.headers().toArray())
                .filter(header -> !(header instanceof OwnTimestamp))
                .toList()));
  }

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public byte[] value() {
    return new byte[0];
  }
}
