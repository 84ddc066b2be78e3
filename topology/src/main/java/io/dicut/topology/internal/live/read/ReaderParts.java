package io.dicut.topology.internal.live.read;

import io.dicut.engine.internal.store.Store;
import io.dicut.topology.internal.live.task.LiveSetup;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** What a reader lends to its source of rows. */
public final class ReaderParts {
  final LiveSetup setup;
  final ProcessingContext context;
  final Store store;
  final ReaderState state;
  final Outbox outbox;

  /** Whether the tasks of the graphs have yet to hear of a change to the state. */
  boolean hasNews = true;

  /** Whether the store has yet to get a change to the state. */
  boolean isDirty = true;

  ReaderParts(
      LiveSetup setup, ProcessingContext context, Store store, ReaderState state, Outbox outbox) {
    this.setup = setup;
    this.context = context;
    this.store = store;
    this.state = state;
    this.outbox = outbox;
  }

  int partition() {
    return context.taskId().partition();
  }

  /** Returns the offset of the record in hand, or -1 if a punctuator made it. */
  long offset() {
    return context.recordMetadata().map(RecordMetadata::offset).orElse(-1L);
  }

  /** Returns the topic that the record in hand came from. */
  String topic() {
    return context
        .recordMetadata()
        .map(RecordMetadata::topic)
        .or(setup::topic)
        .orElse(setup.name());
  }

  /**
   * Gives the record in hand a place of its own in a user's stream. Its offset may not do: a
   * topology can make several edges of one record, or merge two topics.
   */
  long takePlace() {
    long place = Math.max(offset(), state.next);
    state.next = place + 1;
    return place;
  }
}
