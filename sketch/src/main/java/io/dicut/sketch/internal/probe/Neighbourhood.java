package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives each copy of one vertex its edges, from the vertex's cell. The j-th copy sees all the edges
 * if there are at most j times the width, and otherwise a fresh random draw. So what a copy sees
 * depends only on earlier probes, although the cell was sized for later ones too.
 */
final class Neighbourhood {
  private static final int MOST_DRAWS_PER_WIDTH = 4;

  private final Source source;
  private final int cell;
  private final long vertex;
  private final Label label;
  private final double againstCore;
  // The edges that any copy has seen: the cell's first ones or, with weights, the draws so far.
  private NeighbourSums read = new NeighbourSums();
  private @Nullable Arrivals arrivals;
  private int copies;
  private boolean whole;

  /** What all neighbourhoods of a run are read from. */
  record Source(Sketch second, Labels labels, int width, long salt) {}

  Neighbourhood(Source source, int cell, long vertex, double againstCore) {
    this.source = source;
    this.cell = cell;
    this.vertex = vertex;
    this.againstCore = againstCore;
    label = source.labels().of(vertex);
  }

  /** Returns the copy for a probe that leaves (1) or enters (-1) this vertex. */
  Copy nextCopy(int direction, long farVertex) {
    Label farEnd = source.labels().of(farVertex);
    boolean first = copies++ == 0;
    int size = source.second().size(cell);
    if (source.second().limit(cell) == Ranks.ALL && size <= copies * source.width()) {
      read = whole || arrivals == null || !source.second().weighted() ? read : new NeighbourSums();
      whole = true;
      readUpTo(size);
      int vertexClass =
          UpperBoundScores.classOfWhole(read.bias(), (int) Math.round(read.effectiveEdges()));
      return new Copy(describe(), null, first, vertexClass, read, direction, farEnd);
    }
    float[] beforeDraw = describe();
    int vertexClass = UpperBoundScores.classOfDrawn(first ? label.lean() : read.bias());
    NeighbourSums draw =
        source.second().weighted()
            ? drawByWeight()
            : first ? readUpTo(source.width()) : drawAgain();
    return new Copy(describe(), beforeDraw, first, vertexClass, draw, direction, farEnd);
  }

  private float[] describe() {
    return Feature.describe(label, read, whole, againstCore);
  }

  private NeighbourSums readUpTo(int edges) {
    int[] positions = new int[edges - read.edges];
    for (int at = 0; at < positions.length; at++) {
      positions[at] = read.edges + at;
    }
    return add(positions, read);
  }

  /**
   * Draws until it has a width of distinct edges. They are a uniform subset, whatever came before.
   */
  private NeighbourSums drawAgain() {
    if (arrivals == null) {
      arrivals = new Arrivals(source.second(), cell, read.edges, Ranks.of(source.salt(), vertex));
    }
    int[] drawn = new int[source.width()];
    IntSet distinct = new IntOpenHashSet(drawn.length);
    for (int count = 0; count < drawn.length; ) {
      int position = arrivals.next();
      if (distinct.add(position)) {
        drawn[count++] = position;
      }
    }
    readUpTo(arrivals.seen());
    return add(drawn, new NeighbourSums());
  }

  /**
   * Draws by weight until a width of edges are distinct, and keeps the draws before that, repeats
   * included. The rule is symmetric in the kept draws, so their mean is unbiased.
   */
  private NeighbourSums drawByWeight() {
    int[] drawn = new int[MOST_DRAWS_PER_WIDTH * source.width()];
    int count = 0;
    if (arrivals == null) {
      arrivals = new Arrivals(source.second(), cell, 1, Ranks.of(source.salt(), vertex));
    } else {
      drawn[0] = arrivals.next();
    }
    IntSet distinct = new IntOpenHashSet(source.width());
    distinct.add(drawn[0]);
    while (++count < drawn.length && source.width() > 1) {
      drawn[count] = arrivals.next();
      if (distinct.add(drawn[count]) && distinct.size() == source.width()) {
        break;
      }
    }
    int[] taken = Arrays.copyOf(drawn, count);
    add(taken, read);
    return add(taken, new NeighbourSums());
  }

  private NeighbourSums add(int[] positions, NeighbourSums tally) {
    Sketch second = source.second();
    long[] farEnds = new long[positions.length];
    for (int at = 0; at < positions.length; at++) {
      farEnds[at] =
          second.source(cell, positions[at]) ^ second.target(cell, positions[at]) ^ vertex;
    }
    Label[] labels = source.labels().of(farEnds);
    for (int at = 0; at < positions.length; at++) {
      tally.add(
          second.source(cell, positions[at]) == vertex ? 1 : -1,
          labels[at],
          whole ? second.weight(cell, positions[at]) : 1);
    }
    return tally;
  }
}
