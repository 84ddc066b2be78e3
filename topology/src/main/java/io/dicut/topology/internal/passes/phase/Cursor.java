package io.dicut.topology.internal.passes.phase;

import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives a task access to the consumer of its partition. Kafka Streams has no bounded mode, and the
 * last offset of a snapshot may be a transaction marker or compacted away, so only the consumer's
 * position can tell that a pass is over.
 */
public interface Cursor {
  /** The offset that stands for the first one that the partition still has. */
  long BEGINNING = -1;

  /** Gives a task its cursor, on the thread that runs the task. */
  @FunctionalInterface
  interface Source {
    Cursor open(TopicPartition partition);
  }

  int partition();

  /** Tells whether records go through the screen given to {@link #start} before the topology. */
  boolean screens();

  /** Returns how many other tasks of this thread are reading. */
  int othersReading();

  /**
   * Starts reading at {@code offset}, whatever the group has committed. {@code screen} sees each
   * record as it is fetched, and returns whether the topology needs it too.
   */
  void start(long offset, Predicate<ConsumerRecord<byte[], byte[]>> screen);

  /** Returns the offset before which every record has been fetched, or -1 if it is not known. */
  long position();

  /** Waits until the broker has acknowledged everything that the task has sent. */
  void flush();

  /** Writes one record by itself, compressed, and tells whether that was possible. */
  boolean sendCompressed(ProducerRecord<byte[], byte[]> record);

  /** Stops reading. It may be started again. */
  void close();

  /** The cursor under {@code TopologyTestDriver}, where offsets have no gaps and sends no delay. */
  record Driven(int partition) implements Cursor {
    @Override
    public boolean screens() {
      return false;
    }

    @Override
    public void start(long offset, Predicate<ConsumerRecord<byte[], byte[]>> screen) {}

    @Override
    public int othersReading() {
      return 0;
    }

    @Override
    public long position() {
      return -1;
    }

    @Override
    public void flush() {}

    @Override
    public boolean sendCompressed(ProducerRecord<byte[], byte[]> record) {
      return false;
    }

    @Override
    public void close() {}
  }
}
