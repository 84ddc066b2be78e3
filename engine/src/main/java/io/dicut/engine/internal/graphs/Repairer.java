package io.dicut.engine.internal.graphs;

import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.live.SolverCopy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Spends steps on one graph's repairs, and has the solver run when it is due. */
final class Repairer {
  // Such a graph is solved on the caller's thread, which is quick and makes tests repeatable.
  private static final int MOST_EDGES_SOLVED_IN_LINE = 2000;

  // A process solves one large graph at a time.
  private static final Semaphore SOLVER = new Semaphore(1);

  private final LiveGraph cut;
  private @Nullable CompletableFuture<SolverCopy.Answer> solving;
  private long firstSteps;
  private boolean hasFirstCut;

  Repairer(LiveGraph cut) {
    this.cut = cut;
  }

  /** Tells whether there is work for repairs or the solver, or an answer to wait for. */
  boolean isBusy() {
    return !hasFirstCut || solving != null || !cut.isIdle();
  }

  /** Has the cut be repaired as a new one is, after a great many changes. */
  void expectFirstCut() {
    hasFirstCut = false;
    firstSteps = 0;
  }

  /** Tells whether the cut has been repaired enough to be worth publishing. */
  boolean hasFirstCut() {
    return hasFirstCut;
  }

  /**
   * Repairs for up to {@code steps}, and returns how many it has used up.
   *
   * @param spare whether those may be more than the changes have earned
   */
  long work(long steps, boolean spare) {
    if (solving != null && solving.isDone()) {
      cut.adopt(solving.join());
      solving = null;
    }
    if (cut.isIdle()) {
      hasFirstCut |= solving == null || cut.edges() > MOST_EDGES_SOLVED_IN_LINE;
      return 0;
    }
    if (spare || !hasFirstCut) {
      cut.grant(steps);
    }
    long used = cut.repair(steps);
    firstSteps += used;
    // Under a steady flow some repair is always waiting, so the first result cannot wait for none.
    hasFirstCut |= !cut.needsRepair() || firstSteps > 4L * LiveGraph.STEPS_PER_CHANGE * cut.edges();
    if (solving == null && cut.isSolverDue()) {
      if (cut.edges() <= MOST_EDGES_SOLVED_IN_LINE) {
        cut.adopt(cut.copyForSolver().solve());
        return steps;
      }
      startSolver();
    }
    return used;
  }

  /** Spends all that the changes have earned, and so many steps more, on the caller's thread. */
  void finish(long spareSteps) {
    cut.grant(spareSteps);
    cut.repair(Long.MAX_VALUE);
    if (cut.isSolverDue()) {
      cut.adopt(cut.copyForSolver().solve());
      cut.grant(spareSteps);
      cut.repair(Long.MAX_VALUE);
    }
    hasFirstCut = true;
  }

  private void startSolver() {
    if (SOLVER.tryAcquire()) {
      SolverCopy copy = cut.copyForSolver();
      solving =
          CompletableFuture.supplyAsync(
                  copy::solve,
                  work -> {
                    Thread thread = new Thread(work, "dicut-solver");
                    thread.setDaemon(true);
                    thread.start();
                  })
              .whenComplete((answer, fault) -> SOLVER.release());
    }
  }
}
