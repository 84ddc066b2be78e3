package io.dicut.sketch;

import java.util.List;

/**
 * A graph, or a log of changes to one, that can be read more than once. Every replay must end with
 * the same live edges; their order may differ. A run compares samples of the replays to detect a
 * source that changes.
 */
@FunctionalInterface
public interface EdgeSource {
  /** Sends every edge or change to {@code sink}, from one thread at a time. */
  void replay(Sink sink);

  /**
   * Returns warnings about this source, to be added to the estimate's. It is called after the last
   * replay.
   */
  default List<String> warnings() {
    return List.of();
  }

  /**
   * Receives a replay. Not for users to implement. An edge whose key or names have a lone surrogate
   * is refused with an {@link InvalidInputException}.
   */
  interface Sink {
    /** Adds an edge that is identified by its two ends, so that a repeat changes nothing. */
    void edge(String source, String target);

    /**
     * Adds the edge identified by {@code key}, or replaces it. A loop only deletes the old edge.
     */
    void upsert(String key, String source, String target);

    /** Like {@link #edge(String, String)}, with a weight that replaces any earlier one. */
    default void edge(String source, String target, double weight) {
      upsert(source + '\t' + target, source, target, weight);
    }

    /**
     * Like {@link #upsert(String, String, String)}, with a weight that counts under {@link
     * Options#weighted()}. It is 0, for no edge, or from 1e-100 to 1e100.
     */
    default void upsert(String key, String source, String target, double weight) {
      upsert(key, source, target);
    }

    /** Deletes the edge identified by {@code key}, if there is one. */
    void delete(String key);
  }
}
