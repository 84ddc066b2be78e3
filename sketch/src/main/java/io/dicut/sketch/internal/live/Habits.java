package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.IN;
import static io.dicut.sketch.internal.live.LiveVertices.OUT;

/**
 * What each vertex usually does and has lately done, kept up with every change. A pair is
 * <em>new</em> if it has recent rows in one direction only, and no older row in either.
 */
final class Habits {
  // A vertex's words. The first two hold a count of payers above one of payees.
  private static final int OLDER_PEERS = 0;
  private static final int NEW_PEERS = 1;
  private static final int OLDER_ONE_WAY = 2;
  private static final int RECENT_NET = 3;
  static final int WORDS = 4;

  private static final double USUAL_SHARE = 0.25;
  private static final double DWARFING_RATIO = 0x1p24;

  /** The vertices at which a recent row has arrived since they were last scored. */
  final WorkList arrivals;

  /** Every vertex with two or more new payees, and some that had them. */
  final WorkList fanning;

  final AgedArcs aged;

  private final LiveVertices vertices;
  private final LiveArcs arcs;
  private final RunningSum olderWeight = new RunningSum();
  private final RunningSum squares = RunningSum.ofSquares();
  private final AgedArcs.Split forward = new AgedArcs.Split();
  private final AgedArcs.Split backward = new AgedArcs.Split();
  private long olderPairs;
  private long newPairsMade;

  Habits(LiveVertices vertices, LiveArcs arcs, AgedArcs aged) {
    this.vertices = vertices;
    this.arcs = arcs;
    this.aged = aged;
    arrivals = vertices.newList();
    fanning = vertices.newList();
  }

  /** Applies a row's change to its arc, and to the habits of its ends. */
  void change(int source, int target, double change, Age age) {
    long[] table = vertices.arcs(source);
    int place = LiveArcs.find(table, target, false);
    aged.read(source, table, place, forward);
    aged.read(source, table, LiveArcs.find(table, target, true), backward);
    double older = forward.older;
    double recent = forward.recent;
    long bits = aged.change(source, table, place, change, age);
    double after =
        age == Age.AGEING
            ? arcs.setAge(source, target, bits)
            : arcs.change(source, target, change, bits);
    if (bits == LiveArcs.HAS_RECENT) {
      table = vertices.arcs(source);
      aged.read(source, table, LiveArcs.find(table, target, false), forward);
    } else {
      forward.older = bits == 0 ? after : 0;
      forward.recent = bits == 0 ? 0 : after;
    }
    if (forward.older != older) {
      changeOlder(source, target, older);
    }
    add(source, RECENT_NET, recent - forward.recent);
    add(target, RECENT_NET, forward.recent - recent);
    countNew(
        source,
        target,
        oneIf(older == 0 && recent > 0 && backward.isEmpty()),
        oneIf(isNew(forward, backward)));
    countNew(
        target,
        source,
        oneIf(backward.older == 0 && backward.recent > 0 && older == 0 && recent == 0),
        oneIf(isNew(backward, forward)));
    if (age != Age.AGEING) {
      squares.add(Math.abs(change) * change);
    }
    if (change < 0) {
      recountIfDwarfed(source, -change);
      recountIfDwarfed(target, -change);
    } else if (age == Age.RECENT) {
      arrivals.add(source);
      arrivals.add(target);
    }
  }

  static boolean isNew(AgedArcs.Split forward, AgedArcs.Split backward) {
    return forward.older == 0 && forward.recent > 0 && backward.isEmpty();
  }

  /** Returns a vertex's payers, for {@link LiveVertices#IN}, or payees among the older rows. */
  int olderPeers(int vertex, int way) {
    return peers(vertex, OLDER_PEERS, way);
  }

  int newPeers(int vertex, int way) {
    return peers(vertex, NEW_PEERS, way);
  }

  /** Returns how many new peers in a span would be nothing special for a vertex. */
  double usualPeers(int vertex, int way) {
    return 1 + USUAL_SHARE * olderPeers(vertex, way);
  }

  double fan(int vertex, int way) {
    return newPeers(vertex, way) / usualPeers(vertex, way);
  }

  /** Returns the score of a vertex's recent net inflow, which is negative for an outflow. */
  double volume(int vertex, double meanOlderPair) {
    double usual = meanOlderPair + USUAL_SHARE * Math.max(0, get(vertex, OLDER_ONE_WAY));
    return meanOlderPair == 0 ? 0 : get(vertex, RECENT_NET) / usual;
  }

  double meanOlderPair() {
    return olderPairs == 0 ? 0 : olderWeight.value() / olderPairs;
  }

  double sumOfSquares() {
    return squares.value();
  }

  /** Returns a number that grows whenever a pair becomes new. */
  long newPairsMade() {
    return newPairsMade;
  }

  private void changeOlder(int source, int target, double before) {
    int pairs = oneIf(forward.older > 0) - oneIf(before > 0);
    olderPairs += pairs;
    olderWeight.add(forward.older);
    olderWeight.add(-before);
    addPeers(source, OLDER_PEERS, OUT, pairs);
    addPeers(target, OLDER_PEERS, IN, pairs);
    double oneWay = Math.abs(forward.older - backward.older) - Math.abs(before - backward.older);
    add(source, OLDER_ONE_WAY, oneWay);
    add(target, OLDER_ONE_WAY, oneWay);
  }

  private void countNew(int source, int target, int before, int after) {
    if (after != before) {
      addPeers(source, NEW_PEERS, OUT, after - before);
      addPeers(target, NEW_PEERS, IN, after - before);
      newPairsMade += after;
      if (newPeers(source, OUT) >= 2) {
        fanning.add(source);
      }
    }
  }

  /** The rounding of a giant weight would otherwise stay in the sums of those that remain. */
  private void recountIfDwarfed(int vertex, double removed) {
    if (vertices.degree(vertex) > 0
        && removed <= DWARFING_RATIO * vertices.get(vertex, LiveVertices.WEIGHT)) {
      return;
    }
    vertices.setHabit(vertex, OLDER_ONE_WAY, 0);
    vertices.setHabit(vertex, RECENT_NET, 0);
    long[] table = vertices.arcs(vertex);
    for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
      if (table[at + 1] != 0) {
        boolean enters = LiveArcs.enters(table[at]);
        int opposite = LiveArcs.find(table, LiveArcs.neighbour(table[at]), !enters);
        aged.read(vertex, table, at, forward);
        aged.read(vertex, table, opposite, backward);
        add(vertex, RECENT_NET, enters ? forward.recent : -forward.recent);
        add(
            vertex,
            OLDER_ONE_WAY,
            enters && opposite >= 0 ? 0 : Math.abs(forward.older - backward.older));
      }
    }
  }

  private int peers(int vertex, int word, int way) {
    return (int) (vertices.habit(vertex, word) >> (way == IN ? Integer.SIZE : 0));
  }

  private void addPeers(int vertex, int word, int way, long change) {
    vertices.setHabit(
        vertex, word, vertices.habit(vertex, word) + (change << (way == IN ? Integer.SIZE : 0)));
  }

  private double get(int vertex, int word) {
    return Double.longBitsToDouble(vertices.habit(vertex, word));
  }

  private void add(int vertex, int word, double change) {
    vertices.setHabit(vertex, word, Double.doubleToRawLongBits(get(vertex, word) + change));
  }

  private static int oneIf(boolean holds) {
    return holds ? 1 : 0;
  }
}
