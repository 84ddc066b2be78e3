package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.warnings.internal.WarningCode;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Detects live edges that change between passes, by drawing the same uniform sample in each pass
 * and comparing them. Comparing record counts would not work: compaction removes superseded
 * records, which is harmless.
 */
final class ChangeAudit {
  private static final double MOST_DRIFT = 0.05;

  private final long seed;
  private final long[] ranks;
  private final long[] pairs;
  private final long limit;
  // The weight that each sampled edge represents (see Sketch.mass), and the factor that turns such
  // a weight into a number of draws. Both are 1 without weights.
  private final double[] masses;
  private final double arrivals;
  private final boolean weighted;
  private double changed;
  private double compared;
  private boolean exhaustive;

  ChangeAudit(long seed, Sketch first, int wanted) {
    this.seed = seed;
    int size = Math.min(wanted, first.size(0));
    limit = size < first.size(0) ? first.rank(0, size) : first.limit(0);
    ranks = new long[size];
    pairs = new long[size];
    masses = new double[size];
    weighted = first.weighted();
    arrivals = weighted && limit != Ranks.ALL ? Ranks.time(limit) : 1;
    for (int at = 0; at < size; at++) {
      ranks[at] = first.rank(0, at);
      masses[at] = first.mass(0, at, limit);
      pairs[at] = Fingerprints.ofPair(first.source(0, at), first.target(0, at));
    }
  }

  AuditedPlan extend(Plan plan) {
    return new AuditedPlan(plan, seed, ranks.length, limit);
  }

  /** Compares a later pass's sample with the first, and fails the run if they differ much. */
  void compare(Sketch later, int cell) {
    int before = 0;
    while (before < ranks.length && ranks[before] < later.limit(cell)) {
      before++;
    }
    double appeared = 0;
    boolean[] unchanged = new boolean[before];
    // Both samples are in the order of their ranks.
    int earlier = 0;
    for (int at = 0; at < later.size(cell); at++) {
      long rank = later.rank(cell, at);
      while (earlier < before && ranks[earlier] < rank) {
        earlier++;
      }
      if (earlier == before || ranks[earlier] != rank) {
        appeared += later.mass(cell, at, limit);
      } else {
        unchanged[earlier] =
            pairs[earlier] == Fingerprints.ofPair(later.source(cell, at), later.target(cell, at));
        earlier++;
      }
    }
    double differing =
        arrivals
            * (appeared
                + IntStream.range(0, before)
                    .filter(at -> !unchanged[at])
                    .mapToDouble(at -> masses[at])
                    .sum());
    if (differing > changed) {
      changed = differing;
      compared = arrivals * (appeared + Arrays.stream(masses, 0, before).sum());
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
  void amend(EstimateBuilder findings) {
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
    findings.withEdges(findings.edges(), false).withWarning(WarningCode.EDGES_CHANGED, warning);
  }

  private String describe() {
    return (weighted
            ? String.format(Locale.ROOT, "%.2g%% of the audited weight", 100 * changed / compared)
            : (long) changed + " of " + (long) compared + " audited edges")
        + " vanished or changed between the passes";
  }
}
