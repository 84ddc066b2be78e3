package io.dicut.topology.internal.passes.phase;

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
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.reading.DeadLetters;
import io.dicut.topology.internal.wire.Messages;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One pass in one task: resumes the partition's scan, checkpoints it, and reports it at its end.
 */
final class PassTask implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PassTask.class);
  private static final long PROGRESS_MILLIS = 1000;

  private final PassSpec spec;
  private final TaskContext taskContext;
  private final Cursor cursor;
  private final Checkpoints checkpoints;
  private final PartitionScan scan;
  private final String runId;
  private final int index;
  private final long checkpointMillis;
  private final boolean skips;
  private final @Nullable DeadLetters deadLetters;
  private long savedAt;
  private long savedOffset;
  private long progressAt;
  private long progressOffset;
  private boolean checkpointDue;
  private boolean reported;

  PassTask(PassSpec spec, OffsetRange range, TaskContext taskContext) {
    this.spec = spec;
    this.taskContext = taskContext;
    cursor = taskContext.cursor();
    runId = spec.run().getRunId();
    index = spec.indexOf(range);
    checkpointMillis = spec.settings().get(Catalog.CHECKPOINT_INTERVAL).toMillis();
    skips = spec.settings().get(Catalog.ON_ERROR) == OnError.SKIP;
    deadLetters =
        spec.deadLetterTopic()
            .map(
                topic ->
                    new DeadLetters(
                        spec.topicOf(range),
                        taskContext.cursor().partition(),
                        runId,
                        letter ->
                            taskContext
                                .context()
                                .forward(
                                    letter
                                        .withValue(new TopicValue(topic, letter.value()))
                                        .withTimestamp(taskContext.now()),
                                    PhaseTopology.DEAD_LETTERS),
                        letter ->
                            taskContext
                                .cursor()
                                .sendCompressed(
                                    new ProducerRecord<>(
                                        topic,
                                        null,
                                        letter.key(),
                                        letter.value(),
                                        letter.headers()))))
            .orElse(null);
    checkpoints = taskContext.checkpoints();
    PartitionSketch saved = checkpoints.load(runId, spec.pass()).orElse(null);
    scan = new PartitionScan(spec, range, cursor.screens(), saved);
    if (saved != null) {
      LOG.info(
          "Run {} pass {} partition {} resumes from its store at offset {}",
          runId,
          spec.pass(),
          cursor.partition(),
          scan.next());
    }
    savedOffset = scan.next();
    progressOffset = scan.next();
    savedAt = taskContext.now();
    cursor.start(scan.next(), scan::screen);
  }

  /** Processes a record, and returns false if the task has failed. */
  boolean process(Record<byte[], byte[]> record) {
    long offset = taskContext.context().recordMetadata().orElseThrow().offset();
    try {
      scan.apply(offset, record);
    } catch (BadRecordException e) {
      if (!skips) {
        return fail(new InvalidInputException(scan.failure(offset, e)));
      }
      if (deadLetters != null) {
        deadLetters.send(record, offset, e);
      }
    } catch (RegistryException e) {
      return fail(new DicutException(String.valueOf(e.getMessage()), e));
    } catch (DicutException e) {
      return fail(e);
    }
    // A busy task is seldom caught up at a punctuation, but always is at the end of a fetch.
    if (checkpointDue && scan.isCaughtUp() && !scan.isAtEnd()) {
      checkpoint();
    }
    return true;
  }

  /**
   * Takes a checkpoint, reports progress or finishes, as due. Returns false once the task is over.
   */
  boolean tick(long now) {
    try {
      return doWhatIsDue(now);
    } catch (DicutException e) {
      return fail(e);
    }
  }

  private boolean doWhatIsDue(long now) {
    scan.skipTo(cursor.position());
    checkpointDue = scan.next() > savedOffset && now - savedAt >= checkpointMillis;
    if (scan.isCaughtUp() && scan.isAtEnd()) {
      Optional<String> failure = scan.pendingFailure();
      return failure.isPresent() ? fail(new InvalidInputException(failure.get())) : !finish();
    }
    if (checkpointDue && scan.isCaughtUp()) {
      checkpoint();
    }
    if (scan.next() > progressOffset && now - progressAt >= PROGRESS_MILLIS) {
      progressAt = now;
      progressOffset = scan.next();
      taskContext.send(spec, new PartitionProgress(runId, spec.pass(), index, progressOffset));
    }
    return true;
  }

  @Override
  public void close() {
    cursor.close();
    scan.close();
  }

  private void checkpoint() {
    // A checkpoint does not record bad records that may yet be replaced, so none is taken while
    // there are any.
    if (scan.pendingFailure().isEmpty()) {
      scan.snapshot().map(scan::pages).ifPresent(this::save);
    }
    savedAt = taskContext.now();
    savedOffset = scan.next();
    checkpointDue = false;
  }

  private void save(List<SketchPage> pages) {

    // A restart will not read these records again, so their dead letters must be out first.
    if (deadLetters != null) {
      cursor.flush();
    }
    checkpoints.save(pages);
  }

  /**
   * Sends the part and reports the partition's end, and tells whether that is done. A task that
   * restarts at its end does so again, since its first report may never have arrived.
   */
  private boolean finish() {
    if (!reported) {
      reported = scan.report(page -> taskContext.sendPart(spec, page), this::save);
      // Flushing blocks the thread, so it is put off while the thread's other tasks are reading.
      if (!reported || cursor.othersReading() > 0) {
        return false;
      }
    }
    cursor.flush();
    taskContext.send(spec, new PartitionEnded(runId, spec.pass(), index));
    return true;
  }

  private boolean fail(DicutException cause) {
    taskContext.send(spec, Messages.failure(runId, cause));
    return false;
  }
}
