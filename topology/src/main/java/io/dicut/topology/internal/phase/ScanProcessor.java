package io.dicut.topology.internal.phase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionEnded;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.control.Messages;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a partition's scan in a task: resumes it, checkpoints it, and reports it at its end. */
final class ScanProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(ScanProcessor.class);
  private static final Duration TICK = Duration.ofMillis(20);
  private static final long PROGRESS_MILLIS = 1000;
  // Readers route dead letters by this name, so it does not follow the class.
  private static final String FAULT_IN_DEAD_LETTERS = "io.dicut.serdes.internal.BadRecordException";

  private final Phase phase;
  private final Cursor.Source cursors;
  private @Nullable Task task;

  ScanProcessor(Phase phase, Cursor.Source cursors) {
    this.phase = phase;
    this.cursors = cursors;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    Cursor cursor = cursors.open(new TopicPartition(phase.topic(), context.taskId().partition()));
    phase.range(cursor.partition()).ifPresent(range -> task = new Task(context, cursor, range));
    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (task != null) {
      task.process(record);
    }
  }

  /** Frees the sketch; the consumer then drops whatever else it fetches from the partition. */
  @Override
  public void close() {
    if (task != null) {
      task.cursor.close();
      task.scan.close();
      task = null;
    }
  }

  private void tick(long now) {
    if (task != null) {
      task.tick(now);
    }
  }

  private final class Task {
    private final ProcessorContext<byte[], byte[]> context;
    private final Cursor cursor;
    private final Checkpoints checkpoints;
    private final PartitionScan scan;
    private final String runId = phase.run().getRunId();
    private final long checkpointMillis =
        phase.settings().get(Catalog.CHECKPOINT_INTERVAL).toMillis();
    private final boolean skips = phase.settings().get(Catalog.ON_ERROR) == OnError.SKIP;
    private final boolean sendsDeadLetters = phase.deadLetterTopic().isPresent();
    private long savedAt;
    private long savedOffset;
    private long reportedAt;
    private long reportedOffset;
    private boolean checkpointDue;

    Task(ProcessorContext<byte[], byte[]> context, Cursor cursor, OffsetRange range) {
      this.context = context;
      this.cursor = cursor;
      checkpoints = new Checkpoints(context.getStateStore(Names.STORE));
      PartitionSketch saved = checkpoints.load().orElse(null);
      scan = new PartitionScan(phase, range, cursor.screens(), saved);
      if (saved != null) {
        LOG.info(
            "Run {} pass {} partition {} resumes from its store at offset {}",
            runId,
            phase.pass(),
            cursor.partition(),
            scan.next());
      }
      savedOffset = scan.next();
      reportedOffset = scan.next();
      savedAt = context.currentSystemTimeMs();
      cursor.start(scan.next(), scan::screen);
    }

    void process(Record<byte[], byte[]> record) {
      long offset = context.recordMetadata().orElseThrow().offset();
      try {
        scan.apply(offset, record.key(), record.value(), record.headers());
      } catch (BadRecordException e) {
        if (!skips) {
          String advice = ". " + BadRecords.advice(e);
          fail(new InvalidInputException("bad record in " + scan.describe(offset, e) + advice));
          return;
        }
        if (sendsDeadLetters) {
          context.forward(deadLetter(record, offset, e), Phase.DEAD_LETTERS);
        }
      } catch (RegistryException e) {
        fail(new DicutException(String.valueOf(e.getMessage()), e));
        return;
      }
      // A busy task is seldom settled when the clock ticks, but always after a fetch's last record.
      if (checkpointDue && scan.isSettled() && !scan.isAtEnd()) {
        checkpoint();
      }
    }

    void tick(long now) {
      scan.skipTo(cursor.position());
      checkpointDue = scan.next() > savedOffset && now - savedAt >= checkpointMillis;
      if (scan.isSettled() && scan.isAtEnd()) {
        finish();
        return;
      }
      if (checkpointDue && scan.isSettled()) {
        checkpoint();
      }
      if (scan.next() > reportedOffset && now - reportedAt >= PROGRESS_MILLIS) {
        reportedAt = now;
        reportedOffset = scan.next();
        send(new PartitionProgress(runId, phase.pass(), cursor.partition(), reportedOffset));
      }
    }

    private List<SketchPage> checkpoint() {
      List<SketchPage> pages = Pages.of(runId, phase.pass(), cursor.partition(), scan.snapshot());
      // A restart will not read these records again, so their dead letters must be out first.
      if (sendsDeadLetters) {
        cursor.flush();
      }
      checkpoints.save(pages);
      savedAt = context.currentSystemTimeMs();
      savedOffset = scan.next();
      checkpointDue = false;
      return pages;
    }

    /** A task that restarts at its end reports again: its first report may never have arrived. */
    private void finish() {
      for (SketchPage page : checkpoint()) {
        forward(Checkpoints.key(page), Pages.CODEC.encode(page), Phase.PARTS);
      }
      cursor.flush();
      send(new PartitionEnded(runId, phase.pass(), cursor.partition()));
      close();
    }

    private void fail(DicutException cause) {
      send(Messages.failure(runId, cause));
      close();
    }

    private void send(SpecificRecord message) {
      forward(runId.getBytes(UTF_8), Messages.encode(message), Phase.CONTROL);
    }

    private void forward(byte[] key, byte[] value, String sink) {
      context.forward(new Record<>(key, value, context.currentSystemTimeMs()), sink);
    }

    private Record<byte[], byte[]> deadLetter(
        Record<byte[], byte[]> record, long offset, BadRecordException fault) {
      Headers headers = new RecordHeaders(record.headers().toArray());
      Map.of(
              "exception", FAULT_IN_DEAD_LETTERS,
              "message", requireNonNull(fault.getMessage()),
              "stacktrace", FAULT_IN_DEAD_LETTERS + ": " + fault.getMessage(),
              "topic", phase.topic(),
              "partition", Integer.toString(cursor.partition()),
              "offset", Long.toString(offset))
          .forEach((name, text) -> headers.add("__streams.errors." + name, text.getBytes(UTF_8)));
      headers.add("dicut.run.id", runId.getBytes(UTF_8));
      return record.withHeaders(headers);
    }
  }
}
