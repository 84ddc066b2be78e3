package io.dicut.topology.internal.passes.phase;

import java.time.Duration;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs whichever pass is assigned to its partition, and empties the store between passes. */
final class ScanProcessor implements Processor<byte[], byte[], byte[], TopicValue> {
  private static final Duration TICK = Duration.ofMillis(10);

  private final String topic;
  private final PassAssignment assignment;
  private final Cursor.Source cursors;
  private @Nullable PassSpec spec;
  private @Nullable PassTask task;
  private boolean storeMayHoldPages = true;

  ScanProcessor(String topic, PassAssignment assignment, Cursor.Source cursors) {
    this.topic = topic;
    this.assignment = assignment;
    this.cursors = cursors;
  }

  @Override
  public void init(ProcessorContext<byte[], TopicValue> context) {
    TaskContext opened =
        new TaskContext(
            context, cursors.open(new TopicPartition(topic, context.taskId().partition())));
    storeMayHoldPages = true;
    follow(opened);
    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> tick(opened, now));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (task != null && !task.process(record)) {
      stop();
    }
  }

  @Override
  public void close() {
    stop();
    spec = null;
  }

  private void tick(TaskContext opened, long now) {
    follow(opened);
    if (storeMayHoldPages
        && spec == null
        && assignment.dueOn(opened.cursor().partition()) == null) {
      opened.checkpoints().clear();
      storeMayHoldPages = false;
    }
    if (task != null && !task.tick(now)) {
      stop();
    }
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two passes' plans would be slow.
  private void follow(TaskContext opened) {
    PassSpec due = assignment.dueOn(opened.cursor().partition());
    if (due != spec) {
      stop();
      spec = due != null && opened.cursor().othersReading() >= due.tasksAtOnce() ? null : due;
      if (due != null && spec != null) {
        storeMayHoldPages = true;
        task =
            due.range(topic, opened.cursor().partition())
                .map(range -> new PassTask(due, range, opened))
                .orElse(null);
      }
    }
  }

  /**
   * Frees the task's memory. The consumer then drops whatever else it fetches from the partition.
   */
  private void stop() {
    if (task != null) {
      task.close();
      task = null;
    }
  }
}
