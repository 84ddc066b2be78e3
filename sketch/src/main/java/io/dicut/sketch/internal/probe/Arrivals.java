package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Coins;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;

/**
 * Turns a cell's edges of least rank into independent uniform draws from all of its edges.
 *
 * <p>Let every edge arrive again and again, as a Poisson process of rate 1 whose first arrival its
 * rank fixes. The arrivals are then independent and uniform, and each is either the next edge of
 * the cell or a repeat of one before it. So draws cost no more kept edges than they have distinct
 * values, and the number of edges need not be known.
 */
final class Arrivals {
  private final Sketch sketch;
  private final int cell;
  private final Coins coins;
  private int seen;
  private double now;
  private double nextNew;
  // The repeats come at a rate equal to the edges seen; this is the rate times the time to the
  // next.
  private double untilRepeat;

  /** Starts just after the first arrival of the cell's first {@code seen} edges, at least one. */
  Arrivals(Sketch sketch, int cell, int seen, long salt) {
    this.sketch = sketch;
    this.cell = cell;
    this.seen = seen;
    coins = new Coins(salt);
    now = firstArrival(seen - 1);
    nextNew = firstArrival(seen);
    untilRepeat = exponential();
  }

  /** Returns the position in the cell of the next draw. Some edge of the cell must be unseen. */
  int next() {
    double untilNew = (nextNew - now) * seen;
    if (untilRepeat < untilNew) {
      now += untilRepeat / seen;
      untilRepeat = exponential();
      return (int) coins.below(seen);
    }
    untilRepeat -= untilNew;
    now = nextNew;
    nextNew = firstArrival(seen + 1);
    return seen++;
  }

  /** Returns how many distinct edges have arrived: they are the cell's first ones. */
  int seen() {
    return seen;
  }

  private double firstArrival(int position) {
    return position < sketch.size(cell)
        ? -StrictMath.log1p(-Ranks.fraction(sketch.rank(cell, position)))
        : Double.POSITIVE_INFINITY;
  }

  private double exponential() {
    return -StrictMath.log1p(-coins.unit());
  }
}
