package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Places;
import io.dicut.topology.internal.config.RunSettings;
import it.unimi.dsi.fastutil.longs.LongArrayFIFOQueue;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * One pass over one partition's part of the snapshot.
 *
 * <p>Most of a pass's time would go on Kafka Streams' work for each record, so the consumer may
 * first {@link #screen} records. The screen decodes and counts every one, and lets through only
 * those that can change the sketch. Without it, {@link #apply} gives the same sketch and the same
 * counts.
 */
final class PartitionScan implements AutoCloseable {
  private final Phase phase;
  private final OffsetRange range;
  private final boolean screened;
  private final boolean placesByIdAlone;
  private final RecordReader reader;
  private final Pass pass;
  private final PartitionSketch tally;
  private final IdSample ids;
  private final Places places = new Places();
  // What has passed the screen and waits in Streams' buffer.
  private final LongArrayFIFOQueue waitingOffsets = new LongArrayFIFOQueue();
  private final HeldIds held;
  // True while every kept edge is known to have the identity of its two ends.
  private boolean idsNameEnds;
  private boolean screenFailed;
  private long next;

  PartitionScan(Phase phase, OffsetRange range, boolean screened, @Nullable PartitionSketch saved) {
    this.phase = phase;
    this.range = range;
    this.screened = screened;
    placesByIdAlone = phase.selector().placesByIdAlone();
    if (saved == null) {
      pass = new Pass(phase.selector(), phase.room(range));
      tally = new PartitionSketch();
      next = range.getStart();
      idsNameEnds = true;
    } else {
      pass = PassFormat.decode(saved.getSketch(), phase.selector(), phase.room(range));
      tally = saved;
      next = saved.getNextOffset();
    }
    held = new HeldIds(pass);
    // Only the first pass is asked what it met.
    ids =
        new IdSample(
            phase.pass() == 1 ? phase.run().getOffsets().size() : 1,
            saved == null ? List.of() : saved.getIdSample());
    tally.setSketch(ByteBuffer.allocate(0));
    EdgeDecoder decoder =
        new EdgeDecoder(phase.topic(), RunSettings.decoding(phase.settings()), phase.registry());
    reader = new RecordReader(decoder, phase.settings(), range.getPartition());
  }

  /**
   * Tells whether the topology needs a fetched record. One that it does not need is counted here.
   */
  boolean screen(ConsumerRecord<byte[], byte[]> record) {
    if (!advanceTo(record.offset())) {
      return false;
    }
    if (!screenFailed) {
      try {
        reader.read(record.offset(), record.key(), record.value(), record.headers());
        if (!mayChangeSketch()) {
          reader.countIn(tally, ids, record.key(), record.headers());
          return false;
        }
        held.expect(reader.id());
      } catch (BadRecordException e) {
        // The topology meets the same fault, and deals with it.
        held.expect(reader.id());
      } catch (RuntimeException e) {
        // The topology may yet keep this edge, unknown to the screen, so nothing more can be
        // dropped.
        screenFailed = true;
        idsNameEnds = false;
      }
    }
    waitingOffsets.enqueue(record.offset());
    return true;
  }

  /**
   * Applies a record that reached the topology, unless it is past the snapshot or was seen before.
   *
   * @throws BadRecordException once the record has been counted and its key's older edge removed
   */
  void apply(long offset, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    if (!(screened ? release(offset) : advanceTo(offset))) {
      return;
    }
    try {
      reader.read(offset, key, value, headers);
    } catch (BadRecordException e) {
      pass.remove(reader.id());
      tally.setRecords(tally.getRecords() + 1);
      tally.setRejects(tally.getRejects() + 1);
      if (tally.getFirstReject() == null) {
        tally.setFirstReject(describe(offset, e));
      }
      throw e;
    }
    reader.applyTo(pass);
    reader.countIn(tally, ids, key, headers);
  }

  String describe(long offset, BadRecordException fault) {
    return BadRecords.describe(phase.topic(), range.getPartition(), offset, fault);
  }

  /** Moves over offsets that the consumer has passed without a record. */
  void skipTo(long position) {
    next = Math.max(next, Math.min(position, range.getEnd()));
  }

  long next() {
    return next;
  }

  /** Tells whether the sketch and the counts cover exactly the offsets before {@link #next()}. */
  boolean isSettled() {
    return waitingOffsets.isEmpty();
  }

  boolean isAtEnd() {
    return next >= range.getEnd();
  }

  /** Returns the state of a settled scan. */
  PartitionSketch snapshot() {
    pass.trim();
    tally.setNextOffset(next);
    tally.setIdSample(ids.entries());
    PartitionSketch snapshot = PartitionSketch.newBuilder(tally).build();
    snapshot.setSketch(ByteBuffer.wrap(PassFormat.encode(pass, phase.selector())));
    return snapshot;
  }

  @Override
  public void close() {
    reader.close();
  }

  private boolean advanceTo(long offset) {
    boolean due = offset >= next && offset < range.getEnd();
    skipTo(offset + 1);
    return due;
  }

  private boolean mayChangeSketch() {
    if (reader.isEdge()) {
      NamedEdge edge = reader.edge();
      boolean idNamesEnds = reader.id() == edge.pairId();
      if (pass.wants(reader.id(), edge.source(), edge.target(), places)) {
        idsNameEnds &= idNamesEnds;
        return true;
      }
      // Whatever it replaces has the same places, and so is not wanted any more either.
      if (!reader.replacesPair() && (placesByIdAlone || (idsNameEnds && idNamesEnds))) {
        return false;
      }
    }
    return held.contains(reader.id())
        || (reader.replacesPair() && held.contains(reader.replacedPair()));
  }

  /** Takes the next waiting record; any other was buffered before this task last started. */
  private boolean release(long offset) {
    if (waitingOffsets.isEmpty() || waitingOffsets.firstLong() != offset) {
      return false;
    }
    waitingOffsets.dequeueLong();
    if (waitingOffsets.isEmpty()) {
      held.settle(screenFailed);
      screenFailed = false;
    }
    return true;
  }
}
