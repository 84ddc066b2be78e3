package io.dicut.sketch.internal.live;

/**
 * A small batch of row changes that have not yet been applied to the arcs. One change alone would
 * suffer several cache misses in a row. A batch prefetches for all of its changes, so that their
 * misses overlap.
 */
final class PendingChanges {
  private static final int BATCH = 24;

  private final LiveVertices vertices;
  private final LiveArcs arcs;
  private final Habits habits;
  private final Repairs repairs;
  private final SideJournal journal;
  private final int[] ends = new int[2 * BATCH];
  private final double[] weights = new double[BATCH];
  private final Age[] ages = new Age[BATCH];
  private int size;

  PendingChanges(
      LiveVertices vertices, LiveArcs arcs, Habits habits, Repairs repairs, SideJournal journal) {
    this.vertices = vertices;
    this.arcs = arcs;
    this.habits = habits;
    this.repairs = repairs;
    this.journal = journal;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Tells whether there is no room for a replaced row, which takes two changes. */
  boolean isFull() {
    return size + 2 > BATCH;
  }

  /** Queues a new row, or a removed one if the weight is negative. */
  void add(int source, int target, double weight, Age age) {
    ages[size] = age;
    ends[2 * size] = source;
    ends[2 * size + 1] = target;
    weights[size++] = weight;
  }

  void apply() {
    vertices.prefetch(ends, 2 * size);
    arcs.prefetch(ends, size);
    for (int change = 0; change < size; change++) {
      habits.change(ends[2 * change], ends[2 * change + 1], weights[change], ages[change]);
    }
    // Vertices are forgotten last, since a later change in the batch may have needed one.
    for (int end = 0; end < 2 * size; end++) {
      if (ages[end / 2] == Age.AGEING) {
        continue;
      }
      repairs.noticeChange(ends[end]);
      journal.notice(ends[end]);
      vertices.forgetIfUnused(ends[end]);
    }
    size = 0;
  }
}
