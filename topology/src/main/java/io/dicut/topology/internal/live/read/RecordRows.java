package io.dicut.topology.internal.live.read;

import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.topology.internal.reading.RecordReader;
import io.dicut.topology.internal.reading.RecordTally;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Decodes records into the engine's rows, and counts them. One instance serves one thread. */
public final class RecordRows implements AutoCloseable {
  /** A record's entries travel in one batch, which must fit Kafka's default message size. */
  static final int MOST_BYTES_OF_A_RECORD = 900_000;

  // The rows of a value this small cannot reach that limit, so they are not measured first.
  private static final int SMALL_RECORD = 512;

  private final RecordReader reader;
  private final boolean hasLists;
  private boolean isAtFirstRow;
  private final RecordTally tally;
  private final boolean byTimeField;
  private final boolean byPairs;
  private final RowChange row = new RowChange();

  public RecordRows(
      String topic,
      int place,
      Decoding decoding,
      @Nullable SchemaRegistry registry,
      RecordTally tally) {
    this.tally = tally;
    reader = new RecordReader(topic, place, decoding, registry);
    hasLists = decoding.rules().each() != null;
    byTimeField = decoding.rules().time() != null;
    byPairs = decoding.rules().identity(true) == Identity.PAIR;
  }

  /** Receives the rows of a record. Each holds only during the call. */
  public interface Sink {
    /**
     * Takes a row.
     *
     * @param fault why the row is bad, if it is. It is then not counted, and removes any earlier
     *     row of its id.
     */
    void accept(RowChange row, @Nullable BadRecordException fault);
  }

  /** Gives each row of a record to the sink. */
  public void read(
      int partition,
      long offset,
      long timestamp,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers,
      Sink sink) {
    reader.open(partition, offset, timestamp, key, value, headers);
    if (hasLists && value != null && value.length > SMALL_RECORD) {
      long bytes = entryBytes();
      reader.open(partition, offset, timestamp, key, value, headers);
      if (bytes > MOST_BYTES_OF_A_RECORD) {
        isAtFirstRow = true;
        sink.accept(
            row.of(0, RowChange.IdKind.LOCAL, RowChange.NO_GROUP, timestamp),
            BadRecordException.ofLayout(
                "its rows take "
                    + bytes
                    + " bytes, but a live graph takes at most "
                    + MOST_BYTES_OF_A_RECORD
                    + " from one record (split the record)"));
        return;
      }
    }
    while (reader.hasNext()) {
      BadRecordException fault = next();
      isAtFirstRow = reader.change().ordinal() == 0;
      begin(timestamp);
      if (fault != null) {
        sink.accept(reader.isUnique() ? row : row.remove(), fault);
        continue;
      }
      tally.add(reader, key, headers);
      if (reader.removesOther()) {
        row.alsoRemove(reader.otherId());
      }
      sink.accept(
          reader.puts() ? row.put(reader.edge()) : reader.removes() ? row.remove() : row, null);
    }
  }

  /** Tells whether the row in hand is its record's first. */
  public boolean isAtFirstRow() {
    return isAtFirstRow;
  }

  /** Tells whether the row in hand is the reverse edge of the one before. */
  boolean isAtReverse() {
    return reader.change().isReverse();
  }

  private @Nullable BadRecordException next() {
    try {
      reader.next();
      return null;
    } catch (BadRecordException e) {
      return e;
    }
  }

  /** Reads the open record to its end, and returns the size of its rows. */
  private long entryBytes() {
    long bytes = 0;
    while (reader.hasNext()) {
      boolean puts = next() == null && reader.puts();
      Field group = reader.change().group();
      int removal = RowEntry.SHORTEST + (group == null ? 0 : group.length());
      // A put may first take its id out of another group, or remove another id.
      int entries =
          1 + (reader.removesOther() ? 1 : 0) + (group != null && !reader.isUnique() ? 1 : 0);
      bytes +=
          (long) entries * removal
              + (puts ? reader.edge().sourceLength() + reader.edge().targetLength() : 0);
    }
    return bytes;
  }

  @Override
  public void close() {
    reader.close();
  }

  private void begin(long timestamp) {
    Change change = reader.change();
    Field group = change.group();
    row.of(
        reader.id(),
        byPairs
            ? RowChange.IdKind.PAIR
            : change.identity().namesOneRow() ? RowChange.IdKind.KEY : RowChange.IdKind.LOCAL,
        group == null ? RowChange.NO_GROUP : group.copy(),
        byTimeField ? change.time() : timestamp);
  }
}
