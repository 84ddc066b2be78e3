package io.dicut.topology.internal.live.read;

import io.dicut.avro.PartitionSketch;
import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.live.task.Ticker;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.warnings.internal.WarningCode;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Judges the offsets that have no record. Most are harmless: a marker, an aborted record, or one
 * that a later record has replaced. But retention may have deleted records unread, and compaction
 * removes a tombstone some time after the records that it deletes.
 */
final class LogGaps {
  // A running reader is seen to be current only about once a second.
  private static final long LEAST_ABSENCE = 30_000;
  private static final long LONGEST_BETWEEN_SAVES = Duration.ofHours(1).toMillis();

  private final ReaderParts parts;
  private final ReaderState state;
  private final TopicMetadata metadata;
  private final OptionalLong tombstoneLife;
  private long endAtStart;
  private boolean hasResumed;
  private long savedCurrentAt;

  // The reader is current as of that time once it reaches this offset.
  private long goal = Long.MAX_VALUE;
  private long goalAskedAt;

  // The widest gap that waits for the log's start to be asked for again.
  private long openFrom;
  private long openTo;
  private long openAt;

  LogGaps(ReaderParts parts, TopicMetadata metadata) {
    this.parts = parts;
    this.metadata = metadata;
    state = parts.state;
    tombstoneLife = metadata.tombstoneLife();
  }

  /** Takes note of what the log holds when the task starts. */
  void begin(TopicMetadata.Sighting seen) {
    endAtStart = seen.extent().end();
    hasResumed = state.currentAt > 0 && state.tally.counts().getRecords() > 0;
    state.currentAt = hasResumed ? state.currentAt : metadata.now();
    savedCurrentAt = state.currentAt;
    if (!state.hasBegun) {
      state.hasBegun = true;
      state.start = seen.extent().start();
      state.next = state.start;
      doubtStart(seen.next());
    } else if (state.tally.counts().getLostOffsets() > 0
        && !state.doubts(WarningCode.RECORDS_LOST)) {
      // Release 0.3.0 kept only the count.
      addLoss(0);
    }
    lose(seen.extent().start());
  }

  /** Moves past what retention has deleted ahead of the reader, given the log's present start. */
  void lose(long logStart) {
    if (logStart > state.next) {
      countLoss(logStart - state.next);
      state.next = logStart;
    }
  }

  /**
   * Moves past a gap that the log really has.
   *
   * @param endsTheLog whether no record follows it
   */
  void pass(long to, boolean endsTheLog) {
    long from = state.next;
    long now = parts.context.currentSystemTimeMs();
    state.next = to;
    // Compaction never touches the newest records, so only a transaction leaves a gap there.
    boolean isNew = from >= endAtStart && now - state.currentAt < 3 * Ticker.IDLE_MILLIS;
    boolean isLoneMarker =
        to - from == 1 && (state.hasMarkers || (isNew && tombstoneLife.isPresent()));
    state.hasMarkers |= isLoneMarker || (to > from && endsTheLog);
    if (to == from || isLoneMarker) {
      return;
    }
    if (!endsTheLog && to - from > openTo - openFrom) {
      openFrom = from;
      openTo = to;
      openAt = metadata.now();
      judgeOpenGap(metadata.offsets());
    }
    if (tombstoneLife.isPresent() && state.tally.counts().getRecords() > 0) {
      boolean wasStopped = hasResumed && from < endAtStart;
      long life = tombstoneLife.getAsLong();
      if (now - state.currentAt > (wasStopped ? life : Math.max(life, LEAST_ABSENCE))) {
        doubtDeletes(life);
      }
    }
  }

  /** Takes note of newer offsets, and tells whether a gap still waits for some. */
  boolean tick(TopicMetadata.Offsets offsets) {
    judgeOpenGap(offsets);
    if (state.next >= goal) {
      state.currentAt = Math.max(state.currentAt, goalAskedAt);
    }
    long end = offsets.partitions().get(parts.partition()).end();
    if (state.next >= goal || goal == Long.MAX_VALUE || state.next >= end) {
      goal = end;
      goalAskedAt = offsets.askedAt();
      state.currentAt =
          state.next >= end ? Math.max(state.currentAt, goalAskedAt) : state.currentAt;
    }
    // A quiet time must not look like an absence after a restart.
    if (tombstoneLife.isPresent()
        && state.currentAt - savedCurrentAt
            > Math.min(LONGEST_BETWEEN_SAVES, tombstoneLife.getAsLong() / 4)) {
      savedCurrentAt = state.currentAt;
      parts.isDirty = true;
    }
    return openTo > openFrom;
  }

  /** A consumer that retention overtakes jumps to the log's start, so that lies in the gap. */
  private void judgeOpenGap(TopicMetadata.Offsets offsets) {
    long start = offsets.partitions().get(parts.partition()).start();
    if (openTo == openFrom || (start <= openFrom && offsets.askedAt() <= openAt)) {
      return;
    }
    boolean couldBeHarmless = state.hasMarkers || tombstoneLife.isPresent();
    if (start > openFrom && (start <= openTo || !couldBeHarmless)) {
      countLoss(Math.min(start, openTo) - openFrom);
    } else if (start <= openFrom && tombstoneLife.isEmpty()) {
      state.hasMarkers = true;
    }
    openFrom = openTo;
  }

  private void countLoss(long offsets) {
    if (offsets > (state.hasMarkers ? 1 : 0)) {
      addLoss(offsets);
    }
  }

  private void addLoss(long offsets) {
    PartitionSketch counts = state.tally.counts();
    counts.setLostOffsets(counts.getLostOffsets() + offsets);
    doubt(
        WarningCode.RECORDS_LOST,
        "retention deleted up to %d records of partition %d before they were read, so their changes are missing; raise the topic's retention.ms above the longest stop"
            .formatted(counts.getLostOffsets(), parts.partition()),
        metadata.now());
  }

  private void doubtDeletes(long life) {
    if (parts.setup.settings().get(Catalog.IDENTITY) != Identity.RECORD) {
      doubt(
          WarningCode.DELETES_LOST,
          "partition %d was not read for longer than its delete.retention.ms of %d, so compaction may have removed deletes unseen, and their edges would still count; %s"
              .formatted(parts.partition(), life, LiveSettings.startAfresh(parts.setup.settings())),
          metadata.now());
    }
  }

  /** Warns if retention has already taken rows that should count. */
  private void doubtStart(@Nullable ConsumerRecord<byte[], byte[]> oldest) {
    Settings settings = parts.setup.settings();
    long oldestTime = oldest == null ? metadata.now() : oldest.timestamp();
    long since = Window.at(Instant.ofEpochMilli(metadata.now()), settings).since();
    if (state.start == 0 || (oldestTime < since && !parts.setup.followsRows())) {
      return;
    }
    if (since != TimeRange.ALL.since()) {
      state.doubt(
          WarningCode.WINDOW_BEYOND_RETENTION.warning(
              "the window reaches back past what partition %d still held when it was first read, so records of it may have been deleted; raise retention.ms, or shorten the window"
                  .formatted(parts.partition())),
          until(oldestTime));
    } else if (metadata
        .heldByEarlierGeneration(parts.partition())
        .filter(held -> held.getStart() < Math.min(state.start, held.getEnd()))
        .isPresent()) {
      doubt(
          WarningCode.ROWS_NOT_INHERITED,
          "retention has deleted the records before offset %d of partition %d, so this generation lacks rows that the last one held; write them again, or ignore this warning"
              .formatted(state.start, parts.partition()),
          oldestTime);
    }
  }

  private void doubt(WarningCode code, String text, long time) {
    state.doubt(code.warning(text), until(time));
    parts.hasNews = true;
  }

  /** Returns when the rows from before a time have all left the window. */
  private long until(long time) {
    WindowRule window = parts.setup.rules().window();
    return window.moves() ? time + window.length() : Long.MAX_VALUE;
  }
}
