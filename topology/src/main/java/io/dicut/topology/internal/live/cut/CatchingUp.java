package io.dicut.topology.internal.live.cut;

import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.Handover;
import io.dicut.topology.internal.live.task.Holes;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.TopicMetadata;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a task that has just started has all that its input held. Until then its graphs
 * may be half loaded, also after a restart: their window has moved on, but the new rows are unread.
 */
final class CatchingUp {
  private final @Nullable TopicMetadata metadata;
  private final InputProgress inputs;
  private final long startedAt;
  private @Nullable Handover handover;
  private @Nullable CompletableFuture<TopicMetadata.Sighting> firstBatch;
  private @Nullable List<TopicMetadata.Extent> ends;
  private boolean isDone;

  /**
   * Starts to wait.
   *
   * @param nextBatch the offset of the repartition topic that the store has reached, or -1
   */
  CatchingUp(LiveSetup setup, InputProgress inputs, Holes holes, int shard, long nextBatch) {
    this.inputs = inputs;
    metadata = setup.metadata();
    startedAt = metadata == null ? 0 : metadata.now();
    if (metadata != null && nextBatch >= 0) {
      TopicPartition changes =
          new TopicPartition(Names.of(setup.settings()).liveTopic(Names.CHANGES), shard);
      handover = new Handover(metadata, holes, changes);
      firstBatch = metadata.look(changes, nextBatch, nextBatch);
    }
  }

  /** From the first batch on, a missing one shows in the numbers of those that follow. */
  void noteBatch() {
    handover = null;
  }

  boolean isDone(long now) {
    if (metadata == null) {
      return !inputs.anyIs(ChangeBatch.Pace.BACKLOG);
    }
    if (handover != null && firstBatch != null && firstBatch.isDone()) {
      ConsumerRecord<byte[], byte[]> due = Handover.await(firstBatch).next();
      if (due != null) {
        handover.checkWait(due.offset(), now);
      }
    }
    TopicMetadata.Offsets offsets = metadata.offsets();
    ends = ends == null && offsets.askedAt() >= startedAt ? offsets.partitions() : ends;
    isDone = isDone || (ends != null && inputs.hasReached(ends));
    return isDone;
  }

  /** Tells whether results may be written now: no other generation writes, and none is blocked. */
  boolean mayWrite() {
    return (metadata == null || metadata.mayWrite(startedAt))
        && !inputs.anyIs(ChangeBatch.Pace.BLOCKED_BY_BAD_RECORD);
  }
}
