package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.SeededRandom;
import io.dicut.sketch.internal.pass.Sketch;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;

/**
 * Turns a cell's edges of least rank into independent draws from all of its edges, in proportion to
 * their weights.
 *
 * <p>Imagine that each edge arrives repeatedly, as a Poisson process whose rate is its weight, and
 * that its rank fixes its first arrival. The arrivals are independent draws. Each is either the
 * cell's next edge or a repeat of an earlier one. So the draws need only as many stored edges as
 * they have distinct values, and the total number of edges need not be known.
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
  // The time to the next repeat, multiplied by the rate of repeats, which is the weight seen.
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
