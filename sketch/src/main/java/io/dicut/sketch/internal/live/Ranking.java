package io.dicut.sketch.internal.live;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Keeps the ten highest vertices by some positive measure that changes; ties go to the first name.
 * It tracks every vertex above a threshold, the bar. It needs to scan all vertices only when fewer
 * than ten are left above the bar.
 */
final class Ranking {
  private static final int SHOWN = 10;
  private static final int KEPT = 100;
  private static final int MOST_CANDIDATES = 500;
  private static final byte[] FIRST_NAME = {};

  private final LiveVertices vertices;
  private final IntToDoubleFunction measure;
  private final WorkList candidates;
  // Infinite at first, so that nothing is tracked until {@link #top} is called.
  private double bar = Double.POSITIVE_INFINITY;
  private byte[] barName = FIRST_NAME;

  Ranking(LiveVertices vertices, IntToDoubleFunction measure) {
    this.vertices = vertices;
    this.measure = measure;
    candidates = vertices.newList();
  }

  /** Takes note of a vertex whose measure has changed to {@code value}. */
  void offer(int vertex, double value) {
    if (value >= bar && clearsBar(vertex, value)) {
      candidates.add(vertex);
      if (candidates.size() > MOST_CANDIDATES) {
        prune();
      }
    }
  }

  /** Lowers the bar to zero. The caller must offer every vertex whose measure is positive. */
  void restart() {
    bar = 0;
  }

  /** Returns the highest vertices, highest first. */
  int[] top() {
    int[] ranked = prune();
    if (ranked.length < SHOWN && bar > 0) {
      restart();
      for (int vertex = 0; vertex < vertices.end(); vertex++) {
        offer(vertex, measure.applyAsDouble(vertex));
      }
      ranked = prune();
    }
    return Arrays.copyOf(ranked, Math.min(SHOWN, ranked.length));
  }

  private boolean clearsBar(int vertex, double value) {
    return value > bar
        || (value == bar
            && value > 0
            && Arrays.compareUnsigned(vertices.nameBytes(vertex), barName) <= 0);
  }

  /** Keeps the best of the candidates that still clear the bar, and returns them in order. */
  private int[] prune() {
    int[] ranked = new int[candidates.size()];
    int count = 0;
    while (!candidates.isEmpty()) {
      ranked[count] = candidates.take();
      count += clearsBar(ranked[count], measure.applyAsDouble(ranked[count])) ? 1 : 0;
    }
    IntArrays.quickSort(ranked, 0, count, this::compare);
    if (count > KEPT) {
      count = KEPT;
      bar = measure.applyAsDouble(ranked[KEPT - 1]);
      barName = vertices.nameBytes(ranked[KEPT - 1]);
    }
    for (int at = 0; at < count; at++) {
      candidates.add(ranked[at]);
    }
    return Arrays.copyOf(ranked, count);
  }

  private int compare(int first, int second) {
    int order = Double.compare(measure.applyAsDouble(second), measure.applyAsDouble(first));
    return order != 0
        ? order
        : Arrays.compareUnsigned(vertices.nameBytes(first), vertices.nameBytes(second));
  }
}
