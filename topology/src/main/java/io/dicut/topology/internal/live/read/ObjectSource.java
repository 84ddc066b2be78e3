package io.dicut.topology.internal.live.read;

import io.dicut.avro.PartitionSketch;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Weights;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.live.task.Passenger;
import io.dicut.warnings.internal.WarningCode;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The rows of a user's objects, which are never serialised unless they are to be joined. */
public final class ObjectSource<K, V> implements RowSource<K, V> {
  private final ReaderParts parts;
  private final Extractors<K, V> extractors;
  private final @Nullable Serializers<K, V> joined;
  private final NamedEdge edge = new NamedEdge();
  private final RowChange row = new RowChange();

  /** Writes the records that travel to their sides. */
  public record Serializers<K, V>(Serializer<K> keys, Serializer<V> values) {}

  public ObjectSource(
      ReaderParts parts, Extractors<K, V> extractors, @Nullable Serializers<K, V> joined) {
    this.parts = parts;
    this.extractors = extractors;
    this.joined = joined;
  }

  /** Changes nothing before a record has proved good, so that a handler may skip a bad one. */
  @Override
  public void read(Record<K, V> record) {
    try {
      if (record.value() == null) {
        readTombstone(record);
      } else {
        readEdge(record);
      }
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "bad record in topic %s, partition %d, offset %d: %s"
              .formatted(parts.topic(), parts.partition(), parts.offset(), e.getMessage()),
          e);
    }
  }

  private void readTombstone(Record<K, V> record) {
    Function<? super K, String> idOfKey = extractors.idOfKey();
    PartitionSketch counts = parts.state.tally.counts();
    if (idOfKey == null) {
      parts.takePlace();
      parts.state.doubt(
          WarningCode.UNMATCHED_DELETES.warning(
              "records with a null value had no effect; idFromKey matches them with their edges"),
          Long.MAX_VALUE);
    } else {
      long id = Fingerprints.ofKey(text("id", idOfKey.apply(requireKey(record))));
      parts.takePlace();
      parts.outbox.add(
          row.of(id, RowChange.IdKind.KEY, RowChange.NO_GROUP, record.timestamp()).remove());
    }
    counts.setRecords(counts.getRecords() + 1);
    counts.setTombstones(counts.getTombstones() + 1);
  }

  private void readEdge(Record<K, V> record) {
    V value = record.value();
    String source = extractors.source().apply(value);
    String target = extractors.target().apply(value);
    String group = extractors.group() == null ? "" : extractors.group().apply(value);
    byte[] from = text("source", source);
    byte[] to = text("target", target);
    edge.setSource(from, 0, from.length);
    edge.setTarget(to, 0, to.length);
    edge.setWeight(
        extractors.weight() == null
            ? 1
            : Weights.checked(extractors.weight().applyAsDouble(value)));
    byte[] encodedGroup = extractors.group() == null ? RowChange.NO_GROUP : text("group", group);
    long time =
        extractors.time() == null ? record.timestamp() : millis(extractors.time().apply(value));
    byte[] id =
        extractors.idOfKey() != null
            ? text("id", extractors.idOfKey().apply(requireKey(record)))
            : extractors.idOfValue() != null
                ? text("id", extractors.idOfValue().apply(value))
                : null;
    // A registry's serializer names its subject after this, so it must not be a user's topic.
    String topic =
        joined == null
            ? ""
            : parts.context.applicationId()
                + "-"
                + parts.setup.name()
                + Names.CHANGES
                + "-repartition";
    Passenger passenger =
        joined == null
            ? null
            : new Passenger(
                group,
                source,
                target,
                record.timestamp(),
                topic,
                joined.keys.serialize(topic, record.headers(), record.key()),
                joined.values.serialize(topic, record.headers(), value));
    long place = parts.takePlace();
    PartitionSketch counts = parts.state.tally.counts();
    counts.setRecords(counts.getRecords() + 1);
    counts.setLoops(counts.getLoops() + (edge.isLoop() ? 1 : 0));
    row.of(
        id == null ? Fingerprints.ofRecord(parts.partition(), place) : Fingerprints.ofKey(id),
        id == null ? RowChange.IdKind.LOCAL : RowChange.IdKind.KEY,
        encodedGroup,
        time);
    parts.outbox.add(row.put(edge));
    if (passenger != null) {
      parts.outbox.sendWith(passenger, record.headers());
    }
  }

  private K requireKey(Record<K, V> record) {
    if (record.key() == null) {
      throw new InvalidInputException("the key is null, and the id is to be read from it");
    }
    return record.key();
  }

  private static byte[] text(String role, @Nullable String text) {
    if (text == null || text.isEmpty()) {
      throw new InvalidInputException("the " + role + " is " + (text == null ? "null" : "empty"));
    }
    byte[] bytes = Fingerprints.utf8(text);
    if (bytes.length > RowEntry.LONGEST_NAME) {
      throw new InvalidInputException(
          "the " + role + " is longer than " + RowEntry.LONGEST_NAME + " bytes");
    }
    return bytes;
  }

  private static long millis(@Nullable Instant time) {
    if (time == null || Math.abs(time.getEpochSecond()) > Duration.ofDays(3_000_000).toSeconds()) {
      throw new InvalidInputException("the time is " + time);
    }
    return time.toEpochMilli();
  }
}
