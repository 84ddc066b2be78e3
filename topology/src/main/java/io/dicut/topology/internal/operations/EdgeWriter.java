package io.dicut.topology.internal.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.OffsetRange;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.rows.internal.warnings.InputWarning;
import io.dicut.serdes.internal.avro.WeightedEdge;
import io.dicut.serdes.internal.records.EdgeFormat;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.process.Shutdown;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Writes keyed edges to a topic, which is made compacted if it is missing. */
public final class EdgeWriter {
  public static final int DEFAULT_PARTITIONS = 4;
  public static final String WEIGHT_FIELD = WeightedEdge.FIELD;

  private static final int MOST_PARTITIONS = 10_000;
  // On the first record of each load: the digest of the file whose keys have no digest in them.
  private static final String FIRST_FILE_HEADER = "dicut.first.file";
  private static final Map<String, Object> BULK =
      Map.of("batch.size", 256 << 10, "linger.ms", 50, "request.timeout.ms", 10_000);

  /**
   * What is to be written.
   *
   * @param digest names a file whose keys hold the numbers of its lines. They get it as their last
   *     part, unless this file was the topic's first, so that no file's rows replace another's.
   * @param times the range of the records' timestamps, if they are not the present
   */
  public record Load(
      int partitions,
      Encoding encoding,
      boolean weighted,
      Optional<String> digest,
      Optional<TimeRange> times) {}

  private final String topic;
  private final EdgeFormat format;
  private final Producer<byte[], byte[]> producer;
  private final List<String> warnings = new ArrayList<>();
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private final Callback onSent =
      (metadata, fault) -> {
        if (fault != null) {
          failure.compareAndSet(null, fault);
        }
      };
  private @Nullable Long timestamp;
  private byte[] keySuffix = {};
  private List<Header> firstHeaders = List.of();

  private EdgeWriter(String topic, EdgeFormat format, Producer<byte[], byte[]> producer) {
    this.topic = topic;
    this.format = format;
    this.producer = producer;
  }

  /** Returns the warnings about the topic, once the cluster has all that {@code work} wrote. */
  public static List<String> write(Settings settings, Load load, Consumer<EdgeWriter> work) {
    if (load.partitions < 1 || load.partitions > MOST_PARTITIONS) {
      throw new InvalidInputException(
          "--partitions must be from 1 to " + MOST_PARTITIONS + ", not " + load.partitions);
    }
    String topic = settings.get(Catalog.TOPIC);
    try (Cluster cluster = Cluster.connect(settings)) {
      EdgeFormat format =
          EdgeFormat.prepared(
              topic, load.encoding == Encoding.JSON, load.weighted, cluster.registry());
      cluster.maker().ensure(TopicSpec.edges(topic, load.partitions));
      EdgeWriter writer = new EdgeWriter(topic, format, cluster.newProducer(BULK));
      try {
        load.times.ifPresent(
            times ->
                writer.checkTimes(cluster.topics().config(topic), times, cluster.clock().millis()));
        load.digest.ifPresent(digest -> writer.keepApart(cluster, digest));
        work.accept(writer);
        writer.producer.flush();
        writer.stopOnFailure();
        return writer.warnings;
      } finally {
        Shutdown.uninterrupted(() -> writer.producer.close(Duration.ZERO));
      }
    }
  }

  /** Sets the timestamp of the edges that follow. Until then they get the present time. */
  public void stamp(long time) {
    timestamp = time;
  }

  public void edge(byte[] key, String source, String target, double weight) {
    byte[] whole =
        keySuffix.length == 0
            ? key
            : ByteBuffer.allocate(key.length + keySuffix.length).put(key).put(keySuffix).array();
    send(
        new ProducerRecord<>(
            topic, null, timestamp, whole, format.encode(source, target, weight), firstHeaders));
    firstHeaders = List.of();
  }

  public void delete(byte[] key) {
    record(key, null);
  }

  public void record(byte[] key, byte @Nullable [] value) {
    send(new ProducerRecord<>(topic, key, value));
  }

  private void send(ProducerRecord<byte[], byte[]> record) {
    stopOnFailure();
    var unused = producer.send(record, onSent);
  }

  /**
   * The first file keeps the keys that {@code estimate} samples by, so that both give one answer.
   * Loading any file again writes the keys that it had, and so changes nothing.
   */
  private void keepApart(Cluster cluster, String digest) {
    List<OffsetRange> filled =
        cluster.topics().ownRanges(topic).stream().filter(range -> range.getEnd() > 0).toList();
    String first = digest;
    if (!filled.isEmpty()) {
      Map<Integer, ConsumerRecord<byte[], byte[]>> oldest = new HashMap<>();
      try (RangeReader reader = new RangeReader(cluster, topic)) {
        reader
            .read(filled.stream().filter(range -> range.getEnd() > range.getStart()).toList())
            .forEach(record -> oldest.putIfAbsent(record.partition(), record));
      }
      first =
          oldest.values().stream()
              .flatMap(record -> Stream.ofNullable(record.headers().lastHeader(FIRST_FILE_HEADER)))
              .map(header -> new String(header.value(), UTF_8))
              .findFirst()
              .orElse("");
    }
    keySuffix = (first.equals(digest) ? "" : '\t' + digest).getBytes(UTF_8);
    firstHeaders = List.of(new RecordHeader(FIRST_FILE_HEADER, first.getBytes(UTF_8)));
  }

  /** Refuses times that the brokers would, before any record is written. */
  private void checkTimes(Map<String, String> config, TimeRange times, long now) {
    ToLongFunction<String> limit =
        name -> Long.parseLong(config.getOrDefault(name, Long.toString(Long.MAX_VALUE)));
    String refusal =
        times.since() < 0
            ? "a record's timestamp cannot be before 1970; leave such rows out with --since"
            : "LogAppendTime".equals(config.get("message.timestamp.type"))
                ? "the topic would replace them with its own; set its message.timestamp.type to CreateTime"
                : times.until() - now > limit.applyAsLong("message.timestamp.after.max.ms")
                    ? "the topic takes none so far ahead; leave those rows out with --until, or raise its message.timestamp.after.max.ms"
                    : now - times.since() > limit.applyAsLong("message.timestamp.before.max.ms")
                        ? "the topic takes none so old; leave those rows out with --since, or raise its message.timestamp.before.max.ms"
                        : null;
    if (refusal != null) {
      throw new InvalidInputException(
          "the rows' times run from "
              + Instant.ofEpochMilli(times.since())
              + " to "
              + Instant.ofEpochMilli(times.until() - 1)
              + ", but "
              + refusal);
    }
    long retention = limit.applyAsLong("retention.ms");
    if (config.getOrDefault("cleanup.policy", "").contains("delete")
        && retention >= 0
        && now - times.since() > retention) {
      warnings.add(
          InputWarning.STAMPS_EXPIRE.text(
              "some rows are older than the retention of "
                  + topic
                  + ", so the brokers will soon delete their records; raise its retention.ms"));
    }
  }

  private void stopOnFailure() {
    Exception fault = failure.get();
    if (fault != null) {
      throw new KafkaException(fault);
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptException("loading");
    }
  }
}
