package io.dicut.topology.internal.live.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.rows.internal.changes.PendingFaults;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.live.task.TaskKeys;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * The bad records of a reader that a later record may still replace, kept equal to its store. Only
 * their places are stored. A restart reads them again, since its settings, or the registry, may now
 * make sense of them.
 */
final class WaitingFaults {
  // How long a bad record may wait for a correction, which often follows at once.
  private static final long GRACE_MILLIS = 2000;

  // The stored value is the failure's text, as in release 0.3.0, which names the offset.
  private static final Pattern OFFSET = Pattern.compile(", offset (\\d+): ");

  private final Store store;
  private final PendingFaults faults = new PendingFaults();
  private final LongSet ids = new LongOpenHashSet();
  private final Map<Long, Stored> restored = new LinkedHashMap<>();
  private long firstAt;

  /** A bad record from before this task started. */
  record Stored(long id, long offset, String failure) {}

  WaitingFaults(Store store) {
    this.store = store;
    List<Stored> found = new ArrayList<>();
    store.forEach(
        TaskKeys.BAD_RECORD,
        (key, value) -> {
          String failure = new String(value, UTF_8);
          long offset =
              Long.parseLong(OFFSET.matcher(failure).results().findFirst().orElseThrow().group(1));
          found.add(new Stored(StoreKeys.number(key), offset, failure));
        });
    found.sort(Comparator.comparingLong(Stored::offset));
    for (Stored fault : found) {
      ids.add(fault.id);
      faults.defer(fault.id, fault.failure);
      restored.put(fault.id, fault);
    }
  }

  boolean isEmpty() {
    return faults.isEmpty();
  }

  /** Returns a stored bad record that has not been read again, and no longer lists it. */
  Stored takeRestored() {
    return Objects.requireNonNull(restored.remove(restored.keySet().iterator().next()));
  }

  boolean hasRestored() {
    return !restored.isEmpty();
  }

  /** Has a bad record wait, and tells whether there is room for it. */
  boolean defer(long id, String failure, long now) {
    ids.add(id);
    boolean fits = faults.defer(id, failure);
    store.put(StoreKeys.of(TaskKeys.BAD_RECORD, id), failure.getBytes(UTF_8));
    firstAt = faults.first().orElseThrow().equals(failure) ? now : firstAt;
    return fits;
  }

  /** Forgets the bad record of an id, if there is one. */
  void replace(long id) {
    if (ids.remove(id)) {
      faults.replace(id);
      restored.remove(id);
      store.put(StoreKeys.of(TaskKeys.BAD_RECORD, id), null);
    }
  }

  /** Fails if a bad record has waited long enough. */
  void failIfOverdue(long now) {
    if (!faults.isEmpty() && restored.isEmpty() && now - firstAt > GRACE_MILLIS) {
      throw new InvalidInputException(faults.first().orElseThrow());
    }
  }
}
