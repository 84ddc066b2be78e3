package io.dicut.topology.internal.coordinator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.run.DescribedCut;
import io.dicut.sketch.internal.run.TopLeaders;
import io.dicut.sketch.internal.sweep.VertexTable;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Wire;
import io.dicut.topology.internal.phase.BadRecords;
import io.dicut.topology.internal.result.Results;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Brings the cut topic in line with a cut. It compares with what the topic holds, not with an
 * earlier run, so it also completes the work of a coordinator that died halfway.
 */
final class CutPublisher {
  // For each vertex: its side on the topic now, and above that its side before this run.
  private static final int ABSENT = 0;
  private static final int SOURCE = 1;
  private static final int SINK = 2;
  private static final int SIDE_BITS = 2;
  private static final int NOW = 3;
  private final Surroundings surroundings;
  private final RecordFormat<VertexSide> format;
  private final String topic;
  private final int partitions;
  private final DescribedCut cut;
  private final RunResult result;
  private final VertexTable numbers;
  private final byte[] sides;
  private final LongSet gone = new LongOpenHashSet();

  CutPublisher(Surroundings surroundings, Settings settings, DescribedCut cut, RunResult result) {
    this.surroundings = surroundings;
    this.cut = cut;
    this.result = result;
    topic = settings.get(Catalog.CUT_TOPIC);
    format = Wire.sides(settings, surroundings.registry());
    partitions = surroundings.partitions(topic);
    sides = new byte[cut.size()];
    numbers = new VertexTable(cut.size());
    for (int vertex = 0; vertex < cut.size(); vertex++) {
      numbers.add(Fingerprints.ofName(cut.name(vertex)));
    }
  }

  /** Returns once the topic has the cut, and says in the result which vertices changed side. */
  void publish() {
    surroundings.read(topic, this::note);
    surroundings.write(
        records -> {
          writeChanges(records);
          if (!gone.isEmpty()) {
            // Reading again spares holding the names.
            surroundings.read(
                topic,
                record -> {
                  if (record.key() != null && gone.remove(place(record))) {
                    records.accept(
                        new ProducerRecord<>(topic, record.partition(), record.key(), null));
                  }
                });
          }
        });
  }

  private void note(ConsumerRecord<byte[], byte[]> record) {
    VertexSide value = decode(record);
    // A record is left astray when partitions are added.
    int vertex =
        record.partition() == partitionOf(record.key())
            ? numbers.find(Fingerprints.ofName(record.key(), 0, record.key().length))
            : -1;
    if (vertex >= 0) {
      int side =
          value == null ? ABSENT : value.getSide().equals(Results.side(true)) ? SOURCE : SINK;
      int before =
          value != null && value.getRunId().equals(result.getRunId())
              ? sides[vertex] >> SIDE_BITS
              : side;
      sides[vertex] = (byte) ((before << SIDE_BITS) | side);
    } else if (value == null) {
      gone.remove(place(record));
    } else {
      gone.add(place(record));
    }
  }

  private void writeChanges(Consumer<ProducerRecord<byte[], byte[]>> records) {
    byte[] source = format.encode(new VertexSide(Results.side(true), result.getRunId()));
    byte[] sink = format.encode(new VertexSide(Results.side(false), result.getRunId()));
    TopLeaders heaviest = new TopLeaders(leader -> leader.outWeight() + leader.inWeight());
    long switched = 0;
    for (int vertex = 0; vertex < sides.length; vertex++) {
      int side = cut.isSource(vertex) ? SOURCE : SINK;
      if ((sides[vertex] & NOW) != side) {
        byte[] key = cut.name(vertex).getBytes(UTF_8);
        records.accept(
            new ProducerRecord<>(topic, partitionOf(key), key, side == SOURCE ? source : sink));
      }
      int before = sides[vertex] >> SIDE_BITS;
      if (before != ABSENT && before != side) {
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

  /** Refuses a topic that is someone else's, before any of its keys could get a tombstone. */
  private @Nullable VertexSide decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      VertexSide value =
          record.value() == null ? null : format.decode(record.value(), record.headers());
      if (record.key() != null
          && (value == null
              || List.of(Results.side(true), Results.side(false)).contains(value.getSide()))) {
        return value;
      }
      throw new BadRecordException("it has no key, or no side");
    } catch (BadRecordException e) {
      throw new InvalidInputException(
          "the cut topic holds other records than sides, and was left as it is: "
              + BadRecords.describe(topic, record.partition(), record.offset(), e));
    }
  }

  /** Places a key as Kafka's producers do, so that a stream keyed by vertex can be joined. */
  private int partitionOf(byte[] key) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  private static long place(ConsumerRecord<byte[], byte[]> record) {
    return Fingerprints.ofName(record.key(), 0, record.key().length) + record.partition();
  }
}
