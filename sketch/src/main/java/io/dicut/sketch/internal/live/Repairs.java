package io.dicut.sketch.internal.live;

/**
 * Schedules the two kinds of repair: balancing charges and searching for a better cut. It also
 * tunes the balancer's tolerance, down while the gap is too wide and up once it is narrow.
 */
final class Repairs {
  // Repairs aim well inside the allowed gap, so that changes rarely push the bounds past it.
  private static final double AIM = 0.38;
  // A gap within this share of the allowed one calls for neither a fine tolerance nor the solver.
  private static final double COMFORTABLE = 0.7;
  private static final double CHEAP_TOLERANCE_PER_GAP = 1.4;
  // A gap many times wider than the tolerance comes from the graph, and a finer one won't help.
  private static final double USEFUL_TOLERANCE_PER_GAP = 0.4;
  private static final double ALWAYS_USEFUL = 0.012;
  private static final double COARSEST = 0.02;
  private static final double FINEST = 0.0015;
  private static final double FACTOR = 0.8;

  private final LiveVertices vertices;
  private final VertexSums sums;
  private final ChargeBalancer balancer;
  private final CutSearch search;
  private final double allowedGap;
  private double tolerance = COARSEST;
  private int unscanned;
  private long balancingLead;
  private long changesSinceTuning;

  Repairs(LiveVertices vertices, VertexSums sums, CutSearch search, double gap) {
    this.vertices = vertices;
    this.sums = sums;
    this.search = search;
    balancer = new ChargeBalancer(vertices, sums, search);
    balancer.setTolerance(tolerance);
    allowedGap = gap;
  }

  /** Queues whatever repair a change at this vertex calls for. */
  void noticeChange(int vertex) {
    changesSinceTuning++;
    balancer.notice(vertex);
    search.notice(vertex);
  }

  /** Schedules a scan of all vertices, which later repairs do a few at a time. */
  void scanAll() {
    unscanned = vertices.end();
  }

  boolean isComfortable(double gap) {
    return gap <= COMFORTABLE * allowedGap;
  }

  boolean isPending() {
    return !sums.inexact.isEmpty() || hasQueued() || shouldRefine(gap());
  }

  /** Repairs until nothing is left or {@code most} steps are taken, and returns the steps. */
  long run(long most) {
    long steps = 0;
    while (steps < most) {
      if (!sums.inexact.isEmpty()) {
        steps += recountInexact();
      } else if (hasQueued()) {
        steps += visitNext(most - steps);
      } else if (!tune()) {
        break;
      }
    }
    return steps;
  }

  /** Sums the inexact vertices again, and returns the steps that it took. */
  long recountInexact() {
    long steps = 0;
    while (!sums.inexact.isEmpty()) {
      int vertex = sums.inexact.take();
      steps += sums.recount(vertex);
      balancer.notice(vertex);
      search.notice(vertex);
    }
    return steps;
  }

  private boolean hasQueued() {
    return unscanned > 0 || !balancer.queue.isEmpty() || !search.queue.isEmpty();
  }

  private long visitNext(long mostSteps) {
    if (unscanned > 0) {
      unscanned = Math.min(unscanned, vertices.end());
      if (unscanned > 0) {
        balancer.notice(--unscanned);
        search.notice(unscanned);
      }
      return 1;
    }
    // The charges guide the search, so they get most of the work, but never all of it.
    if (search.queue.isEmpty() || (balancingLead <= 0 && !balancer.queue.isEmpty())) {
      long steps = balancer.visitNext(mostSteps);
      balancingLead = search.queue.isEmpty() ? 0 : balancingLead + steps;

      return steps;
    }
    long steps = search.visitNext(mostSteps);
    balancingLead = balancer.queue.isEmpty() ? 0 : balancingLead - 3 * steps;

    return steps;
  }

  /** Adjusts the tolerance to the gap, and tells whether that has made more work. */
  private boolean tune() {
    double gap = gap();
    search.setGapIsNarrow(gap < 1.25 * AIM * allowedGap);
    boolean refine = shouldRefine(gap);
    if (refine) {
      tolerance *= FACTOR;
      scanAll();
    } else if (changesSinceTuning > vertices.end()
        && (gap < FACTOR * AIM * allowedGap || tolerance < FACTOR * FACTOR * finestUseful(gap))) {
      tolerance = Math.min(COARSEST, tolerance / FACTOR);
    } else {
      return false;
    }
    changesSinceTuning = 0;
    balancer.setTolerance(tolerance);
    return refine;
  }

  private boolean shouldRefine(double gap) {
    return gap > AIM * allowedGap && tolerance > finestUseful(gap);
  }

  private double finestUseful(double gap) {
    return Math.max(
        FINEST,
        isComfortable(gap)
            ? CHEAP_TOLERANCE_PER_GAP * allowedGap
            : Math.min(ALWAYS_USEFUL, USEFUL_TOLERANCE_PER_GAP * gap));
  }

  private double gap() {
    double total = sums.total.value();
    return total == 0 ? 0 : (sums.bound() - sums.cut.value()) / total;
  }
}
