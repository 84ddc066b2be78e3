package io.dicut.sketch.internal.generate;

import io.dicut.sketch.internal.pass.SeededRandom;

/** The shapes that are no block models. */
final class Shapes {
  static final int HUBS = 4;

  private static final double LEANING = 0.7;

  private Shapes() {}

  static void mutual(long vertices, long edges, long salt, Family.Sink sink) {
    SeededRandom coins = new SeededRandom(salt);
    for (long left = edges; left > 0; ) {
      long first = skewed(vertices, coins);
      long second = skewed(vertices, coins);
      if (first != second) {
        sink.edge(first, second);
        sink.edge(second, first);
        left -= 2;
      }
    }
  }

  static void powerLaw(long vertices, long edges, long salt, Family.Sink sink) {
    SeededRandom coins = new SeededRandom(salt);
    for (long left = edges; left > 0; ) {
      long source = skewed(vertices, coins);
      long target = skewed(vertices, coins);
      // In each three vertices, the first is made to send more and the second to receive more.
      source -= source % 3 == 1 && coins.unit() < LEANING ? 1 : 0;
      target += target % 3 == 0 && coins.unit() < LEANING ? 1 : 0;
      if (source != target % vertices) {
        sink.edge(source, target % vertices);
        left--;
      }
    }
  }

  static void acyclic(long vertices, long edges, long salt, Family.Sink sink) {
    // Every unordered pair is one vertex and a step of at most half the way round a circle.
    Permutation order = new Permutation(vertices * (vertices - 1) / 2, salt);
    for (long edge = 0; edge < edges; edge++) {
      long pair = order.at(edge);
      long first = pair % vertices;
      long second = (first + 1 + pair / vertices) % vertices;
      sink.edge(Math.min(first, second), Math.max(first, second));
    }
  }

  static void cycle(long vertices, long salt, Family.Sink sink) {
    Permutation order = new Permutation(vertices, salt);
    for (long edge = 0; edge < vertices; edge++) {
      long source = order.at(edge);
      sink.edge(source, (source + 1) % vertices);
    }
  }

  static void star(long vertices, Family.Sink sink) {
    for (long leaf = 1; leaf < vertices; leaf++) {
      spoke(0, leaf, leaf % 4 != 0, sink);
    }
  }

  /** The hubs send one, two, three and four fifths of their edges. */
  static void hubs(long vertices, Family.Sink sink) {
    for (long leaf = HUBS; leaf < vertices; leaf++) {
      long hub = leaf % HUBS;
      spoke(hub, leaf, leaf / HUBS % (HUBS + 1) <= hub, sink);
    }
  }

  static void triangles(long vertices, Family.Sink sink) {
    for (long source = 0; source < vertices - vertices % 3; source++) {
      sink.edge(source, source - source % 3 + (source + 1) % 3);
    }
  }

  static void completeBipartite(long vertices, Family.Sink sink) {
    for (long source = 0; source < vertices / 2; source++) {
      for (long target = vertices / 2; target < vertices; target++) {
        sink.edge(source, target);
      }
    }
  }

  private static void spoke(long hub, long leaf, boolean outward, Family.Sink sink) {
    sink.edge(outward ? hub : leaf, outward ? leaf : hub);
  }

  private static long skewed(long vertices, SeededRandom coins) {
    double unit = coins.unit();
    return Math.min(vertices - 1, (long) (vertices * unit * unit * unit));
  }
}
