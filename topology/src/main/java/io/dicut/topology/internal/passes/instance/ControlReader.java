package io.dicut.topology.internal.passes.instance;

import io.dicut.avro.OffsetRange;
import io.dicut.topology.internal.cluster.CatchUp;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.wire.Messages;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Follows the control topic outside any group, so that every instance sees every message. */
public final class ControlReader implements AutoCloseable {
  private final ControlState state = new ControlState();
  private final Consumer<byte[], byte[]> consumer;

  private ControlReader(Consumer<byte[], byte[]> consumer) {
    this.consumer = consumer;
  }

  /** Returns a reader that has applied every control message committed so far. */
  public static ControlReader caughtUp(Cluster cluster) {
    TopicPartition control = new TopicPartition(cluster.names().controlTopic(), 0);
    List<OffsetRange> ends = cluster.topics().ownRanges(control.topic());
    ControlReader reader = new ControlReader(cluster.properties().newReader("control"));
    try {
      reader.consumer.assign(List.of(control));
      reader.consumer.seekToBeginning(List.of(control));
      CatchUp.read(cluster, reader.consumer, control.topic(), ends, reader::poll);
      return reader;
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** Polls once and applies the messages. Returns whether there were any. */
  public boolean poll() {
    boolean any = false;
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(CatchUp.POLL)) {
      Messages.decode(record.value(), record.offset())
          .ifPresent(message -> state.accept(record.offset(), message));
      any = true;
    }
    return any;
  }

  public ControlView view() {
    return ControlView.of(state);
  }

  ControlState state() {
    return state;
  }

  @Override
  public void close() {
    Shutdown.uninterrupted(consumer::close);
  }
}
