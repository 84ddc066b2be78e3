package io.dicut.serdes.internal.registry;

import io.dicut.rows.internal.fields.BadRecordException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Remembers the ids whose look-up failed. A schema may still appear under such an id, so a refusal
 * lasts only a second at first, and twice as long each time that it is confirmed. Thread-safe.
 */
final class Refusals<K> {
  private static final int KEPT = 4096;
  private static final long FIRST_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long LONGEST_NANOS = Duration.ofMinutes(5).toNanos();
  private static final long LATELY_NANOS = Duration.ofMinutes(1).toNanos();

  // The waits that a new id gets, by how many others were refused lately. So a topic full of
  // garbage costs under four seconds in all.
  private static final int[] WAITS = {5, 3, 1};

  private record Refusal(BadRecordException fault, long atNanos, long lifeNanos) {}

  private final LongSupplier nanoClock;
  private final Map<K, Refusal> refusals = new HashMap<>();
  private final Deque<Long> latestFirstRefusals = new ArrayDeque<>();

  Refusals(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /** Throws the id's fault again, if its refusal still lasts. */
  synchronized void check(K id) {
    Refusal refusal = refusals.get(id);
    if (refusal != null && nanoClock.getAsLong() - refusal.atNanos < refusal.lifeNanos) {
      throw refusal.fault;
    }
  }

  /** Returns how often a look-up of this id may wait for a registry that lags. */
  synchronized int waitsFor(K id) {
    long now = nanoClock.getAsLong();
    latestFirstRefusals.removeIf(at -> now - at >= LATELY_NANOS);
    int lately = latestFirstRefusals.size();
    return refusals.containsKey(id) || lately == WAITS.length ? 0 : WAITS[lately];
  }

  synchronized void add(K id, BadRecordException fault) {
    long now = nanoClock.getAsLong();
    Refusal last = refusals.get(id);
    if (last == null) {
      if (refusals.size() == KEPT) {
        refusals.clear();
      }
      if (latestFirstRefusals.size() == WAITS.length) {
        latestFirstRefusals.removeFirst();
      }
      latestFirstRefusals.addLast(now);
      refusals.put(id, new Refusal(fault, now, FIRST_NANOS));
    } else if (now - last.atNanos >= last.lifeNanos) {
      // Threads that asked at the same time confirm it only once.
      refusals.put(id, new Refusal(fault, now, Math.min(LONGEST_NANOS, 2 * last.lifeNanos)));
    }
  }
}
