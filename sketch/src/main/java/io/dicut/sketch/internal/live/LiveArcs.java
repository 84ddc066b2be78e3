package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.CUT;
import static io.dicut.sketch.internal.live.LiveVertices.EXCESS;
import static io.dicut.sketch.internal.live.LiveVertices.IN;
import static io.dicut.sketch.internal.live.LiveVertices.OUT;
import static io.dicut.sketch.internal.live.LiveVertices.PULL;
import static io.dicut.sketch.internal.live.LiveVertices.SOURCE;
import static io.dicut.sketch.internal.live.LiveVertices.UNCUT;
import static io.dicut.sketch.internal.live.LiveVertices.WEIGHT;

import io.dicut.sketch.internal.pass.Fingerprints;

/**
 * The arcs of the graph. An arc sums all rows from one vertex to another. Each vertex has a small
 * hash table of its arcs, so a visit reads one array, and a look-up is fast even between two hubs.
 *
 * <p>Both ends store the arc, in two words. The first holds the neighbour, whether the arc enters
 * this vertex, whether it has several rows, their ages, and its charge as a share of its weight.
 * The second is the weight.
 */
final class LiveArcs {
  static final int WORDS = 2;
  static final SlotLayout LAYOUT = new SlotLayout(WORDS, -1L << 31);

  /** The share of an arc whose charge is all of its weight. */
  static final int FULL_SHARE = 1 << 15;

  /** The bits of an arc with recent and older rows, and of one with only recent rows. */
  static final long HAS_RECENT = 1L << 17;

  static final long ONLY_RECENT = HAS_RECENT | 1L << 18;

  private static final long ENTERS = 1L << 31;
  private static final long REPEATED = 1L << 16;
  private static final long SHARE = REPEATED - 1;

  private final LiveVertices vertices;
  private final VertexSums sums;
  private final Highlights highlights;
  private final RepeatedPairs pairs;
  private long count;
  private int vertexCount;

  LiveArcs(LiveVertices vertices, VertexSums sums, Highlights highlights, RepeatedPairs pairs) {
    this.vertices = vertices;
    this.sums = sums;
    this.highlights = highlights;
    this.pairs = pairs;
  }

  static int neighbour(long arc) {
    return (int) (arc >>> 32);
  }

  static boolean enters(long arc) {
    return (arc & ENTERS) != 0;
  }

  static boolean isRepeated(long arc) {
    return (arc & REPEATED) != 0;
  }

  /** Returns the place of the arc from or to a neighbour in a table, or a negative number. */
  static int find(long[] table, int neighbour, boolean enters) {
    return LAYOUT.find(table, (long) neighbour << 32 | (enters ? ENTERS : 0));
  }

  static int share(long arc) {
    return (int) (arc & SHARE);
  }

  static long withShare(long arc, int share) {
    return (arc & ~SHARE) | share;
  }

  static double weight(long[] table, int place) {
    return Double.longBitsToDouble(table[place + 1]);
  }

  static double charge(int share, double weight) {
    return share * (1.0 / FULL_SHARE) * weight;
  }

  /** Returns the key under which the neighbour holds this arc of {@code vertex}. */
  static long mirrorKey(int vertex, long arc) {
    return (long) vertex << 32 | (~arc & ENTERS);
  }

  /** Returns the share that is nearest to {@code share} with {@code more} charge. */
  static int shareAfter(int share, double more, double weight) {
    double wanted = share + more / weight * FULL_SHARE + 0.5;
    return Math.max(0, Math.min(FULL_SHARE, (int) wanted));
  }

  long count() {
    return count;
  }

  /** Returns how many vertices have an arc. */
  int vertexCount() {
    return vertexCount;
  }

  /** Prefetches both copies of some arcs, whose sources and targets alternate in {@code ends}. */
  void prefetch(int[] ends, int changes) {
    long read = 0;
    for (int end = 0; end < 2 * changes; end++) {
      long[] table = vertices.arcs(ends[end]);
      long key = (long) ends[end ^ 1] << 32 | (end & 1) * ENTERS;
      int home = LAYOUT.home(table, key);
      read +=
          table[home]
              + table[Math.min(home + 7, table.length - 1)]
              + ((end & 1) == 0 ? table[LAYOUT.home(table, key | ENTERS)] : 0);
    }
    vertices.keep(read);
  }

  /** Gives an arc new bits of age, and returns its weight. */
  double setAge(int source, int target, long age) {
    long[] mirrors = vertices.arcs(target);
    int mirror = find(mirrors, source, true);
    mirrors[mirror] = (mirrors[mirror] & ~ONLY_RECENT) | age;
    long[] table = vertices.arcs(source);
    int place = find(table, target, false);
    table[place] = (table[place] & ~ONLY_RECENT) | age;
    return weight(table, place);
  }

  /**
   * Adds a row of weight {@code change}, or takes one out if that is negative. Returns the arc's
   * new weight.
   */
  double change(int source, int target, double change, long age) {
    long key = (long) target << 32;
    long[] table = vertices.arcs(source);
    int place = LAYOUT.find(table, key);
    int mirror = LAYOUT.find(vertices.arcs(target), mirrorKey(source, key));
    double before = place < 0 ? 0 : weight(table, place);
    double after = before + change;
    long repeated = 0;
    if (place >= 0 && (change > 0 || (table[place] & REPEATED) != 0)) {
      long pair = Fingerprints.ofPair(vertices.fingerprint(source), vertices.fingerprint(target));
      after = pairs.change(pair, before, change);
      repeated = pairs.isStillRepeated() ? REPEATED : 0;
    }
    if (vertices.degree(source) == 0) {
      vertices.setFlag(source, SOURCE, true);
      highlights.beforeFirstArc(source);
    }
    if (vertices.degree(target) == 0) {
      vertices.setFlag(target, SOURCE, false);
      highlights.beforeFirstArc(target);
    }
    sums.addRow(change);
    highlights.beforeChange(source);
    highlights.beforeChange(target);
    highlights.countTraffic(source, change);
    highlights.countTraffic(target, change);
    int share = reweigh(source, target, place < 0 ? 0 : share(table[place]), before, after);
    count += after == 0 ? -1 : place < 0 ? 1 : 0;
    vertices.addRows(source, OUT, change > 0 ? 1 : -1);
    vertices.addRows(target, IN, change > 0 ? 1 : -1);
    store(source, place, key | age | repeated | share, after);
    store(target, mirror, mirrorKey(source, key) | age | repeated | share, after);
    highlights.afterChange(source);
    highlights.afterChange(target);
    if (count == 0) {
      sums.startAfresh();
    }
    return after;
  }

  /** Gives every arc the new number of its neighbour. */
  void renumber(int[] renumbered) {
    for (int vertex = 0; vertex < vertices.end(); vertex++) {
      long[] table = vertices.arcs(vertex);
      if (SlotLayout.size(table) > 0) {
        for (int at = SlotLayout.FIRST; at < table.length; at += WORDS) {
          table[at] = (long) renumbered[neighbour(table[at])] << 32 | (table[at] & 0xffffffffL);
        }
        vertices.setArcs(vertex, LAYOUT.resized(table));
      }
    }
  }

  /** Brings all sums up to an arc's new weight, and returns the best share for its charge. */
  private int reweigh(int source, int target, int oldShare, double before, double after) {
    double change = after - before;
    boolean fromSource = vertices.has(source, SOURCE);
    boolean toSink = !vertices.has(target, SOURCE);
    boolean isCut = fromSource && toSink;
    RunningSum part = isCut ? sums.cut : sums.uncut;
    part.add(-before);
    part.add(after);
    addToEnd(source, OUT, isCut, change, toSink ? change : 0);
    addToEnd(target, IN, isCut, change, fromSource ? -change : 0);

    double oldCharge = charge(oldShare, before);
    double sourceExcess = vertices.get(source, EXCESS) - oldCharge;
    double targetExcess = vertices.get(target, EXCESS) - oldCharge - change;
    double sourceWeight = vertices.get(source, WEIGHT);
    double targetWeight = vertices.get(target, WEIGHT);
    double best =
        -(sourceExcess * targetWeight + targetExcess * sourceWeight)
            / (sourceWeight + targetWeight);
    int share = after == 0 ? 0 : shareAfter(0, best, after);
    sums.setExcess(source, sourceExcess + charge(share, after));
    sums.setExcess(target, targetExcess + charge(share, after));
    return share;
  }

  private void addToEnd(int vertex, int way, boolean isCut, double change, double pull) {
    sums.addWeight(vertex, change);
    sums.addTotal(vertex, way, change);
    sums.addTotal(vertex, isCut ? CUT : UNCUT, change);
    vertices.set(vertex, PULL, vertices.get(vertex, PULL) + pull);
  }

  /**
   * Writes an arc at one end, at the place that the search {@code found}. A weight of 0 deletes it.
   */
  private void store(int vertex, int found, long arc, double weight) {
    long[] table = vertices.arcs(vertex);
    if (weight == 0) {
      LAYOUT.delete(table, found);
      if (SlotLayout.size(table) == 0) {
        vertexCount--;
        vertices.dropArcs(vertex);
        sums.recount(vertex);
      } else if (LAYOUT.isSparse(table)) {
        vertices.setArcs(vertex, LAYOUT.resized(table));
      }
      int way = enters(arc) ? IN : OUT;
      if (vertices.rows(vertex, way) == 0) {
        vertices.setTotal(vertex, way, 0);
      }
      return;
    }
    int place = found;
    if (found < 0) {
      place = ~found;
      if (LAYOUT.isFull(table)) {
        table = LAYOUT.resized(table);
        vertices.setArcs(vertex, table);
        place = ~LAYOUT.find(table, arc & LAYOUT.keyMask());
      }
      vertexCount += table[0]++ == 0 ? 1 : 0;
    }
    table[place] = arc;
    table[place + 1] = Double.doubleToRawLongBits(weight);
  }
}
