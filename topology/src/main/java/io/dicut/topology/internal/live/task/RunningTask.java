package io.dicut.topology.internal.live.task;

import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** One life of a task, from the start of its processor until Streams closes or revives it. */
public interface RunningTask<K, V> extends AutoCloseable {
  void process(Record<K, V> record);

  @Override
  void close();

  /** Returns processors that begin each life with a new task, and bring their stores. */
  static <K, V, L, W> ProcessorSupplier<K, V, L, W> supplier(
      Set<StoreBuilder<?>> stores, Function<ProcessorContext<L, W>, RunningTask<K, V>> start) {
    return new ProcessorSupplier<>() {
      @Override
      public Set<StoreBuilder<?>> stores() {
        return stores;
      }

      @Override
      public Processor<K, V, L, W> get() {
        return new Processor<>() {
          private @Nullable RunningTask<K, V> task;

          @Override
          public void init(ProcessorContext<L, W> context) {
            close();
            task = start.apply(context);
          }

          @Override
          public void process(Record<K, V> record) {
            Objects.requireNonNull(task).process(record);
          }

          @Override
          public void close() {
            if (task != null) {
              task.close();
              task = null;
            }
          }
        };
      }
    };
  }
}
