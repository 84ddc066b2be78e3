package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.Findings;
import io.dicut.sketch.internal.run.Plan;
import java.util.Locale;

/**
 * Notices live edges that change between passes, by comparing one uniform sample with itself.
 * Record counts would not do: compaction removes superseded records, which is harmless.
 */
final class Audit {
  private static final double MOST_DRIFT = 0.05;

  private final long seed;
  private final long[] ranks;
  private final long[] pairs;
  private final long limit;
  private int changed;
  private int compared;
  private boolean exhaustive;

  Audit(long seed, Sketch first, int wanted) {
    this.seed = seed;
    int size = Math.min(wanted, first.size(0));
    limit = size < first.size(0) ? first.rank(0, size) : first.limit(0);
    ranks = new long[size];
    pairs = new long[size];
    for (int at = 0; at < size; at++) {
      ranks[at] = first.rank(0, at);
      pairs[at] = Fingerprints.ofPair(first.source(0, at), first.target(0, at));
    }
  }

  AuditedPlan extend(Plan plan) {
    return new AuditedPlan(plan, seed, ranks.length, limit);
  }

  /** Compares a later pass with the first, and gives up if they differ much. */
  void compare(Sketch later, int cell) {
    int before = 0;
    while (before < ranks.length && ranks[before] < later.limit(cell)) {
      before++;
    }
    int appeared = 0;
    int unchanged = 0;
    // Both samples are in the order of their ranks.
    int earlier = 0;
    for (int at = 0; at < later.size(cell); at++) {
      long rank = later.rank(cell, at);
      while (earlier < before && ranks[earlier] < rank) {
        earlier++;
      }
      if (earlier == before || ranks[earlier] != rank) {
        appeared++;
      } else if (pairs[earlier++]
          == Fingerprints.ofPair(later.source(cell, at), later.target(cell, at))) {
        unchanged++;
      }
    }
    int differing = before - unchanged + appeared;
    if (differing > changed) {
      changed = differing;
      compared = before + appeared;
      exhaustive = later.limit(cell) == Ranks.ALL;
    }
    if (changed > MOST_DRIFT * compared) {
      throw new DicutException(
          describe()
              + ", too many for an answer. On a topic, raise retention.ms, delete.retention.ms and"
              + " min.compaction.lag.ms above the length of a run, then run again");
    }
  }

  /** Widens the bounds by what the changed edges could have moved the optimum. */
  void amend(Findings findings) {
    if (changed == 0) {
      return;
    }
    // A Chernoff bound on the true share, at a tenth of the run's allowed error.
    double log = Math.log(10 / (1 - findings.confidence()));
    double most = exhaustive ? changed : changed + log + Math.sqrt(log * log + 2 * changed * log);
    double share = Math.min(0.5, most / compared);
    double margin = share / (1 - share);
    String warning = describe();
    if (findings.lower().isPresent() && findings.upper().isPresent()) {
      findings.withBounds(
          Math.max(0, findings.lower().getAsDouble() - margin),
          Math.min(1, findings.upper().getAsDouble() + margin));
      warning += String.format(Locale.ROOT, "; the interval is wider by %.4f each way", margin);
    }
    findings.withEdges(findings.edges(), false).withWarning(warning);
  }

  private String describe() {
    return changed + " of " + compared + " audited edges vanished or changed between the passes";
  }
}
