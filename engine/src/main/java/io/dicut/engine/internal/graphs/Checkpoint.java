package io.dicut.engine.internal.graphs;

import io.dicut.engine.internal.store.PageLog;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What an engine stores of itself with each commit.
 *
 * @param expiredUpTo the last time to which every window had been moved
 * @param appliedPages the pages whose rows had reached their graphs
 * @param hasUnreported whether some graph had changed since its sides were published
 */
record Checkpoint(
    long clock, long expiredUpTo, PageLog.Extent pages, long appliedPages, boolean hasUnreported) {
  private static final byte VERSION = 1;
  private static final byte[] KEY = StoreKeys.of(StoreKeys.CHECKPOINT);

  /** Returns the stored one. A new store has none, and neither has one of release 0.3.0. */
  static @Nullable Checkpoint read(Store store) {
    byte[] stored = store.get(KEY);
    if (stored == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(stored);
    StoreKeys.requireVersion(in.get(), VERSION);
    return new Checkpoint(
        in.getLong(),
        in.getLong(),
        new PageLog.Extent(in.getLong(), in.getLong(), in.getLong()),
        in.getLong(),
        in.get() == 1);
  }

  void write(Store store) {
    store.put(
        KEY,
        ByteBuffer.allocate(2 + 6 * Long.BYTES)
            .put(VERSION)
            .putLong(clock)
            .putLong(expiredUpTo)
            .putLong(pages.first())
            .putLong(pages.wholeFrom())
            .putLong(pages.next())
            .putLong(appliedPages)
            .put((byte) (hasUnreported ? 1 : 0))
            .array());
  }
}
