package io.dicut.topology.internal.live.read;

import io.dicut.engine.internal.intake.RowChange;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.topology.internal.reading.RecordReader;
import io.dicut.topology.internal.reading.RecordTally;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Decodes records into the engine's rows, and counts them. One instance serves one thread. */
public final class RecordRows implements AutoCloseable {
  private final RecordReader reader;
  private final RecordTally tally;
  private final boolean byTimeField;
  private final boolean byPairs;
  private final RowChange row = new RowChange();

  public RecordRows(
      String topic, Decoding decoding, @Nullable SchemaRegistry registry, RecordTally tally) {
    this.tally = tally;
    reader = new RecordReader(new EdgeDecoder(topic, decoding, registry));
    byTimeField = decoding.rules().time() != null;
    byPairs = decoding.rules().identity(true) == Identity.PAIR;
  }

  /**
   * Reads a record. The row holds until the next call.
   *
   * @throws BadRecordException if it is at fault; it is then not counted, and see {@link #ofBad}
   */
  public RowChange read(
      int partition,
      long offset,
      long timestamp,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers) {
    reader.read(partition, offset, timestamp, key, value, headers);
    tally.add(reader, key, headers);
    begin(timestamp);
    if (reader.removesOther()) {
      row.alsoRemove(reader.otherId());
    }
    return reader.puts() ? row.put(reader.edge()) : reader.removes() ? row.remove() : row;
  }

  /** Returns what the bad record that was just read does: it removes any earlier row of its id. */
  public RowChange ofBad(long timestamp) {
    begin(timestamp);
    return reader.isUnique() ? row : row.remove();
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
