package io.dicut.rows.internal.changes;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The bad rows that a later row under the same id may still replace. Only a bad row that is the
 * last of its id is an error, so that the outcome is the same before and after compaction.
 */
public final class PendingFaults {
  /** The most bad rows that are remembered. With more than this, the options are probably wrong. */
  public static final int LIMIT = 100_000;

  private final Map<Long, String> messages = new LinkedHashMap<>();

  /** Remembers a bad row's message. Returns false if that exceeds the limit. */
  public boolean defer(long id, String message) {
    messages.remove(id);
    messages.put(id, message);
    return messages.size() <= LIMIT;
  }

  /** Forgets the fault of an id that a later row has replaced or removed. */
  public void replace(long id) {
    if (!messages.isEmpty()) {
      messages.remove(id);
    }
  }

  public boolean isEmpty() {
    return messages.isEmpty();
  }

  /** Returns the message of the earliest bad row that nothing has replaced. */
  public Optional<String> first() {
    return messages.values().stream().findFirst();
  }
}
