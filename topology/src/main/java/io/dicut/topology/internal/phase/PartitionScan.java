package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Window;
import it.unimi.dsi.fastutil.longs.LongArrayFIFOQueue;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * One pass over one partition's part of the snapshot.
 *
 * <p>Most of a pass's time would go on Kafka Streams' work for each record, so the consumer may
 * first {@link #screen} records. The screen decodes and counts every one, and lets through only
 * those that it cannot deal with itself. Without it, {@link #apply} gives the same state and the
 * same counts.
 */
abstract class PartitionScan implements AutoCloseable {
  final Phase phase;
  final int partition;
  final RecordReader reader;
  private final long end;
  private final boolean screened;
  private final PartitionSketch counts;
  private final IdSample ids;
  // The offset and the timestamp of each record that has passed the screen and waits in Streams'
  // buffer.
  private final LongArrayFIFOQueue waiting = new LongArrayFIFOQueue();
  private boolean screenFailed;
  private long next;

  PartitionScan(Phase phase, OffsetRange range, boolean screened, @Nullable PartitionSketch saved) {
    this.phase = phase;
    this.screened = screened;
    partition = range.getPartition();
    end = range.getEnd();
    next = saved == null ? range.getStart() : saved.getNextOffset();
    counts =
        saved == null
            ? new PartitionSketch()
            : PartitionSketch.newBuilder(saved).setSketch(ByteBuffer.allocate(0)).build();
    // Only the first pass is asked what it met.
    ids =
        new IdSample(
            phase.pass() == 1 ? phase.run().getOffsets().size() : 1,
            saved == null ? List.of() : saved.getIdSample());
    reader =
        new RecordReader(
            new EdgeDecoder(
                phase.topic(), RunSettings.decoding(phase.settings()), phase.registry()),
            phase.settings(),
            Window.of(phase.run()),
            partition);
  }

  /** Deals with the reader's record in the screen if that is possible, and tells whether it was. */
  abstract boolean absorb(long offset);

  /** Applies the reader's record. */
  abstract void change(long offset);

  /** Removes the edge that a bad record replaces. */
  abstract void remove(long id);

  /** Hears that a record for an identity is on its way to the topology. */
  void expect(long id) {}

  /**
   * Hears that the topology has had every record on its way, and perhaps {@code unexpected} ones.
   */
  void settled(boolean unexpected) {}

  /** Returns the state of a settled scan, if it can be resumed. */
  abstract Optional<PartitionSketch> snapshot();

  /**
   * Sends more of the report of a scan that is at its end, and tells whether that was all.
   *
   * @param store takes a last checkpoint
   */
  abstract boolean report(Consumer<SketchPage> parts, Consumer<List<SketchPage>> store);

  /**
   * Tells whether the topology needs a fetched record. One that it does not need is counted here.
   */
  final boolean screen(ConsumerRecord<byte[], byte[]> record) {
    if (!advanceTo(record.offset())) {
      return false;
    }
    if (!screenFailed) {
      try {
        reader.read(
            record.offset(), record.timestamp(), record.key(), record.value(), record.headers());
        if (absorb(record.offset())) {
          reader.countIn(counts, ids, record.key(), record.headers());
          return false;
        }
        expect(reader.id());
      } catch (BadRecordException e) {
        // The topology meets the same fault, and deals with it.
        expect(reader.id());
      } catch (RuntimeException e) {
        // The topology may yet keep this edge, unknown to the screen, so nothing more can be
        // dropped.
        screenFailed = true;
      }
    }
    waiting.enqueue(record.offset());
    waiting.enqueue(record.timestamp());
    return true;
  }

  /**
   * Applies a record that reached the topology, unless it is past the snapshot or was seen before.
   *
   * @throws BadRecordException once the record has been counted and its key's older edge removed
   */
  final void apply(long offset, Record<byte[], byte[]> record) {
    // One that is not the next to wait was buffered before this task last started.
    if (screened ? waiting.isEmpty() || waiting.firstLong() != offset : !advanceTo(offset)) {
      return;
    }
    try {
      reader.read(
          offset,
          screened ? release() : record.timestamp(),
          record.key(),
          record.value(),
          record.headers());
    } catch (BadRecordException e) {
      remove(reader.id());
      counts.setRecords(counts.getRecords() + 1);
      counts.setRejects(counts.getRejects() + 1);
      if (counts.getFirstReject() == null) {
        counts.setFirstReject(describe(offset, e));
      }
      throw e;
    }
    change(offset);
    reader.countIn(counts, ids, record.key(), record.headers());
  }

  final String describe(long offset, BadRecordException fault) {
    return BadRecords.describe(phase.topic(), partition, offset, fault);
  }

  /** Moves over offsets that the consumer has passed without a record. */
  final void skipTo(long position) {
    next = Math.max(next, Math.min(position, end));
  }

  final long next() {
    return next;
  }

  /** Tells whether the state and the counts cover exactly the offsets before {@link #next()}. */
  final boolean isSettled() {
    return waiting.isEmpty();
  }

  final boolean isAtEnd() {
    return next >= end;
  }

  /** Returns the counts of a settled scan, around its state. */
  final PartitionSketch counted(byte[] state) {
    counts.setNextOffset(next);
    counts.setIdSample(ids.entries());
    counts.setSketch(ByteBuffer.allocate(0));
    PartitionSketch snapshot = PartitionSketch.newBuilder(counts).build();
    snapshot.setSketch(ByteBuffer.wrap(state));
    return snapshot;
  }

  final List<SketchPage> pages(PartitionSketch snapshot) {
    return Pages.of(phase.run().getRunId(), phase.pass(), partition, snapshot);
  }

  @Override
  public void close() {
    reader.close();
  }

  private boolean advanceTo(long offset) {
    boolean due = offset >= next && offset < end;
    skipTo(offset + 1);
    return due;
  }

  /** Takes the next waiting record, and returns its timestamp. */
  private long release() {
    waiting.dequeueLong();
    long timestamp = waiting.dequeueLong();
    if (waiting.isEmpty()) {
      settled(screenFailed);
      screenFailed = false;
    }
    return timestamp;
  }
}
