package io.dicut.topology.internal.live.read;

import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.topology.internal.live.task.Handover;
import io.dicut.topology.internal.live.task.Holes;
import io.dicut.topology.internal.live.task.TopicMetadata;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a reader of {@code watch} gets every record of its partition, once. It tells the gaps
 * that the log has from records that were passed over, and notices a log that was written anew.
 */
final class Continuity {
  private final ReaderParts parts;
  private final ReaderState state;
  private final TopicMetadata metadata;
  private final TopicPartition partition;
  private final Handover handover;
  private final LogGaps gaps;
  private @Nullable CompletableFuture<TopicMetadata.Sighting> looking;
  private long lookedAt;
  private long lookedFrom;
  private boolean hasFirstSighting;

  // The offset of the record that this task must be handed first, until it has been; else -1.
  private long due = -1;
  private long lastHanded = -1;
  private long nextAtLastTick = -1;
  private long advancedAt;
  private @Nullable Record<byte[], byte[]> lastRecord;
  private long lastTimestamp;

  Continuity(ReaderParts parts, TopicMetadata metadata, Holes holes) {
    this.parts = parts;
    this.metadata = metadata;
    state = parts.state;
    partition = new TopicPartition(parts.setup.topic().orElseThrow(), parts.partition());
    handover = new Handover(metadata, holes, partition);
    gaps = new LogGaps(parts, metadata);
    look();
  }

  /** Tells whether the stored place in the log has been checked. */
  boolean hasFirstSighting() {
    return hasFirstSighting;
  }

  /** Checks the place in the log now, waiting for the cluster if need be. */
  void awaitFirstSighting() {
    if (!hasFirstSighting) {
      judge(Handover.await(Objects.requireNonNull(looking)));
    }
  }

  /** Moves past a record, and tells whether it is new. An old one comes if offsets were lost. */
  boolean admit(Record<byte[], byte[]> record, long offset, long timestamp) {
    awaitFirstSighting();
    if (offset <= lastHanded) {
      look();
      judge(Handover.await(Objects.requireNonNull(looking)));
    }
    lastHanded = offset;
    if (due >= 0) {
      handover.checkFirst(offset, due);
      due = -1;
    }
    if (offset < state.next) {
      return false;
    }
    if (offset > state.next) {
      gaps.pass(offset, false);
    }
    state.next = offset + 1;
    state.lastOffset = offset;
    lastRecord = record;
    lastTimestamp = timestamp;
    return true;
  }

  /** Asks about a partition that has stood still, and tells whether an answer is awaited. */
  boolean tick(long now) {
    boolean stoodStill = state.next == nextAtLastTick;
    nextAtLastTick = state.next;
    advancedAt = stoodStill ? advancedAt : metadata.now();
    if (looking != null && looking.isDone()) {
      judge(Handover.await(looking));
    }
    if (due >= 0) {
      handover.checkWait(due, now);
    }
    TopicMetadata.Offsets offsets = metadata.offsets();
    TopicMetadata.Extent extent = offsets.partitions().get(parts.partition());
    boolean isStale = offsets.askedAt() <= Math.max(advancedAt, lookedAt);
    if (looking == null
        && stoodStill
        && !isStale
        && (extent.end() > state.next || extent.written() < state.next)) {
      look();
    }
    boolean hasOpenGap = hasFirstSighting && gaps.tick(offsets);
    // Soon after the last record, it stays awake for the marker that may follow.
    return looking != null
        || due >= 0
        || hasOpenGap
        || (state.hasMarkers && offsets.askedAt() <= advancedAt);
  }

  void beforeSave() {
    if (lastRecord != null) {
      state.lastFingerprint = fingerprint(lastTimestamp, lastRecord.key(), lastRecord.value());
      lastRecord = null;
    }
  }

  private void look() {
    lookedAt = metadata.now();
    lookedFrom = state.next;
    looking =
        metadata.look(partition, state.lastOffset < 0 ? state.next : state.lastOffset, state.next);
  }

  private void judge(TopicMetadata.Sighting seen) {
    looking = null;
    if (state.next != lookedFrom) {
      return;
    }
    if (wasWrittenAnew(seen)) {
      throw parts.setup.refusal(
          "partition %d of %s no longer has the records up to offset %d that were read from it, as after an unclean leader election"
              .formatted(partition.partition(), partition.topic(), state.next));
    }
    ConsumerRecord<byte[], byte[]> next = seen.next();
    if (!hasFirstSighting) {
      hasFirstSighting = true;
      gaps.begin(seen);
    }
    due = next != null && lastHanded < 0 ? next.offset() : -1;
    if (next == null && seen.extent().end() > state.next) {
      // Only markers, aborted records and deleted ones lie ahead, and no processor sees those.
      gaps.lose(seen.extent().start());
      gaps.pass(seen.extent().end(), true);
      parts.hasNews = true;
    }
  }

  private boolean wasWrittenAnew(TopicMetadata.Sighting seen) {
    beforeSave();
    ConsumerRecord<byte[], byte[]> last = seen.before();
    if (seen.extent().written() < state.next) {
      return true;
    } else if (last == null) {
      return state.lastOffset >= seen.extent().start() && metadata.tombstoneLife().isEmpty();
    }
    return last.offset() != state.lastOffset
        || fingerprint(last.timestamp(), last.key(), last.value()) != state.lastFingerprint;
  }

  private static long fingerprint(long timestamp, byte @Nullable [] key, byte @Nullable [] value) {
    return Fingerprints.ofPair(
        Fingerprints.ofPair(timestamp, fingerprint(key)), fingerprint(value));
  }

  private static long fingerprint(byte @Nullable [] bytes) {
    return bytes == null ? 0 : Fingerprints.ofName(bytes, 0, bytes.length);
  }
}
