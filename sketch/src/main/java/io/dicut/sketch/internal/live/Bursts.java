package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.IN;
import static io.dicut.sketch.internal.live.LiveVertices.OUT;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Scores and describes the small one-way flows among a graph's recent rows. docs/alerts.md defines
 * the scores. An instance holds until its graph next changes.
 */
public final class Bursts {
  private static final int MOST_BLOCKS = 8;

  private final LiveVertices vertices;
  private final Habits habits;
  private final AgedArcs.Split split = new AgedArcs.Split();
  private long steps;

  /** A burst around one vertex. */
  public enum Star {
    FAN_IN,
    FAN_OUT,
    INFLOW,
    OUTFLOW;

    public boolean enters() {
      return this == FAN_IN || this == INFLOW;
    }
  }

  /** Hears the score of a vertex. */
  public interface Scores {
    void accept(Star star, long fingerprint, double score);
  }

  /** The fingerprints of a block's vertices, and its score. */
  public record Block(LongList sources, LongList sinks, double score) {}

  private interface RecentArc {
    void visit(int neighbour, AgedArcs.Split arc, int opposite);
  }

  Bursts(LiveVertices vertices, Habits habits) {
    this.vertices = vertices;
    this.habits = habits;
  }

  /** Returns how many slots of arcs this instance has read. */
  public long steps() {
    return steps;
  }

  /** Returns a number that grows whenever a pair becomes new, without which no block appears. */
  public long newPairsMade() {
    return habits.newPairsMade();
  }

  /** Scores the vertices at which a recent row has arrived since the last call. */
  public void scoreArrivals(Scores scores) {
    double mean = habits.arrivals.isEmpty() ? 0 : habits.meanOlderPair();
    while (!habits.arrivals.isEmpty()) {
      int vertex = habits.arrivals.take();
      if (vertices.degree(vertex) > 0) {
        double volume = habits.volume(vertex, mean);
        scores.accept(Star.FAN_IN, vertices.fingerprint(vertex), habits.fan(vertex, IN));
        scores.accept(Star.FAN_OUT, vertices.fingerprint(vertex), habits.fan(vertex, OUT));
        scores.accept(
            volume > 0 ? Star.INFLOW : Star.OUTFLOW,
            vertices.fingerprint(vertex),
            Math.abs(volume));
      }
    }
  }

  public double score(Star star, long fingerprint) {
    int vertex = vertices.find(fingerprint);
    if (vertex < 0) {
      return 0;
    }
    return switch (star) {
      case FAN_IN, FAN_OUT -> habits.fan(vertex, star.enters() ? IN : OUT);
      case INFLOW, OUTFLOW ->
          Math.max(0, (star.enters() ? 1 : -1) * habits.volume(vertex, habits.meanOlderPair()));
    };
  }

  /** Describes a fan by its new pairs, and a volume by what each neighbour has not had back. */
  public Flow describe(Star star, long fingerprint) {
    int hub = vertices.find(fingerprint);
    boolean isFan = star == Star.FAN_IN || star == Star.FAN_OUT;
    FlowBuilder flow = new FlowBuilder(vertices, habits);
    AgedArcs.Split back = new AgedArcs.Split();
    forRecent(
        hub,
        star.enters(),
        (other, arc, opposite) -> {
          habits.aged.read(hub, vertices.arcs(hub), opposite, back);
          if (isFan ? Habits.isNew(arc, back) : arc.recent > back.recent) {
            flow.add(
                star.enters() ? other : hub,
                star.enters() ? hub : other,
                arc.recent - back.recent,
                Math.max(1, arc.recentRows - back.recentRows));
          }
        });
    return flow.build();
  }

  /** Returns the best blocks that share no source and no sink, best first. */
  public List<Block> blocks(double leastScore) {
    Int2IntMap nodeOf = new Int2IntOpenHashMap();
    IntArrayList roles = new IntArrayList();
    IntArrayList ends = new IntArrayList();
    for (int left = habits.fanning.size(); left > 0; left--) {
      int source = habits.fanning.take();
      if (habits.newPeers(source, OUT) >= 2) {
        habits.fanning.add(source);
        forRecent(
            source,
            false,
            (sink, arc, opposite) -> {
              if (arc.older == 0 && opposite < 0 && habits.newPeers(sink, IN) >= 2) {
                // A vertex may be a source and a sink, so a sink's number is inverted.
                for (int role : new int[] {source, ~sink}) {
                  ends.add(
                      nodeOf.computeIfAbsent(
                          role, unused -> roles.add(role) ? roles.size() - 1 : -1));
                }
              }
            });
      }
    }
    BlockSearch search = new BlockSearch(roles.intStream().mapToDouble(this::cost).toArray(), ends);
    List<Block> blocks = new ArrayList<>();
    while (blocks.size() < MOST_BLOCKS && !ends.isEmpty()) {
      steps += 8L * ends.size();
      BlockSearch.Block found = search.next();
      if (found.score() < leastScore || found.nodes().isEmpty()) {
        break;
      }
      Block block = new Block(new LongArrayList(), new LongArrayList(), found.score());
      found
          .nodes()
          .intStream()
          .map(roles::getInt)
          .forEach(
              role ->
                  (role < 0 ? block.sinks : block.sources)
                      .add(vertices.fingerprint(role < 0 ? ~role : role)));
      blocks.add(block);
    }
    return blocks;
  }

  /** Returns today's score of an earlier block. A vertex that is gone costs as a new one does. */
  public double score(Block block) {
    long[] pairs = {0};
    forNewPairs(block, (source, sink, arc) -> pairs[0]++);
    double cost =
        block
                .sources
                .longStream()
                .mapToInt(vertices::find)
                .mapToDouble(source -> source < 0 ? 1 : cost(source))
                .sum()
            + block
                .sinks
                .longStream()
                .mapToInt(vertices::find)
                .mapToDouble(sink -> sink < 0 ? 1 : cost(~sink))
                .sum();
    return pairs[0] / cost;
  }

  public Flow describe(Block block) {
    FlowBuilder flow = new FlowBuilder(vertices, habits);
    forNewPairs(block, (source, sink, arc) -> flow.add(source, sink, arc.recent, arc.recentRows));
    return flow.build();
  }

  /** Describes the recent rows that the cut holds, which push the estimate up, or the others. */
  public Flow describeRecent(boolean inTheCut) {
    FlowBuilder flow = new FlowBuilder(vertices, habits);
    IntStream.range(0, vertices.end())
        .forEach(
            source ->
                forRecent(
                    source,
                    false,
                    (sink, arc, opposite) -> {
                      if (isCut(source, sink) == inTheCut) {
                        flow.add(source, sink, arc.recent, arc.recentRows);
                      }
                    }));
    return flow.build();
  }

  /** Returns the weight that the cut holds of the recent rows, less a share of all of theirs. */
  public double recentPush(double share) {
    double[] push = {0};
    IntStream.range(0, vertices.end())
        .forEach(
            source ->
                forRecent(
                    source,
                    false,
                    (sink, arc, opposite) ->
                        push[0] += arc.recent * ((isCut(source, sink) ? 1 : 0) - share)));
    return push[0];
  }

  private interface NewPair {
    void visit(int source, int sink, AgedArcs.Split arc);
  }

  private void forNewPairs(Block block, NewPair visitor) {
    IntSet sinks = new IntOpenHashSet(block.sinks.longStream().mapToInt(vertices::find).toArray());
    block
        .sources
        .longStream()
        .mapToInt(vertices::find)
        .filter(source -> source >= 0)
        .forEach(
            source ->
                forRecent(
                    source,
                    false,
                    (sink, arc, opposite) -> {
                      if (arc.older == 0 && opposite < 0 && sinks.contains(sink)) {
                        visitor.visit(source, sink, arc);
                      }
                    }));
  }

  /**
   * Visits a vertex's arcs of one direction that have recent rows, with their opposites' places.
   */
  private void forRecent(int vertex, boolean entering, RecentArc visitor) {
    long[] table = vertices.arcs(vertex);
    steps += 1 + table.length / LiveArcs.WORDS;
    for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
      if ((table[at] & LiveArcs.HAS_RECENT) != 0 && LiveArcs.enters(table[at]) == entering) {
        int neighbour = LiveArcs.neighbour(table[at]);
        steps += 16;
        visitor.visit(
            neighbour,
            habits.aged.read(vertex, table, at, split),
            LiveArcs.find(table, neighbour, !entering));
      }
    }
  }

  private boolean isCut(int source, int sink) {
    return vertices.has(source, LiveVertices.SOURCE) && !vertices.has(sink, LiveVertices.SOURCE);
  }

  private double cost(int role) {
    return Math.sqrt(role < 0 ? habits.usualPeers(~role, IN) : habits.usualPeers(role, OUT));
  }
}
