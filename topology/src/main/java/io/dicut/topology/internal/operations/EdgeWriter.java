package io.dicut.topology.internal.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.OffsetRange;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.avro.WeightedEdge;
import io.dicut.serdes.internal.records.EdgeFormat;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.BulkWriter;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.Settings;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Writes keyed edges to a topic, which is made compacted if it is missing. */
public final class EdgeWriter {
  public static final int DEFAULT_PARTITIONS = 4;
  public static final String WEIGHT_FIELD = WeightedEdge.FIELD;

  private static final int MOST_PARTITIONS = 10_000;
  // A header on the first record of each load. It holds the digest of the topic's first file.
  private static final String FIRST_FILE_HEADER = "dicut.first.file";
  private static final Map<String, Object> BULK =
      Map.of("batch.size", 256 << 10, "linger.ms", 50, "request.timeout.ms", 10_000);

  /**
   * How to write a file.
   *
   * @param digest identifies a file whose keys are line numbers. It is appended to those keys,
   *     unless this was the topic's first file, so that two files' rows never replace each other.
   * @param times the range of the records' timestamps, if they come from the rows
   */
  public record Load(
      int partitions,
      Encoding encoding,
      boolean weighted,
      Optional<String> digest,
      Optional<TimeRange> times) {}

  private final String topic;
  private final EdgeFormat format;
  private final Consumer<ProducerRecord<byte[], byte[]>> output;

  private @Nullable Long timestamp;
  private byte[] keySuffix = {};
  private List<Header> firstHeaders = List.of();

  private EdgeWriter(
      String topic, EdgeFormat format, Consumer<ProducerRecord<byte[], byte[]>> output) {
    this.topic = topic;
    this.format = format;
    this.output = output;
  }

  /** Calls {@code work}, waits until the brokers have its records, and returns any warnings. */
  public static List<Warning> write(Settings settings, Load load, Consumer<EdgeWriter> work) {
    if (load.partitions < 1 || load.partitions > MOST_PARTITIONS) {
      throw new InvalidInputException(
          "--partitions must be from 1 to " + MOST_PARTITIONS + ", not " + load.partitions);
    }
    String topic = EdgeTopics.only(settings, "a file");
    try (Cluster cluster = Cluster.connect(settings)) {
      EdgeFormat format =
          EdgeFormat.prepared(
              topic, load.encoding == Encoding.JSON, load.weighted, cluster.registry());
      cluster.maker().ensure(TopicSpec.edges(topic, load.partitions));
      List<Warning> warnings =
          load.times.map(times -> checkTimes(cluster, topic, times)).orElse(List.of());
      BulkWriter.write(
          cluster,
          BULK,
          output -> {
            EdgeWriter writer = new EdgeWriter(topic, format, output);
            load.digest.ifPresent(digest -> writer.chooseKeySuffix(cluster, digest));
            work.accept(writer);
          });
      return warnings;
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
    output.accept(
        new ProducerRecord<>(
            topic, null, timestamp, whole, format.encode(source, target, weight), firstHeaders));
    firstHeaders = List.of();
  }

  public void delete(byte[] key) {
    record(key, null);
  }

  public void record(byte[] key, byte @Nullable [] value) {
    output.accept(new ProducerRecord<>(topic, key, value));
  }

  /**
   * The first file keeps the keys that {@code estimate} samples by, so that both give the same
   * answer. Loading a file again writes the same keys again, and so changes nothing.
   */
  private void chooseKeySuffix(Cluster cluster, String digest) {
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

  /**
   * Refuses timestamps that the brokers would reject, and warns of those that would soon expire.
   */
  private static List<Warning> checkTimes(Cluster cluster, String topic, TimeRange times) {
    Map<String, String> config = cluster.topics().config(topic);
    long now = cluster.clock().millis();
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
          "the rows' times run from %s to %s, but %s"
              .formatted(
                  Instant.ofEpochMilli(times.since()),
                  Instant.ofEpochMilli(times.until() - 1),
                  refusal));
    }
    long retention = limit.applyAsLong("retention.ms");
    if (config.getOrDefault("cleanup.policy", "").contains("delete")
        && retention >= 0
        && now - times.since() > retention) {
      return List.of(
          WarningCode.STAMPS_EXPIRE.warning(
              "some rows are older than the retention of "
                  + topic
                  + ", so the brokers will soon delete their records; raise its retention.ms"));
    }
    return List.of();
  }
}
