package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.whole.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Algorithm 1, in memory: Trevisan's reduction to a graph of bounded degree, from approximate
 * degrees. The streaming algorithms build a sample of this graph, and are tested against it.
 */
public final class DegreeReduction {
  private DegreeReduction() {}

  /**
   * The bounded-degree graph.
   *
   * @param graph its edges, between copies of vertices; copies that have no edge are left out
   * @param parents for each vertex of {@code graph}, the fingerprint of the vertex that it copies
   */
  public record Reduced(Graph graph, IntToLongFunction parents) {}

  /**
   * Reduces a graph.
   *
   * @param ids the identity of each edge, which seeds its draws
   * @param approximateDegrees approx-deg, by vertex
   * @param copies d
   */
  public static Reduced reduce(
      Graph graph, IntToLongFunction ids, int[] approximateDegrees, int copies, long seed) {
    // Line 1: vertex v has deg(v) copies, numbered from firstCopies[v].
    int[] degrees = graph.degrees();
    int[] firstCopies = new int[graph.vertices() + 1];
    long[] parents = new long[2 * graph.edges()];
    for (int vertex = 0; vertex < graph.vertices(); vertex++) {
      firstCopies[vertex + 1] = firstCopies[vertex] + degrees[vertex];
      for (int copy = firstCopies[vertex]; copy < firstCopies[vertex + 1]; copy++) {
        parents[copy] = graph.fingerprint(vertex);
      }
    }

    // Lines 3 to 13: each edge joins d random pairs of copies, where both exist.
    PaperRandomness draws = new PaperRandomness(seed);
    IntArrayList sources = new IntArrayList();
    IntArrayList targets = new IntArrayList();
    for (int edge = 0; edge < graph.edges(); edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      long sourceEnd = draws.end(ids.applyAsLong(edge), graph.fingerprint(source));
      long targetEnd = draws.end(ids.applyAsLong(edge), graph.fingerprint(target));
      for (int round = 0; round < copies; round++) {
        int sourceCopy = (int) PaperRandomness.copy(sourceEnd, round, approximateDegrees[source]);
        int targetCopy = (int) PaperRandomness.copy(targetEnd, round, approximateDegrees[target]);
        if (sourceCopy < degrees[source] && targetCopy < degrees[target]) {
          sources.add(firstCopies[source] + sourceCopy);
          targets.add(firstCopies[target] + targetCopy);
        }
      }
    }

    // Lines 14 to 17: a copy with more than 11d edges loses them all.
    int[] copyDegrees = new int[parents.length];
    IntStream.concat(sources.intStream(), targets.intStream()).forEach(copy -> copyDegrees[copy]++);
    long most = (long) Constants.CUT_OFF * copies;
    int[] kept =
        IntStream.range(0, sources.size())
            .filter(edge -> copyDegrees[sources.getInt(edge)] <= most)
            .filter(edge -> copyDegrees[targets.getInt(edge)] <= most)
            .toArray();
    Graph reduced =
        Graph.of(kept.length, at -> sources.getInt(kept[at]), at -> targets.getInt(kept[at]));
    return new Reduced(reduced, copy -> parents[(int) reduced.fingerprint(copy)]);
  }
}
