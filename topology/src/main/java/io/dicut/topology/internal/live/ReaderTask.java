package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.PartitionSketch;
import io.dicut.rows.internal.changes.PendingFaults;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.reading.BadRecords;
import io.dicut.topology.internal.reading.DeadLetters;
import io.dicut.topology.internal.reading.RecordReader;
import io.dicut.topology.internal.reading.RecordTally;
import io.dicut.topology.internal.result.LiveAlerts;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The first half of the topology: reads the records of one partition, and sends their changes to
 * their graphs.
 */
final class ReaderTask implements Processor<byte[], byte[], byte[], Shipment> {
  /** Holds a record's own timestamp, where Streams was given another that a broker accepts. */
  static final String TIMESTAMP_HEADER = "dicut.timestamp";

  private static final long PROGRESS_MILLIS = 100;
  // The decoder skips records from before the window. It is made again this often to move on.
  private static final long DECODER_MILLIS = 60_000;
  // How long a bad record may wait for a correction, which often follows at once.
  private static final long GRACE_MILLIS = 2000;

  private final LiveContext shared;
  private final String name;
  private @Nullable Running running;

  /** Makes a reader whose stores' names start with {@code name}. */
  ReaderTask(LiveContext shared, String name) {
    this.shared = shared;
    this.name = name;
  }

  @Override
  public void init(ProcessorContext<byte[], Shipment> context) {
    running = new Running(context);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Objects.requireNonNull(running).process(record);
  }

  @Override
  public void close() {
    if (running != null) {
      running.reader.close();
    }
  }

  private final class Running {
    private final ProcessorContext<byte[], Shipment> context;
    private final KeyValueStore<Bytes, byte[]> store;
    private final int partition;
    private final boolean skips = shared.settings.get(Catalog.ON_ERROR) == OnError.SKIP;
    private final Ticker ticker;
    private final RecordTally tally;
    private final PendingFaults faults = new PendingFaults();
    private final Outbox outbox;
    private final EntryWriter entries;
    private final @Nullable CompletableFuture<List<TopicProbe.End>> ends;

    private RecordReader reader;
    private Optional<String> timeFormat = Optional.empty();
    private long readerMadeAt;
    private long next;
    private long lastFaultAt;
    private long gapFrom;
    private long gapTo;
    private long gapAt;
    private boolean progressDue = true;

    Running(ProcessorContext<byte[], Shipment> context) {
      this.context = context;
      store = context.getStateStore(name + Names.READERS);
      partition = context.taskId().partition();
      outbox = new Outbox(shared, context, store);
      PartitionSketch saved = outbox.restoredCounts();
      tally = new RecordTally(RunSettings.rules(shared.settings), 1, saved);
      next = saved != null || shared.probe == null ? tally.counts().getNextOffset() : logStart();
      if (shared.probe != null) {
        noteGap(logStart());
      }
      entries =
          new EntryWriter(
              shared,
              context,
              shared.isGrouped() ? new IdGroups(context.getStateStore(name + Names.GROUPS)) : null,
              outbox);
      ends = shared.probe == null ? null : shared.probe.ends();
      reader = newReader(context.currentSystemTimeMs());
      StoreKeys.scan(
          store,
          StoreKeys.of(StoreKeys.FAULT),
          Integer.MAX_VALUE,
          (key, failure) -> faults.defer(StoreKeys.number(key), new String(failure, UTF_8)));
      shared.claim(store);
      ticker = new Ticker(context, PROGRESS_MILLIS, this::tick);
      ticker.wake();
    }

    private RecordReader newReader(long now) {
      readerMadeAt = now;
      timeFormat = shared.probe == null ? Optional.empty() : shared.probe.timeFormat();
      Settings settings =
          timeFormat
              .map(format -> shared.settings.with(Catalog.TIME_FORMAT, format))
              .orElse(shared.settings);
      TimeRange window = Window.at(Instant.ofEpochMilli(now), settings);
      return new RecordReader(
          new EdgeDecoder(
              topic(),
              LiveSettings.decoding(
                  settings,
                  Window.moves(settings) ? new TimeRange(window.since(), Long.MAX_VALUE) : window),
              shared.registry));
    }

    void process(Record<byte[], byte[]> record) {
      long offset = context.recordMetadata().map(RecordMetadata::offset).orElse(-1L);
      if (shared.probe == null) {
        // A user's topology may make several edges of one record, or make them in a punctuator.
        offset = Math.max(offset, next);
      } else if (offset < next) {
        // The group's offsets have expired, but the store has seen this.
        return;
      } else if (offset > next) {
        noteGap(offset);
      }
      next = offset + 1;
      long timestamp = timestampOf(record);
      try {
        reader.read(partition, offset, timestamp, record.key(), record.value(), record.headers());
        if (!faults.isEmpty() && (reader.puts() || reader.removes())) {
          faults.replace(reader.id());
          store.put(StoreKeys.of(StoreKeys.FAULT, reader.id()), null);
        }
        tally.add(reader, record.key(), record.headers());
        entries.write(reader, reader.removes(), timestamp);
      } catch (BadRecordException e) {
        reject(record, offset, e);
        entries.write(reader, !reader.isUnique(), timestamp);
      }
      outbox.save(counts());
      progressDue = true;
      ticker.wake();
    }

    private long timestampOf(Record<byte[], byte[]> record) {
      Header own = record.headers().lastHeader(TIMESTAMP_HEADER);
      if (own == null) {
        return record.timestamp();
      }
      record.headers().remove(TIMESTAMP_HEADER);
      return ByteBuffer.wrap(own.value()).getLong();
    }

    private void reject(Record<byte[], byte[]> record, long offset, BadRecordException fault) {
      String place = BadRecords.describe(topic(), partition, offset, fault);
      tally.addBad(skips ? () -> place : null);
      if (skips) {
        if (shared.settings.isGiven(Catalog.DEAD_LETTER_TOPIC)) {
          new DeadLetters(
                  topic(), partition, LiveAlerts.REGIME, this::forwardDeadLetter, letter -> false)
              .send(record, offset, fault);
        }
        return;
      }
      String failure = BadRecords.failure(place, fault);
      if (shared.probe == null || reader.isUnique() || !faults.defer(reader.id(), failure)) {
        throw new InvalidInputException(failure);
      }
      store.put(StoreKeys.of(StoreKeys.FAULT, reader.id()), failure.getBytes(UTF_8));
      lastFaultAt =
          faults.first().orElseThrow().equals(failure)
              ? context.currentSystemTimeMs()
              : lastFaultAt;
      sendProgress(offset);
    }

    private void forwardDeadLetter(Record<byte[], byte[]> letter) {
      byte[] value = letter.value();
      context.forward(
          letter
              .withValue(
                  Shipment.of(
                      Shipment.DEAD_LETTER,
                      partition,
                      value == null ? -1 : 0,
                      value == null ? new byte[0] : value))
              .withTimestamp(context.currentSystemTimeMs()));
    }

    private PartitionSketch counts() {
      tally.counts().setNextOffset(next);
      return tally.counts();
    }

    private long tick(long now) {
      if ((shared.rowRules.window() > 0 && now - readerMadeAt > DECODER_MILLIS)
          || (shared.probe != null && !shared.probe.timeFormat().equals(timeFormat))) {
        reader.close();
        reader = newReader(now);
      }
      if (gapTo > gapFrom && now - gapAt > GRACE_MILLIS) {
        // Our view of the log's start lags, so a gap is judged after a wait. If the start has
        // moved past the gap, retention took only records that had been read.
        addLoss(logStart() <= gapTo ? logStart() - gapFrom : 0);
        gapFrom = gapTo;
      }
      settleFaults(now);
      if (progressDue) {
        progressDue = false;
        sendProgress(next);
      }
      return faults.isEmpty() && gapTo == gapFrom ? Ticker.NEVER : now;
    }

    /**
     * Compaction and transactions skip offsets too, but only retention moves the log's start past
     * them.
     */
    private void noteGap(long offset) {
      if (logStart() > next) {
        addLoss(Math.min(logStart(), offset) - next);
        next = Math.max(next, Math.min(logStart(), offset));
      } else if (offset - next > Math.max(1, gapTo - gapFrom)) {
        gapFrom = next;
        gapTo = offset;
        gapAt = context.currentSystemTimeMs();
      }
    }

    /**
     * Counts offsets that retention took unread. A single one may have been a transaction marker.
     */
    private void addLoss(long offsets) {
      PartitionSketch counts = tally.counts();
      if (offsets > (counts.getRecords() == next ? 0 : 1)) {
        counts.setLostOffsets(counts.getLostOffsets() + offsets);
        progressDue = true;
      }
    }

    private long logStart() {
      return Objects.requireNonNull(shared.probe).ranges().get(partition).getStart();
    }

    /**
     * Fails on a bad record if nothing has replaced it by the time that the reader has caught up.
     */
    private void settleFaults(long now) {
      if (skips && !faults.isEmpty()) {
        StoreKeys.scan(
            store,
            StoreKeys.of(StoreKeys.FAULT),
            Integer.MAX_VALUE,
            (key, failure) -> {
              tally.addBad(() -> new String(failure, UTF_8));
              faults.replace(StoreKeys.number(key));
              store.put(key, null);
            });
      }
      if (!faults.isEmpty()
          && ends != null
          && ends.isDone()
          && next > ends.join().get(partition).lastRecord()
          && now - lastFaultAt > GRACE_MILLIS) {
        throw new InvalidInputException(faults.first().orElseThrow());
      }
    }

    private void sendProgress(long offset) {
      byte type = faults.isEmpty() ? Shipment.PROGRESS : Shipment.PROGRESS_IN_DOUBT;
      outbox.sendProgress(type, offset, counts());
    }

    private String topic() {
      return shared.settings.find(Catalog.TOPIC).orElse("edges");
    }
  }
}
