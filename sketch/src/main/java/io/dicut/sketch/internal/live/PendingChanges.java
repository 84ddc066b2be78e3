package io.dicut.sketch.internal.live;

/**
 * Changes of rows that wait to reach the arcs together. Applied alone, a change would wait for
 * memory several times in a row. A batch first fetches what all of its changes need, and those
 * waits overlap.
 */
final class PendingChanges {
  private static final int BATCH = 24;

  private final LiveVertices vertices;
  private final LiveArcs arcs;
  private final Repairs repairs;
  private final SideJournal journal;
  private final int[] ends = new int[2 * BATCH];
  private final double[] weights = new double[BATCH];
  private int size;

  PendingChanges(LiveVertices vertices, LiveArcs arcs, Repairs repairs, SideJournal journal) {
    this.vertices = vertices;
    this.arcs = arcs;
    this.repairs = repairs;
    this.journal = journal;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Tells whether the two changes of a replaced row might not fit. */
  boolean isFull() {
    return size + 2 > BATCH;
  }

  /** Queues a new row, or a removed one if the weight is negative. */
  void add(int source, int target, double weight) {
    ends[2 * size] = source;
    ends[2 * size + 1] = target;
    weights[size++] = weight;
  }

  void apply() {
    vertices.prefetch(ends, 2 * size);
    arcs.prefetch(ends, size);
    for (int change = 0; change < size; change++) {
      arcs.change(ends[2 * change], ends[2 * change + 1], weights[change]);
    }
    // Vertices are forgotten last, since a later change in the batch may have needed one.
    for (int end = 0; end < 2 * size; end++) {
      repairs.noticeChange(ends[end]);
      journal.notice(ends[end]);
      vertices.forgetIfUnused(ends[end]);
    }
    size = 0;
  }
}
