package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveArcs.HAS_RECENT;
import static io.dicut.sketch.internal.live.LiveArcs.ONLY_RECENT;
import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Weights;
import java.util.stream.IntStream;

/**
 * Splits each arc's rows into recent and older ones. Most arcs have rows of one age only, which two
 * of their bits say. The others are in a table, with two doubles for each weight, so that a giant
 * row leaves the rest intact.
 */
final class AgedArcs {
  // An entry has these for its older rows, and then for its recent ones.
  private static final int ROWS = 0;
  private static final int HIGH = 1;
  private static final int LOW = 2;
  private static final int OLDER = 0;
  private static final int RECENT = 3;

  private final LiveVertices vertices;
  private final RepeatedPairs pairs;
  private final SegmentedTable mixed;

  /** What one arc holds. An arc that does not exist holds nothing. */
  static final class Split {
    double older;
    double recent;
    long recentRows;

    boolean isEmpty() {
      return older == 0 && recent == 0;
    }
  }

  AgedArcs(LiveVertices vertices, RepeatedPairs pairs, HeapBudget.Account account) {
    this.vertices = vertices;
    this.pairs = pairs;
    mixed = new SegmentedTable(2 * RECENT, account);
  }

  /** Reads the arc at a place of a vertex's table, or none if the place is negative. */
  Split read(int vertex, long[] table, int place, Split into) {
    long age = place < 0 ? 0 : table[place] & ONLY_RECENT;
    double weight = place < 0 ? 0 : LiveArcs.weight(table, place);
    into.older = age == 0 ? weight : 0;
    into.recent = age == 0 ? 0 : weight;
    into.recentRows = 0;
    if (age == HAS_RECENT) {
      mixed.seek(pairOf(vertex, table[place]));
      into.older = weightOf(OLDER);
      into.recent = weightOf(RECENT);
      into.recentRows = mixed.get(RECENT + ROWS);
    } else if (age != 0) {
      into.recentRows = rowsOf(vertex, table[place]);
    }
    return into;
  }

  /**
   * Notes a change to the arc at a place of its source's table, before the arc itself changes.
   * Returns the bits of age that it must then have.
   */
  long change(int source, long[] table, int place, double change, Age age) {
    long before = place < 0 ? 0 : table[place] & ONLY_RECENT;
    long pure = age == Age.RECENT ? ONLY_RECENT : 0;
    if (place < 0 || (age != Age.AGEING && before == pure)) {
      return pure;
    } else if (age == Age.AGEING && !LiveArcs.isRepeated(table[place])) {
      return 0;
    }
    long pair = pairOf(source, table[place]);
    if (!mixed.seek(pair)) {
      int all = before == 0 ? OLDER : RECENT;
      long rows = rowsOf(source, table[place]);
      double low = rows == 1 ? 0 : pairs.lowPartOf(pair);
      // The first value must not be 0, so it counts one older row too many.
      mixed.insert(1);
      IntStream.range(1, 2 * RECENT).forEach(value -> mixed.set(value, 0));
      mixed.set(all + ROWS, mixed.get(all + ROWS) + rows);
      mixed.set(all + HIGH, table[place + 1]);
      mixed.set(all + LOW, doubleToRawLongBits(low));
    }
    add(age == Age.RECENT ? RECENT : OLDER, change);
    if (age == Age.AGEING) {
      add(RECENT, -change);
    }
    long after =
        mixed.get(RECENT + ROWS) == 0 ? 0 : mixed.get(OLDER + ROWS) == 1 ? ONLY_RECENT : HAS_RECENT;
    if (after != HAS_RECENT) {
      mixed.delete();
    }
    return after;
  }

  private void add(int part, double change) {
    double high = longBitsToDouble(mixed.get(part + HIGH));
    double sum = high + change;
    double rest =
        longBitsToDouble(mixed.get(part + LOW)) + RunningSum.roundingError(high, change, sum);
    mixed.set(part + ROWS, mixed.get(part + ROWS) + (change > 0 ? 1 : -1));
    mixed.set(part + HIGH, doubleToRawLongBits(sum + rest));
    mixed.set(part + LOW, doubleToRawLongBits(RunningSum.roundingError(sum, rest, sum + rest)));
  }

  /** Rows of three far different sizes can round the least away, but there still are rows. */
  private double weightOf(int part) {
    return Math.max(Weights.LEAST, longBitsToDouble(mixed.get(part + HIGH)));
  }

  private long rowsOf(int vertex, long arc) {
    return LiveArcs.isRepeated(arc) ? pairs.rowsOf(pairOf(vertex, arc)) : 1;
  }

  private long pairOf(int vertex, long arc) {
    long own = vertices.fingerprint(vertex);
    long other = vertices.fingerprint(LiveArcs.neighbour(arc));
    return LiveArcs.enters(arc) ? Fingerprints.ofPair(other, own) : Fingerprints.ofPair(own, other);
  }
}
