package io.dicut.sketch.internal.whole;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Long, narrow graphs are hard to anneal, and easy for a dynamic programme. */
class BandedGraphsTest {
  private static final int GRAPHS = Integer.getInteger("banded.graphs", 30);

  @Test
  void theSolverFindsEveryOptimum() {
    assertThat(
            IntStream.range(0, GRAPHS)
                .filter(
                    seed -> {
                      Random random = new Random(seed);
                      int vertices = 34 + random.nextInt(117);
                      int band = 2 + random.nextInt(7);
                      double density = 0.3 + 0.5 * random.nextDouble();
                      List<int[]> edges = new ArrayList<>();
                      for (int vertex = 0; vertex < vertices; vertex++) {
                        for (int other = Math.max(0, vertex - band);
                            other < Math.min(vertices, vertex + band + 1);
                            other++) {
                          if (other != vertex && random.nextDouble() < density) {
                            edges.add(new int[] {vertex, other});
                          }
                        }
                      }
                      Graph graph =
                          Graph.of(edges.size(), at -> edges.get(at)[0], at -> edges.get(at)[1]);
                      return Math.round(
                              Solver.solve(graph, 1, Solver.THOROUGH).value() * edges.size())
                          != optimum(edges, vertices, band);
                    }))
        .isEmpty();
  }

  /** A state holds the sides of the last vertices, the latest in its lowest bit. */
  private static int optimum(List<int[]> edges, int vertices, int band) {
    int[] best = new int[1 << band];
    for (int vertex = 0; vertex < vertices; vertex++) {
      int last = vertex;
      int[] next = new int[best.length];
      List<int[]> closing =
          edges.stream().filter(edge -> Math.max(edge[0], edge[1]) == last).toList();
      for (int sides = 0; sides < 2 * best.length; sides++) {
        int cut = best[sides >> 1];
        for (int[] edge : closing) {
          cut += (sides >> (last - edge[0])) & ~(sides >> (last - edge[1])) & 1;
        }
        next[sides % best.length] = Math.max(next[sides % best.length], cut);
      }
      best = next;
    }
    return Arrays.stream(best).max().orElseThrow();
  }
}
