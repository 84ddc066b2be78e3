package io.dicut.topology.internal.passes.coordinator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.avro.VertexSide;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.VertexTable;
import io.dicut.sketch.internal.run.DescribedCut;
import io.dicut.sketch.internal.run.TopLeaders;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.reading.BadRecords;
import io.dicut.topology.internal.result.Results;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Brings the cut topic in line with a cut. It compares with what the topic holds, not with an
 * earlier run, so it also completes the work of a coordinator that died halfway.
 *
 * <p>{@code switched} counts from the last completed run. A run may fail after it has written
 * sides, and compaction may then remove the records that they replaced. So a record that replaces a
 * side carries that side in a header.
 */
final class CutPublisher {
  private static final String PREVIOUS_SIDE = "dicut.previous.side";
  // Only tombstones have it. Other records name their run in the value.
  private static final String RUN_ID = "dicut.run.id";
  private static final byte ABSENT = 0;
  private static final byte SOURCE = 1;
  private static final byte SINK = 2;
  private static final int MOST_VALUES_CACHED = 10_000;

  private final CoordinatorIo io;
  private final RecordFormat<VertexSide> format;
  private final String topic;
  private final DescribedCut cut;
  private final RunResult result;
  private final VertexTable numbers;
  private final Set<String> unfinishedRuns = new HashSet<>();
  private final Map<ByteBuffer, Value> decoded = new HashMap<>();

  /** What a record says, and whether it is encoded as this run would encode it. */
  private record Value(byte side, String runId, boolean inFormat) {}

  /**
   * Prepares to publish a cut. {@code earlier} has the application's latest results, oldest first.
   */
  CutPublisher(
      CoordinatorIo io,
      Settings settings,
      DescribedCut cut,
      RunResult result,
      List<RunResult> earlier) {
    this.io = io;
    this.cut = cut;
    this.result = result;
    topic = settings.get(Catalog.CUT_TOPIC);
    format = WireFormats.sides(settings, io.registry());
    numbers = new VertexTable(cut.size());
    for (int vertex = 0; vertex < cut.size(); vertex++) {
      numbers.add(Fingerprints.ofName(cut.name(vertex)));
    }
    for (RunResult old : earlier) {
      if (!Results.isCompleted(old)) {
        unfinishedRuns.add(old.getRunId());
      } else if (topic.equals(old.getSettings().get(Catalog.CUT_TOPIC.name()))) {
        unfinishedRuns.clear();
      }
    }
    unfinishedRuns.add(result.getRunId());
  }

  /** Writes the cut to the topic, and records in the result which vertices changed side. */
  void publish(RunStarted run) {
    io.writeFenced(run, output -> new Attempt(output).publish());
  }

  /** One comparison with the topic, and the writes that follow from it. */
  private final class Attempt {
    private final FencedWriter.Output output;
    private final int partitions = io.partitions(topic);
    // For each partition, the offset after the last record of a completed run.
    private final long[] completedUpTo = new long[partitions];
    // Each vertex's side in the last completed run.
    private final byte[] previous = new byte[cut.size()];
    private final BitSet upToDate = new BitSet();
    // The keys that need a tombstone, each with its side in the last completed run.
    private final Long2IntMap gone = new Long2IntOpenHashMap();

    Attempt(FencedWriter.Output output) {
      this.output = output;
    }

    void publish() {
      io.read(topic, this::noteCommitted);
      // Consumers read aborted records by default, so wrong sides in those must be corrected too.
      // The last completed run did that for all records before its own.
      BitSet misleading = new BitSet();
      io.readUncommitted(
          topic,
          partition -> partition < partitions ? completedUpTo[partition] : 0,
          record -> noteUncommitted(record, misleading));
      upToDate.andNot(misleading);
      writeSides();
      if (!gone.isEmpty()) {
        // The topic is read again so that the keys to delete need not be held in memory.
        io.readUncommitted(topic, partition -> 0, this::deleteIfGone);
      }
    }

    private void noteCommitted(ConsumerRecord<byte[], byte[]> record) {
      Value value = decode(record);
      int vertex = vertexOf(record);
      byte before = value.side();
      if (unfinishedRuns.contains(value.runId())) {
        String replaced = header(record, PREVIOUS_SIDE);
        before =
            replaced != null
                ? side(replaced)
                : vertex >= 0 ? previous[vertex] : (byte) gone.get(place(record));
      } else if (record.partition() < partitions) {
        completedUpTo[record.partition()] = record.offset() + 1;
      }
      if (vertex >= 0) {
        previous[vertex] = before;
        upToDate.set(vertex, isRight(value, vertex));
      } else if (value.side() == ABSENT) {
        gone.remove(place(record));
      } else {
        gone.put(place(record), before);
      }
    }

    private void noteUncommitted(ConsumerRecord<byte[], byte[]> record, BitSet misleading) {
      Value value = decode(record);
      int vertex = vertexOf(record);
      if (vertex >= 0) {
        misleading.set(vertex, !isRight(value, vertex));
      } else if (value.side() != ABSENT) {
        gone.putIfAbsent(place(record), ABSENT);
      }
    }

    private void writeSides() {
      byte[] source = format.encode(new VertexSide(Results.side(true), result.getRunId()));
      byte[] sink = format.encode(new VertexSide(Results.side(false), result.getRunId()));
      TopLeaders heaviest = new TopLeaders(leader -> leader.outWeight() + leader.inWeight());
      long switched = 0;
      for (int vertex = 0; vertex < cut.size(); vertex++) {
        if (upToDate.get(vertex)) {
          output.keepAlive();
        } else {
          byte[] key = cut.name(vertex).getBytes(UTF_8);
          send(partitionOf(key), key, cut.isSource(vertex) ? source : sink, previous[vertex]);
        }
        if (previous[vertex] != ABSENT && previous[vertex] != sideOf(vertex)) {
          switched++;
          heaviest.offer(cut.describe(vertex));
        }
      }
      result.setSwitched(switched);
      result.setHeaviestSwitched(
          heaviest.list().stream()
              .map(
                  leader ->
                      Results.vertex(
                          leader,
                          result,
                          Results.side(
                              cut.isSource(numbers.find(Fingerprints.ofName(leader.name()))))))
              .toList());
    }

    private void deleteIfGone(ConsumerRecord<byte[], byte[]> record) {
      if (record.key() != null && gone.containsKey(place(record))) {
        send(record.partition(), record.key(), null, (byte) gone.remove(place(record)));
      } else {
        output.keepAlive();
      }
    }

    private void send(int partition, byte[] key, byte @Nullable [] value, byte previousSide) {
      ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, partition, key, value);
      if (previousSide != ABSENT) {
        record.headers().add(PREVIOUS_SIDE, Results.side(previousSide == SOURCE).getBytes(UTF_8));
      }
      if (value == null) {
        record.headers().add(RUN_ID, result.getRunId().getBytes(UTF_8));
      }
      output.send(record);
    }

    /**
     * Returns the vertex of a record, or -1 if it is not in the cut, or if its key belongs in
     * another partition now that partitions were added.
     */
    private int vertexOf(ConsumerRecord<byte[], byte[]> record) {
      return record.partition() == partitionOf(record.key())
          ? numbers.find(Fingerprints.ofName(record.key(), 0, record.key().length))
          : -1;
    }

    /** Places a key as Kafka's producers do, so that a stream keyed by vertex can be joined. */
    private int partitionOf(byte[] key) {
      return Utils.toPositive(Utils.murmur2(key)) % partitions;
    }
  }

  private boolean isRight(Value value, int vertex) {
    return value.inFormat() && value.side() == sideOf(vertex);
  }

  private byte sideOf(int vertex) {
    return cut.isSource(vertex) ? SOURCE : SINK;
  }

  /**
   * Decodes a record. It refuses a topic that holds other data, before any of its keys could get a
   * tombstone.
   */
  private Value decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      if (record.key() == null) {
        throw new BadRecordException("it has no key");
      }
      if (record.value() == null) {
        String runId = header(record, RUN_ID);
        return new Value(ABSENT, runId == null ? "" : runId, true);
      }
      // Each run writes only two different values.
      if (decoded.size() > MOST_VALUES_CACHED) {
        decoded.clear();
      }
      return decoded.computeIfAbsent(ByteBuffer.wrap(record.value()), bytes -> parse(record));
    } catch (BadRecordException e) {
      throw new InvalidInputException(
          "the cut topic holds other records than sides, and was left as it is: "
              + BadRecords.describe(topic, record.partition(), record.offset(), e));
    }
  }

  private Value parse(ConsumerRecord<byte[], byte[]> record) {
    VertexSide value = format.decode(record.value(), record.headers());
    byte side = side(value.getSide());
    if (side == ABSENT) {
      throw new BadRecordException("it has no side");
    }
    return new Value(side, value.getRunId(), Arrays.equals(format.encode(value), record.value()));
  }

  private static byte side(String name) {
    return name.equals(Results.side(true))
        ? SOURCE
        : name.equals(Results.side(false)) ? SINK : ABSENT;
  }

  private static @Nullable String header(ConsumerRecord<byte[], byte[]> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
  }

  private static long place(ConsumerRecord<byte[], byte[]> record) {
    return Fingerprints.ofName(record.key(), 0, record.key().length) + record.partition();
  }
}
