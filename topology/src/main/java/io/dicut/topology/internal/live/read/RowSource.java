package io.dicut.topology.internal.live.read;

import org.apache.kafka.streams.processor.api.Record;

/** Turns the records of one reader into rows, and adds those to its outbox. */
public interface RowSource<K, V> extends AutoCloseable {
  /** Makes the source of a reader that has just started. */
  interface Factory<K, V> {
    RowSource<K, V> start(ReaderParts parts);
  }

  void read(Record<K, V> record);

  /** Does what waits for the clock, and tells whether it wants another call soon. */
  default boolean tick(long now) {
    return false;
  }

  /** Tells whether the tasks of the graphs may be told how far this reader has come. */
  default boolean knowsItsPlace() {
    return true;
  }

  /** Brings the reader's state up to date, before that is stored. */
  default void beforeSave() {}

  @Override
  default void close() {}
}
