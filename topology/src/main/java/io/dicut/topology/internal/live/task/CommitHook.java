package io.dicut.topology.internal.live.task;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Calls a task just before Streams commits it, so that it need not write its state for each record.
 *
 * <p>Streams tells no processor of a commit, but it always flushes the stores' caches first. So the
 * hook is a cached store that keeps nothing, and hears that flush. Without a cache the call comes
 * at once, which is slower and just as safe.
 */
public final class CommitHook implements AutoCloseable {
  private static final Map<Long, CommitHook> OPEN = new ConcurrentHashMap<>();
  private static final AtomicLong COUNT = new AtomicLong();

  private final long number = COUNT.incrementAndGet();
  private final KeyValueStore<Bytes, byte[]> store;
  private final Bytes key = Bytes.wrap(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
  private final Runnable beforeCommit;
  private boolean armed;

  /** The action may write to stores that have no cache, but cannot forward records. */
  public CommitHook(ProcessingContext context, String storeName, Runnable beforeCommit) {
    store = context.getStateStore(storeName);
    this.beforeCommit = beforeCommit;
    OPEN.put(number, this);
  }

  /** Returns the store that a hook needs. It has no changelog and no files. */
  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder(String storeName) {
    return Stores.keyValueStoreBuilder(
            ListeningStore.supplier(storeName, CommitHook::fire),
            Serdes.Bytes(),
            Serdes.ByteArray())
        .withLoggingDisabled()
        .withCachingEnabled();
  }

  /** Tells whether the action will run before the next commit. */
  public boolean isArmed() {
    return armed;
  }

  /** Has the action run before the next commit. That may be now, so call it last. */
  public void arm() {
    if (!armed) {
      armed = true;
      store.put(key, key.get());
    }
  }

  /** Streams commits before it closes a task, unless it means to throw the task's work away. */
  @Override
  public void close() {
    OPEN.remove(number);
  }

  private static void fire(Bytes key) {
    CommitHook hook = OPEN.get(ByteBuffer.wrap(key.get()).getLong());
    if (hook != null) {
      hook.armed = false;
      hook.beforeCommit.run();
    }
  }
}
