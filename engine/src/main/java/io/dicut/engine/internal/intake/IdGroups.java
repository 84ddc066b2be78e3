package io.dicut.engine.internal.intake;

import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Remembers each id's group, since a tombstone names none and an update may change it. */
final class IdGroups {
  private static final int EXPIRED_AT_ONCE = 2000;
  private static final byte[] ALL = StoreKeys.of(StoreKeys.GROUP_OF_ID);

  private final Store store;
  private byte[] checkedUpTo = ALL;
  private int newIds;

  IdGroups(Store store) {
    this.store = store;
  }

  /** An id's last group, with the time of its last row. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Last(byte[] group, long time) {}

  @Nullable Last get(long id) {
    byte[] stored = store.get(StoreKeys.of(StoreKeys.GROUP_OF_ID, id));
    newIds += stored == null ? 1 : 0;
    return stored == null
        ? null
        : new Last(
            Arrays.copyOfRange(stored, Long.BYTES, stored.length),
            ByteBuffer.wrap(stored).getLong());
  }

  /** Stores an id's group, or forgets the id if that is null. */
  void put(long id, byte @Nullable [] group, long time) {
    store.put(
        StoreKeys.of(StoreKeys.GROUP_OF_ID, id),
        group == null
            ? null
            : ByteBuffer.allocate(Long.BYTES + group.length).putLong(time).put(group).array());
  }

  /** Forgets the ids whose rows are from before a time, looking at two for each new one. */
  void expire(long since) {
    if (2 * newIds >= EXPIRED_AT_ONCE) {
      newIds = 0;
      byte[] next =
          store.scan(
              ALL,
              checkedUpTo,
              EXPIRED_AT_ONCE,
              (key, value) -> {
                if (ByteBuffer.wrap(value).getLong() < since) {
                  store.put(key, null);
                }
              });
      checkedUpTo = next == null ? ALL : next;
    }
  }
}
