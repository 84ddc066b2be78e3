package io.dicut.topology.internal.reading;

import io.dicut.avro.PartitionSketch;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Counts the kinds of record in one partition, for the result's figures and warnings. */
public final class RecordTally {
  private static final int KEYS_TO_CHECK = 100;

  private final PartitionSketch counts;
  private final IdSample ids;
  private final boolean byIdField;

  /**
   * Starts a tally, or resumes one.
   *
   * @param partitions how many partitions' ids are compared; 1 samples none
   */
  public RecordTally(RowRules rules, int partitions, @Nullable PartitionSketch saved) {
    byIdField = rules.id() != null;
    counts =
        saved == null
            ? new PartitionSketch()
            : PartitionSketch.newBuilder(saved).setSketch(ByteBuffer.allocate(0)).build();
    counts.setSketch(ByteBuffer.allocate(0));
    ids = new IdSample(partitions, byIdField, saved);
    ids.writeTo(counts);
  }

  /** Counts the row that a reader has just read. One outside the window does not count. */
  public void add(RecordReader reader, byte @Nullable [] key, Headers headers) {
    Change change = reader.change();
    boolean outside = change.kind() == Change.Kind.OUTSIDE;
    boolean byFields = byIdField || change.identity() == Identity.PAIR;
    if (!reader.isUnique() && change.action() != Change.Action.NONE && (byFields || !outside)) {
      ids.add(reader.id(), reader.puts() ? reader.edge() : null);
    }
    if (reader.removesOther()) {
      ids.add(reader.otherId(), null);
    }
    if (outside) {
      return;
    }
    counts.setRecords(counts.getRecords() + (change.ordinal() == 0 ? 1 : 0));
    if (reader.puts()) {
      addEdge(reader, change, key, headers);
    } else if (change.kind().isDelete() && !change.isReverse()) {
      counts.setTombstones(counts.getTombstones() + 1);
      counts.setBlindDeletes(counts.getBlindDeletes() + (change.isUnmatched() ? 1 : 0));
      counts.setKeyDeletes(
          counts.getKeyDeletes() + (byIdField && change.identity() == Identity.KEY ? 1 : 0));
    }
  }

  /**
   * Counts a bad row.
   *
   * @param skipped its place and cause if it is skipped, or null if a later record may replace it
   */
  public void addBad(boolean startsRecord, @Nullable Supplier<String> skipped) {
    counts.setRecords(counts.getRecords() + (startsRecord ? 1 : 0));
    if (skipped != null) {
      counts.setRejects(counts.getRejects() + 1);
      if (counts.getFirstReject() == null) {
        counts.setFirstReject(skipped.get());
      }
    }
  }

  /** Returns the counts themselves, for a reader that samples no ids and stores them often. */
  public PartitionSketch counts() {
    return counts;
  }

  /** Returns the counts so far, with no sketch. */
  public PartitionSketch snapshot(long nextOffset) {
    counts.setNextOffset(nextOffset);
    ids.writeTo(counts);
    return PartitionSketch.newBuilder(counts).build();
  }

  private void addEdge(RecordReader reader, Change change, byte @Nullable [] key, Headers headers) {
    if (change.isUnmatched()) {
      counts.setBlindUpdates(counts.getBlindUpdates() + 1);
    }
    DeleteRule suspected = change.suspectedDelete();
    if (suspected != null) {
      suspect(suspected.flag());
    }
    if (reader.edge().isLoop()) {
      counts.setLoops(counts.getLoops() + 1);
    }
    if (counts.getKeysChecked() < KEYS_TO_CHECK
        && key != null
        && change.identity() == Identity.KEY) {
      counts.setKeysChecked(counts.getKeysChecked() + 1);
      counts.setVertexKeys(counts.getVertexKeys() + (reader.keyNamesVertex(key, headers) ? 1 : 0));
    }
    if (byIdField && !(key != null && change.id().holds(key))) {
      counts.setOtherKeys(counts.getOtherKeys() + 1);
    }
  }

  /**
   * Counts a suspected delete. The alphabetically first flag is kept, so that the result does not
   * depend on the order in which records are counted.
   */
  private void suspect(String flag) {
    counts.setSuspectedDeletes(counts.getSuspectedDeletes() + 1);
    if (counts.getSuspectedFlag() == null || flag.compareTo(counts.getSuspectedFlag()) < 0) {
      counts.setSuspectedFlag(flag);
    }
  }
}
