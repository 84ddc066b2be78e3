package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads committed results. For one thread. */
public final class ResultReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ResultReader.class);
  // A result and its commit marker take two offsets, and an aborted attempt two more.
  private static final long OFFSETS_PER_RESULT = 4;

  private final String topic;
  private final Cluster cluster;
  private final List<OffsetRange> opened;
  private final RecordFormat<RunResult> format;
  private final Consumer<byte[], byte[]> consumer;

  private ResultReader(Cluster cluster, long offsetsBack) {
    this(cluster, offsetsBack, cluster.propertiesFor(cluster.names().resultsTopic()));
  }

  private ResultReader(Cluster cluster, long offsetsBack, ClientProperties properties) {
    topic = cluster.names().resultsTopic();
    opened = cluster.topics().ownRanges(topic);
    this.cluster = cluster;
    format = cluster.resultFormat();
    consumer = properties.newReader("results");
    opened.forEach(
        range -> range.setStart(Math.max(range.getStart(), range.getEnd() - offsetsBack)));
    CatchUp.seekToStarts(consumer, topic, opened);
  }

  /** Reads only the results that are committed from now on. */
  public static ResultReader fromNow(Cluster cluster) {
    return new ResultReader(cluster, 0);
  }

  /** The same for a process that may be idle for days. It takes up to half a second to close. */
  public static ResultReader following(Cluster cluster) {
    return new ResultReader(cluster, 0, cluster.properties().withLongFetches());
  }

  public static ResultReader fromStart(Cluster cluster) {
    return new ResultReader(cluster, Long.MAX_VALUE);
  }

  /** Starts far enough back to read about the last {@code results} results, often some more. */
  public static ResultReader recent(Cluster cluster, int results) {
    return new ResultReader(cluster, OFFSETS_PER_RESULT * results);
  }

  /**
   * Returns what arrives within {@code timeout}. A record that is no result is logged and skipped;
   * after a {@link RegistryException} the next call returns the same records again.
   */
  public List<RunResult> poll(Duration timeout) {
    List<RunResult> results = new ArrayList<>();
    ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        if (record.value() != null) {
          results.add(format.decode(record.value(), record.headers()));
        }
      } catch (BadRecordException e) {
        LOG.warn(
            "Skipping topic {}, partition {}, offset {}: {}",
            topic,
            record.partition(),
            record.offset(),
            e.getMessage());
      } catch (RegistryException e) {
        records.partitions().forEach(at -> consumer.seek(at, records.records(at).get(0).offset()));
        throw e;
      }
    }
    return results;
  }

  /** Reads at least all that was committed when this reader opened. */
  public void catchUp(java.util.function.Consumer<RunResult> reader) {
    CatchUp.read(cluster, consumer, topic, opened, () -> poll(CatchUp.POLL).forEach(reader));
  }

  @Override
  public void close() {
    Shutdown.uninterrupted(consumer::close);
  }
}
