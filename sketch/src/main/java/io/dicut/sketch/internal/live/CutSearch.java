package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.CUT;
import static io.dicut.sketch.internal.live.LiveVertices.DRAINED;
import static io.dicut.sketch.internal.live.LiveVertices.EXCESS;
import static io.dicut.sketch.internal.live.LiveVertices.MARKED;
import static io.dicut.sketch.internal.live.LiveVertices.PULL;
import static io.dicut.sketch.internal.live.LiveVertices.SOURCE;
import static io.dicut.sketch.internal.live.LiveVertices.UNCUT;
import static io.dicut.sketch.internal.live.LiveVertices.WEIGHT;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Improves the cut by local search. It tries short chains of moves: a vertex changes side, then the
 * best neighbour of those moved so far, and so on. A chain is kept only if the cut gains.
 */
final class CutSearch {
  private static final int LONGEST_CHAIN = 8;
  // A vertex with more arcs than this may end a chain, but is too costly to try in one.
  private static final int MOST_ARCS = 64;
  // How much a chain may lose before it gains, in average arcs of its first vertex.
  private static final double MOST_LOSS = 1;
  // A vertex starts no chain if its level (see {@link ChargeBalancer}) supports its side by this
  // much. While the bounds are close, it starts one only if its level opposes its side.
  private static final double CLEAR_LEVEL = 0.02;
  private static final double CLEAR_LEVEL_IF_NARROW = -0.005;
  // The least gain, as a share of the weight moved. It keeps a balanced hub from flapping.
  private static final double LEAST_GAIN = 0x1p-14;

  final WorkList queue;

  private final LiveVertices vertices;
  private final VertexSums sums;
  private final Highlights highlights;
  private final SideJournal journal;
  private final IntArrayList chain = new IntArrayList();
  private final IntArrayList candidates = new IntArrayList();
  private final int[] visited = new int[12];
  private boolean publishedSidesFrozen;
  private double clearLevel = CLEAR_LEVEL;

  CutSearch(LiveVertices vertices, VertexSums sums, Highlights highlights, SideJournal journal) {
    this.vertices = vertices;
    this.sums = sums;
    this.highlights = highlights;
    this.journal = journal;
    queue = vertices.newList();
  }

  void setGapIsNarrow(boolean narrow) {
    clearLevel = narrow ? CLEAR_LEVEL_IF_NARROW : CLEAR_LEVEL;
  }

  /** Sets whether vertices whose sides were drained or restored are frozen on those sides. */
  void freezePublishedSides(boolean frozen) {
    publishedSidesFrozen = frozen;
  }

  boolean hasFrozenSides() {
    return publishedSidesFrozen;
  }

  boolean canMove(int vertex) {
    return !(publishedSidesFrozen && vertices.has(vertex, DRAINED));
  }

  /** Queues a vertex if a chain from it is worth a try. */
  void notice(int vertex) {
    if (!queue.contains(vertex) && isPromising(vertex)) {
      queue.add(vertex);
    }
  }

  /** Tries chains from the next few queued vertices, and returns the steps that it took. */
  long visitNext(long mostSteps) {
    int count = queue.peek(visited);
    vertices.prefetchArcs(visited, count);
    long steps = 0;
    for (; count > 0 && steps < mostSteps && sums.inexact.isEmpty(); count--) {
      steps += tryChain(queue.take());
    }
    return steps;
  }

  private long tryChain(int first) {
    int next = first;
    if (!isPromising(next)) {
      return 1;
    }
    double mostLoss = MOST_LOSS * vertices.get(next, WEIGHT) / vertices.degree(next);
    double gain = 0;
    double weight = 0;
    long steps = 1;
    boolean gains = false;
    chain.clear();
    candidates.clear();
    while (next >= 0) {
      gain += vertices.gain(next);
      weight += vertices.get(next, WEIGHT);
      gains = gain > LEAST_GAIN * weight;
      if (gains
          || gain < -mostLoss
          || chain.size() + 1 == LONGEST_CHAIN
          || vertices.degree(next) > MOST_ARCS) {
        break;
      }
      chain.add(next);
      vertices.toggle(next, MARKED);
      vertices.prefetchNeighbours(vertices.arcs(next));
      steps += shift(next);
      next = bestCandidate();
    }
    for (int at = chain.size() - 1; at >= 0; at--) {
      vertices.toggle(chain.getInt(at), MARKED);
      steps += shift(chain.getInt(at));
    }
    if (gains) {
      chain.add(next);
      for (int at = 0; at < chain.size(); at++) {
        steps += move(chain.getInt(at));
      }
    }
    return steps;
  }

  /** Moves a vertex to the other side, and returns the steps that it took. */
  long move(int vertex) {
    long[] table = vertices.arcs(vertex);
    vertices.prefetchNeighbours(table);
    highlights.beforeChange(vertex);
    vertices.toggle(vertex, SOURCE);
    boolean isSource = vertices.has(vertex, SOURCE);
    for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
      if (table[at + 1] != 0) {
        int neighbour = LiveArcs.neighbour(table[at]);
        double weight = LiveArcs.weight(table, at);
        boolean enters = LiveArcs.enters(table[at]);
        addPull(neighbour, isSource ? -weight : weight);
        if (vertices.has(neighbour, SOURCE) == enters) {
          double change = isSource == enters ? -weight : weight;
          sums.cut.add(change);
          sums.uncut.add(-change);
          highlights.beforeChange(neighbour);
          addCut(vertex, change);
          addCut(neighbour, change);
          highlights.afterChange(neighbour);
        }
        if (vertices.has(neighbour, SOURCE) == isSource) {
          notice(neighbour);
        }
      }
    }
    sums.countRoundings(vertex, SlotLayout.size(table));
    highlights.afterChange(vertex);
    journal.notice(vertex);

    return 1 + 2L * SlotLayout.size(table);
  }

  private boolean isPromising(int vertex) {
    double gain = vertices.gain(vertex);
    double weight = vertices.get(vertex, WEIGHT);
    if (gain > LEAST_GAIN * weight) {
      return canMove(vertex);
    }
    // A clearly positive excess means the source side in a best cut, and a negative one the sink.
    double excess = vertices.get(vertex, EXCESS);
    if ((vertices.has(vertex, SOURCE) ? excess : -excess) >= clearLevel * weight) {
      return false;
    }
    int degree = vertices.degree(vertex);
    return degree <= MOST_ARCS && -gain * degree <= MOST_LOSS * weight && canMove(vertex);
  }

  /** Moves a vertex on trial: only its neighbours' gains are updated. A second call undoes it. */
  int shift(int vertex) {
    long[] table = vertices.arcs(vertex);
    vertices.toggle(vertex, SOURCE);
    boolean isSource = vertices.has(vertex, SOURCE);
    boolean inChain = vertices.has(vertex, MARKED);
    for (int at = SlotLayout.FIRST; at < table.length; at += LiveArcs.WORDS) {
      if (table[at + 1] != 0) {
        int neighbour = LiveArcs.neighbour(table[at]);
        double weight = LiveArcs.weight(table, at);
        addPull(neighbour, isSource ? -weight : weight);
        if (inChain && vertices.has(neighbour, SOURCE) == isSource) {
          candidates.add(neighbour);
        }
      }
    }
    return SlotLayout.size(table);
  }

  private int bestCandidate() {
    int best = -1;
    double bestGain = Double.NEGATIVE_INFINITY;
    for (int at = 0; at < candidates.size(); at++) {
      int vertex = candidates.getInt(at);
      if (vertices.gain(vertex) > bestGain && !vertices.has(vertex, MARKED) && canMove(vertex)) {
        best = vertex;
        bestGain = vertices.gain(vertex);
      }
    }
    return best;
  }

  private void addPull(int vertex, double change) {
    vertices.set(vertex, PULL, vertices.get(vertex, PULL) + change);
    sums.countRoundings(vertex, 1);
  }

  private void addCut(int vertex, double change) {
    sums.addTotal(vertex, CUT, change);
    sums.addTotal(vertex, UNCUT, -change);
  }
}
