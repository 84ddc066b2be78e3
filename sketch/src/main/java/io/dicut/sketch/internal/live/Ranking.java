package io.dicut.sketch.internal.live;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Keeps the ten highest vertices by some positive measure that changes; ties go to the first name.
 * It tracks every vertex above a threshold, the bar. It needs to scan all vertices only when fewer
 * than ten are left above the bar.
 */
final class Ranking {
  private static final int SHOWN = 10;
  private static final int KEPT = 40;
  private static final int MOST_CANDIDATES = 120;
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
    int[] ranked = best(SHOWN);
    if (ranked.length < SHOWN && bar > 0) {
      restart();
      for (int vertex = 0; vertex < vertices.end(); vertex++) {
        offer(vertex, measure.applyAsDouble(vertex));
      }
      ranked = best(SHOWN);
    }
    return ranked;
  }

  private boolean clearsBar(int vertex, double value) {
    return value > bar
        || (value == bar
            && value > 0
            && Arrays.compareUnsigned(vertices.nameBytes(vertex), barName) <= 0);
  }

  /** Keeps only the best of the candidates, and raises the bar to the last of them. */
  private void prune() {
    int[] kept = best(KEPT);
    while (!candidates.isEmpty()) {
      candidates.take();
    }
    Arrays.stream(kept).forEach(candidates::add);
    if (kept.length == KEPT) {
      bar = measure.applyAsDouble(kept[KEPT - 1]);
      barName = vertices.nameBytes(kept[KEPT - 1]);
    }
  }

  /** Returns up to {@code most} of the candidates that still clear the bar, highest first. */
  private int[] best(int most) {
    // The place after the last takes whatever is pushed out.
    int[] ranked = new int[most + 1];
    double[] values = new double[most + 1];
    int count = 0;
    for (int index = 0; index < candidates.size(); index++) {
      int vertex = candidates.get(index);
      double value = measure.applyAsDouble(vertex);
      if (clearsBar(vertex, value)) {
        int at = count;
        for (; at > 0 && precedes(vertex, value, ranked[at - 1], values[at - 1]); at--) {
          ranked[at] = ranked[at - 1];
          values[at] = values[at - 1];
        }
        ranked[at] = vertex;
        values[at] = value;
        count = Math.min(most, count + 1);
      }
    }
    return Arrays.copyOf(ranked, count);
  }

  private boolean precedes(int vertex, double value, int other, double otherValue) {
    return value > otherValue
        || (value == otherValue
            && Arrays.compareUnsigned(vertices.nameBytes(vertex), vertices.nameBytes(other)) < 0);
  }
}
