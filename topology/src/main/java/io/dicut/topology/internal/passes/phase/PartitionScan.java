package io.dicut.topology.internal.passes.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.rows.internal.changes.PendingFaults;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.sequence.Accumulator;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.reading.BadRecords;
import io.dicut.topology.internal.reading.RecordReader;
import io.dicut.topology.internal.reading.RecordTally;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * One pass over one partition's range of offsets. It decodes and counts each record, and gives it
 * to the algorithm's {@link Accumulator} exactly once.
 *
 * <p>Kafka Streams' overhead for each record would be most of a pass's time. So the consumer may
 * first {@link #screen} the records it fetches. The screen applies every good record itself, and
 * passes on only the bad ones, which the topology must deal with. Without the screen, {@link
 * #apply} gives the same state and the same counts.
 */
final class PartitionScan implements AutoCloseable {
  /**
   * A record that the screen passed on, and that is now in Streams' buffer.
   *
   * @param fault the error that the screen met, or null if the record has yet to be applied
   */
  private record Waiting(long offset, long timestamp, @Nullable RuntimeException fault) {}

  // A sweep has 48 bits for a row's position, and a record's rows take 15.
  private static final int OFFSET_BITS = 33;

  private final PassSpec spec;
  private final String topic;
  private final int partition;
  private final int index;
  private final RecordReader reader;
  private final Accumulator accumulator;
  private final long start;
  private final long end;
  private final boolean givesSeveralRows;
  private final boolean screened;
  private final boolean skips;
  private final RecordTally tally;
  private final PendingFaults faults = new PendingFaults();
  private final Queue<Waiting> waiting = new ArrayDeque<>();
  // While records wait that the screen could not apply, it must not apply later ones.
  private int unapplied;
  private long next;

  PartitionScan(
      PassSpec spec, OffsetRange range, boolean screened, @Nullable PartitionSketch saved) {
    this.spec = spec;
    this.screened = screened;
    topic = spec.topicOf(range);
    partition = range.getPartition();
    index = spec.indexOf(range);
    end = range.getEnd();
    next = saved == null ? range.getStart() : saved.getNextOffset();
    skips = spec.settings().get(Catalog.ON_ERROR) == OnError.SKIP;
    Decoding decoding = spec.decodingOf(range);
    start = range.getStart();
    givesSeveralRows = decoding.rules().givesSeveralRows();
    if (givesSeveralRows && (end - start) >> OFFSET_BITS > 0) {
      throw new InvalidInputException(
          "with --each or --reverse-weight-field, a run reads at most "
              + (1L << OFFSET_BITS)
              + " offsets of a partition; give a --window");
    }
    // Only the first pass's counts are reported.
    tally =
        new RecordTally(
            decoding.rules(), spec.pass() == 1 ? spec.run().getOffsets().size() : 1, saved);
    reader = new RecordReader(topic, spec.placeOf(range), decoding, spec.registry());
    accumulator = spec.start(range, saved);
  }

  /**
   * Returns the state, the offset and the counts, if the pass can be resumed. The scan must be
   * {@linkplain #isCaughtUp caught up}.
   */
  Optional<PartitionSketch> snapshot() {
    return accumulator.checkpoint().map(this::counted);
  }

  /**
   * Sends the partition's part, once the scan is at its end. Returns false if it must be called
   * again to send the rest.
   *
   * @param store saves a last checkpoint
   */
  boolean report(Consumer<SketchPage> parts, Consumer<List<SketchPage>> store) {
    return accumulator.finish(
        new Accumulator.Output() {
          @Override
          public void sendCheckpoint(byte[] checkpoint) {
            List<SketchPage> pages = pages(counted(checkpoint));
            // The part goes first, so that the coordinator merges while the store is written.
            pages.forEach(parts);
            store.accept(pages);
          }

          @Override
          public NumberOutput openStream() {
            NumberOutput part = Pages.stream(spec.run().getRunId(), spec.pass(), index, parts);
            part.bytes(Pages.SKETCH.encode(counted(new byte[0])));
            return part;
          }
        });
  }

  /** Applies a fetched record if it can, and tells whether the topology needs to see it. */
  boolean screen(ConsumerRecord<byte[], byte[]> record) {
    if (!advanceTo(record.offset())) {
      return false;
    }
    RuntimeException fault = null;
    if (unapplied == 0) {
      try {
        readAndChange(
            record.offset(), record.timestamp(), record.key(), record.value(), record.headers());
        return false;
      } catch (RegistryException e) {
        // Nothing has changed yet, so the topology may ask again.
      } catch (RuntimeException e) {
        fault = e;
      }
    }
    unapplied += fault == null ? 1 : 0;
    waiting.add(new Waiting(record.offset(), record.timestamp(), fault));
    return true;
  }

  /**
   * Applies a record that reached the topology, unless it is past the snapshot or was seen before.
   *
   * @throws BadRecordException once the record has been counted and its key's older edge removed
   */
  void apply(long offset, Record<byte[], byte[]> record) {
    // A record that is not at the head of the queue was buffered before this task last started.
    if (screened ? waiting.isEmpty() || waiting.element().offset != offset : !advanceTo(offset)) {
      return;
    }
    Waiting due = screened ? waiting.remove() : new Waiting(offset, record.timestamp(), null);
    if (due.fault != null) {
      throw due.fault;
    }
    unapplied -= screened ? 1 : 0;
    readAndChange(offset, due.timestamp, record.key(), record.value(), record.headers());
  }

  private void readAndChange(
      long offset,
      long timestamp,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers) {
    reader.open(partition, offset, timestamp, key, value, headers);
    BadRecordException firstFault = null;
    while (reader.hasNext()) {
      try {
        changeByNextRow(offset, key, headers);
      } catch (BadRecordException e) {
        firstFault = firstFault == null ? e : firstFault;
      }
    }
    if (firstFault != null) {
      throw firstFault;
    }
  }

  private void changeByNextRow(long offset, byte @Nullable [] key, Headers headers) {
    try {
      reader.next();
    } catch (BadRecordException e) {
      accumulator.remove(reader.id());
      // A bad record fails the run only if no later record replaces it. After the first pass, all
      // of them are known to be replaced.
      boolean deferred =
          !skips
              && !reader.isUnique()
              && (spec.pass() > 1 || faults.defer(reader.id(), failure(offset, e)));
      tally.addBad(reader.change().ordinal() == 0, deferred ? null : () -> describe(offset, e));
      if (deferred) {
        return;
      }
      throw e;
    }
    if (reader.puts() || reader.removes()) {
      faults.replace(reader.id());
    }
    if (reader.removesOther()) {
      accumulator.remove(reader.otherId());
    }
    if (reader.puts()) {
      accumulator.upsert(reader.id(), reader.edge(), position(offset), reader.isUnique());
    } else if (reader.removes()) {
      accumulator.remove(reader.id());
    }
    tally.add(reader, key, headers);
  }

  /** Returns what tells the current row from all others of the partition, in every pass. */
  private long position(long offset) {
    return givesSeveralRows
        ? ((long) reader.change().ordinal() << OFFSET_BITS) | (offset - start)
        : offset;
  }

  /** Returns the error message of a run that fails on this record. */
  String failure(long offset, BadRecordException fault) {
    return BadRecords.failure(describe(offset, fault), fault);
  }

  /** Returns the failure for the first bad record that no later one has replaced so far. */
  Optional<String> pendingFailure() {
    return faults.first();
  }

  private String describe(long offset, BadRecordException fault) {
    return BadRecords.describe(topic, partition, offset, fault);
  }

  /** Moves over offsets that the consumer has passed without a record. */
  void skipTo(long position) {
    next = Math.max(next, Math.min(position, end));
  }

  long next() {
    return next;
  }

  /** Tells whether the state and the counts cover exactly the offsets before {@link #next()}. */
  boolean isCaughtUp() {
    return waiting.isEmpty();
  }

  boolean isAtEnd() {
    return next >= end;
  }

  /** Wraps the accumulator's state with the offset and the record counts. */
  private PartitionSketch counted(byte[] state) {
    PartitionSketch snapshot = tally.snapshot(next);
    snapshot.setSketch(ByteBuffer.wrap(state));
    return snapshot;
  }

  List<SketchPage> pages(PartitionSketch snapshot) {
    return Pages.of(spec.run().getRunId(), spec.pass(), index, snapshot);
  }

  @Override
  public void close() {
    try (accumulator) {
      reader.close();
    }
  }

  private boolean advanceTo(long offset) {
    boolean due = offset >= next && offset < end;
    skipTo(offset + 1);
    return due;
  }
}
