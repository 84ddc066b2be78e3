package io.dicut.sketch.internal.generate;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.SeededRandom;
import java.util.Arrays;

/**
 * Distinct random edges between equal classes of vertices. Each ordered pair of classes is a block
 * that gets its weight's share of the edges. Vertex v is in class v modulo the number of classes.
 */
final class BlockModel implements Shape {
  private final int classes;
  private final int[] weights;
  private final long totalWeight;

  /** Takes the weights row by row, with a row for each class of sources. */
  BlockModel(int classes, int... weights) {
    this.classes = classes;
    this.weights = weights.clone();
    totalWeight = Arrays.stream(weights).sum();
  }

  @Override
  public long mostEdges(long vertices) {
    long most = Long.MAX_VALUE;
    for (int block = 0; block < weights.length; block++) {
      if (weights[block] > 0) {
        long whole = Math.min(pairs(vertices, block) / weights[block], most / totalWeight);
        most = Math.min(most, whole * totalWeight);
      }
    }
    return most;
  }

  @Override
  public void draw(long vertices, long edges, long salt, Family.Sink sink) {
    long[] left = shares(edges);
    Permutation[] orders = new Permutation[weights.length];
    Arrays.setAll(orders, block -> new Permutation(pairs(vertices, block), Ranks.of(salt, block)));
    SeededRandom coins = new SeededRandom(salt);
    for (long remaining = edges; remaining > 0; remaining--) {
      int block = 0;
      for (long ticket = coins.below(remaining); ticket >= left[block]; block++) {
        ticket -= left[block];
      }
      long pair = orders[block].at(--left[block]);
      int from = block / classes;
      int to = block % classes;
      long source = pair % members(vertices, from);
      long target = pair / members(vertices, from);
      if (from == to && target >= source) {
        target++;
      }
      sink.edge(source * classes + from, target * classes + to);
    }
  }

  private long[] shares(long edges) {
    long[] shares = new long[weights.length];
    long rest = edges % totalWeight;
    for (int block = 0; block < weights.length; block++) {
      long extra = Math.min(rest, weights[block]);
      shares[block] = edges / totalWeight * weights[block] + extra;
      rest -= extra;
    }
    return shares;
  }

  private long pairs(long vertices, int block) {
    int from = block / classes;
    int to = block % classes;
    return members(vertices, from) * (members(vertices, to) - (from == to ? 1 : 0));
  }

  private long members(long vertices, int vertexClass) {
    return (vertices + classes - 1 - vertexClass) / classes;
  }
}
