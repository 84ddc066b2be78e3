package io.dicut.rows.internal.ends;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The pairs of places in one row that may hold an edge, by priority. */
public final class EndCandidates {
  private static final byte[] ZERO = {'0'};

  private final Ends[] candidates;

  EndCandidates(Collection<Ends> candidates) {
    this.candidates = candidates.toArray(Ends[]::new);
  }

  /** The first pair of which the record has both, whatever they hold. */
  public @Nullable Ends present() {
    for (Ends ends : candidates) {
      if (ends.arePresent()) {
        return ends;
      }
    }
    return null;
  }

  /** The ends of a row that may be incomplete, as an old row image is; null if it lacks them. */
  public @Nullable Ends known() {
    Ends ends = present();
    if (ends == null || !ends.areVertices()) {
      return null;
    }
    // Debezium fills the NOT NULL columns that the database did not log with zeros.
    return ends.source().holds(ZERO) && ends.target().holds(ZERO) ? null : ends;
  }

  /** The first pair of which the record has half, or else the first of all. */
  public Ends closest() {
    for (Ends ends : candidates) {
      if (ends.source().isPresent() || ends.target().isPresent()) {
        return ends;
      }
    }
    return candidates[0];
  }
}
