package io.dicut.topology.internal.live.task;

import io.dicut.topology.internal.process.Faults;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that a task which has just started is handed the first record that its store lacks.
 * After that record, a consumer skips only the gaps that its log really has.
 */
public final class Handover {
  private static final long ASK_GROUP_AFTER = 2000;
  private static final long REJOIN_AFTER = 30_000;
  private static final long LONGEST_TICK = 1000;
  private static final int LONGEST_WAIT_SECONDS = 60;

  private final TopicMetadata metadata;
  private final Holes holes;
  private final TopicPartition partition;
  private @Nullable CompletableFuture<Long> committed;
  private long waited;
  private long lastCheck = Long.MAX_VALUE;

  public Handover(TopicMetadata metadata, Holes holes, TopicPartition partition) {
    this.metadata = metadata;
    this.holes = holes;
    this.partition = partition;
  }

  /** Waits for the cluster, as a commit would. It throws what the question threw. */
  public static <T> T await(Future<T> answer) {
    try {
      return answer.get(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new KafkaException(e);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new TaskMigratedException("the brokers do not answer", e);
    } catch (InterruptedException e) {
      throw Faults.interrupted(e);
    }
  }

  /** Checks the first record that the task is handed against the one that is due. */
  public void checkFirst(long offset, long due) {
    if (offset > due) {
      throw hole(due);
    }
    holes.mended(partition.toString());
  }

  /** Checks that the wait for the record that is due may still end. Call it at every tick. */
  public void checkWait(long due, long now) {
    // Time in which the thread did not run says nothing about its consumer.
    waited += Math.max(0, Math.min(LONGEST_TICK, now - Math.min(now, lastCheck)));
    lastCheck = now;
    if (committed == null && waited > ASK_GROUP_AFTER) {
      committed = metadata.committed(partition);
    }
    if (committed != null && committed.isDone() && await(committed) > due) {
      throw hole(due);
    } else if (waited > REJOIN_AFTER) {
      throw Holes.rejoin(partition.toString());
    }
  }

  private RuntimeException hole(long due) {
    return holes.found(
        partition.toString(),
        due,
        "the group has passed offset %d of partition %d of %s, which the stores lack, so a changelog was lost or the group's offsets were moved"
            .formatted(due, partition.partition(), partition.topic()));
  }
}
