package io.dicut.topology.internal.live.read;

import io.dicut.avro.PartitionSketch;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.Handover;
import io.dicut.topology.internal.live.task.Holes;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.reading.BadRecords;
import io.dicut.topology.internal.reading.DeadLetters;
import io.dicut.topology.internal.result.LiveResults;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The rows of records that are bytes, read as a run reads them. */
public final class RecordSource implements RowSource<byte[], byte[]> {
  // The decoder skips records from before the window. It is made again this often to move on.
  private static final long DECODER_MILLIS = 60_000;

  private final ReaderParts parts;
  private final Settings settings;
  private final @Nullable SchemaRegistry registry;
  private final @Nullable TopicMetadata metadata;
  private final @Nullable Continuity continuity;
  private final @Nullable FieldCheck fields;
  private final WaitingFaults faults;
  private final boolean skips;
  private final long startedAt;
  private long endAtStart = Long.MAX_VALUE;
  private @Nullable RecordRows rows;
  private Optional<String> timeFormat = Optional.empty();
  private long rowsMadeAt;

  // Of the record in hand.
  private @Nullable BadRecordException firstFault;
  private boolean isRowWanted;

  /**
   * Makes the source of one reader.
   *
   * @param settings the topology's, with whatever more its decoders need
   */
  public RecordSource(
      ReaderParts parts, Settings settings, @Nullable SchemaRegistry registry, Holes holes) {
    this.parts = parts;
    this.settings = settings;
    this.registry = registry;
    metadata = parts.setup.metadata();
    continuity = metadata == null ? null : new Continuity(parts, metadata, holes);
    fields = metadata == null ? new FieldCheck(parts, settings, registry) : null;
    faults = new WaitingFaults(parts.store);
    skips = settings.get(Catalog.ON_ERROR) == OnError.SKIP;
    startedAt = metadata == null ? 0 : metadata.now();
    notePace();
  }

  @Override
  public void read(Record<byte[], byte[]> record) {
    long timestamp = OwnTimestamp.of(record);
    long offset = parts.offset();
    if (continuity == null) {
      Objects.requireNonNull(fields).add(record);
      read(record, parts.takePlace(), offset, timestamp, id -> true);
      return;
    }

    if (continuity.admit(record, offset, timestamp)) {
      read(record, offset, offset, timestamp, id -> true);
    }
  }

  @Override
  public boolean tick(long now) {
    if (rows != null
        && ((Window.moves(settings) && now - rowsMadeAt > DECODER_MILLIS)
            || (metadata != null && !metadata.timeFormat().equals(timeFormat)))) {
      rows.close();
      rows = null;
    }
    if (continuity == null || metadata == null) {
      Objects.requireNonNull(fields).check();
      return false;
    }
    boolean isWaiting = continuity.tick(now);
    if (continuity.hasFirstSighting()) {
      readAgain(20);
    }
    TopicMetadata.Offsets offsets = metadata.offsets();
    if (endAtStart == Long.MAX_VALUE && offsets.askedAt() >= startedAt) {
      endAtStart = offsets.partitions().get(parts.partition()).end();
    }
    if (parts.state.next >= endAtStart) {
      faults.failIfOverdue(now);
    }
    return isWaiting || !faults.isEmpty();
  }

  @Override
  public boolean knowsItsPlace() {
    return continuity == null || continuity.hasFirstSighting();
  }

  @Override
  public void beforeSave() {
    if (continuity != null) {
      continuity.beforeSave();
    }
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
  }

  /**
   * Reads a record whose id, if it has no other, is its {@code place}.
   *
   * @param wanted the ids of the rows to apply, with their reverse edges
   */
  private void read(
      Record<byte[], byte[]> record,
      long place,
      long offset,
      long timestamp,
      LongPredicate wanted) {
    RecordRows decoder = rows();
    firstFault = null;
    decoder.read(
        parts.partition(),
        place,
        timestamp,
        record.key(),
        record.value(),
        record.headers(),
        (row, fault) -> {
          isRowWanted =
              (fault == null && decoder.isAtReverse()) ? isRowWanted : wanted.test(row.id());
          if (isRowWanted) {
            replaceFault(row);
            if (fault != null) {
              reject(offset, row, decoder.isAtFirstRow(), fault);
            }
            parts.outbox.addPart(row);
          }
        });
    parts.outbox.endRecord();
    if (firstFault != null) {
      report(OwnTimestamp.without(record), offset, firstFault);
    }
  }

  private void replaceFault(RowChange row) {
    if (!faults.isEmpty() && (row.edge() != null || row.removes())) {
      faults.replace(row.id());
      notePace();
    }
  }

  private void reject(long offset, RowChange row, boolean startsRecord, BadRecordException fault) {
    String place = BadRecords.describe(parts.topic(), parts.partition(), offset, fault);
    parts.state.tally.addBad(startsRecord, skips ? () -> place : null);
    firstFault = firstFault == null ? fault : firstFault;
    String failure = BadRecords.failure(place, fault);
    if (!skips
        && (metadata == null
            || !row.removes()
            || !faults.defer(row.id(), failure, parts.context.currentSystemTimeMs()))) {
      throw new InvalidInputException(failure);
    }
  }

  /** Makes a record with bad rows known, once all its rows are in the outbox. */
  private void report(Record<byte[], byte[]> record, long offset, BadRecordException fault) {
    if (settings.isGiven(Catalog.DEAD_LETTER_TOPIC)) {
      new DeadLetters(
              parts.topic(),
              parts.partition(),
              LiveResults.REGIME,
              parts.outbox::sendDeadLetter,
              letter -> false)
          .send(record, offset, fault);
    }
    if (!faults.isEmpty() && parts.outbox.pace != ChangeBatch.Pace.BLOCKED_BY_BAD_RECORD) {
      notePace();
      parts.outbox.sendProgress();
    }
  }

  /** Reads stored bad records again. No later record of their ids has come, so the order holds. */
  private void readAgain(int most) {

    for (int left = most; left > 0 && faults.hasRestored(); left--) {
      WaitingFaults.Stored fault = faults.takeRestored();
      TopicPartition partition = new TopicPartition(parts.topic(), parts.partition());
      ConsumerRecord<byte[], byte[]> found =
          Handover.await(
                  Objects.requireNonNull(metadata)
                      .look(partition, fault.offset(), fault.offset() + 1))
              .before();
      if (found != null || skips) {
        PartitionSketch counts = parts.state.tally.counts();
        counts.setRecords(counts.getRecords() - 1);
        faults.replace(fault.id());
        parts.hasNews = true;
      }
      if (found != null) {
        read(
            new Record<>(found.key(), found.value(), 0, found.headers()),
            found.offset(),
            found.offset(),
            found.timestamp(),
            // Later records may have replaced its other items.
            id -> id == fault.id() || !settings.isGiven(Catalog.EACH));
      } else if (skips) {
        parts.state.tally.addBad(true, fault::failure);
      }
      notePace();
    }
  }

  private void notePace() {
    parts.outbox.pace =
        faults.isEmpty() ? ChangeBatch.Pace.FLOWING : ChangeBatch.Pace.BLOCKED_BY_BAD_RECORD;
  }

  private RecordRows rows() {
    if (rows == null) {
      rowsMadeAt = parts.context.currentSystemTimeMs();
      timeFormat = metadata == null ? Optional.empty() : metadata.timeFormat();
      Settings settled =
          timeFormat.map(format -> settings.with(Catalog.TIME_FORMAT, format)).orElse(settings);
      rows =
          new RecordRows(
              parts.setup.topic().or(() -> settings.find(Catalog.TOPIC)).orElseGet(parts::topic),
              parts.setup.place(),
              LiveSettings.decoding(
                  settled, LiveSettings.timesRead(settled, Instant.ofEpochMilli(rowsMadeAt))),
              registry,
              parts.state.tally);
    }
    return rows;
  }
}
