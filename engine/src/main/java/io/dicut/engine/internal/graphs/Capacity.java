package io.dicut.engine.internal.graphs;

import io.dicut.sketch.internal.live.HeapBudget;
import java.util.concurrent.Semaphore;

/** The heap and the number of graphs that several engines share. Thread-safe. */
public final class Capacity {
  private final HeapBudget heap;
  private final int maxGraphs;
  private final Semaphore slots;

  public Capacity(HeapBudget heap, int maxGraphs) {
    this.heap = heap;
    this.maxGraphs = maxGraphs;
    slots = new Semaphore(maxGraphs);
  }

  public HeapBudget heap() {
    return heap;
  }

  long freeBytes() {
    return heap.limit() - heap.used();
  }

  int maxGraphs() {
    return maxGraphs;
  }

  /** A graph holds one of these while it has rows and a cut. */
  Semaphore slots() {
    return slots;
  }
}
