package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.SeededRandom;
import io.dicut.sketch.internal.pass.Sketch;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;

/**
 * Turns a cell's edges of least rank into independent draws from all of its edges, in proportion to
 * their weights.
 *
 * <p>Let every edge arrive again and again, as a Poisson process at the rate of its weight, whose
 * first arrival its rank fixes. The arrivals are then independent, and each is either the next edge
 * of the cell or a repeat of one before it. So draws cost no more kept edges than they have
 * distinct values, and the number of edges need not be known.
 */
final class Arrivals {
  private final Sketch sketch;
  private final int cell;
  private final SeededRandom coins;
  // With weights, the running sums of those seen.
  private final DoubleArrayList sums = new DoubleArrayList();
  private int seen;
  private double now;
  private double nextNew;
  // The repeats come at a rate equal to the weight seen; this is the rate times the time to the
  // next.
  private double untilRepeat;

  /** Starts just after the first arrival of the cell's first {@code seen} edges, at least one. */
  Arrivals(Sketch sketch, int cell, int seen, long salt) {
    this.sketch = sketch;
    this.cell = cell;
    while (this.seen < seen) {
      see();
    }
    coins = new SeededRandom(salt);
    now = firstArrival(seen - 1);
    nextNew = firstArrival(seen);
    untilRepeat = exponential();
  }

  /** Returns the position in the cell of the next draw. Some edge of the cell must be unseen. */
  int next() {
    double rate = sketch.weighted() ? sums.getDouble(seen - 1) : seen;
    double untilNew = (nextNew - now) * rate;
    if (untilRepeat < untilNew) {
      now += untilRepeat / rate;
      untilRepeat = exponential();
      return sketch.weighted() ? repeat(coins.unit() * rate) : (int) coins.below(seen);
    }
    untilRepeat -= untilNew;
    now = nextNew;
    nextNew = firstArrival(seen + 1);
    return see();
  }

  private int see() {
    if (sketch.weighted()) {
      sums.add((seen == 0 ? 0 : sums.getDouble(seen - 1)) + sketch.weight(cell, seen));
    }
    return seen++;
  }

  private int repeat(double point) {
    int found = Arrays.binarySearch(sums.elements(), 0, seen, point);
    return Math.min(seen - 1, found < 0 ? -found - 1 : found + 1);
  }

  /** Returns how many distinct edges have arrived: they are the cell's first ones. */
  int seen() {
    return seen;
  }

  private double firstArrival(int position) {
    return position < sketch.size(cell)
        ? sketch.firstArrival(cell, position)
        : Double.POSITIVE_INFINITY;
  }

  private double exponential() {
    return -StrictMath.log1p(-coins.unit());
  }
}
