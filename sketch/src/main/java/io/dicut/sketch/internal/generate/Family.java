package io.dicut.sketch.internal.generate;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Ranks;
import java.util.Locale;

/**
 * Kinds of synthetic graph. None has loops. Only {@link #MUTUAL} and {@link #POWERLAW} repeat
 * edges, mostly between hubs, because ruling that out would take memory that grows with the graph.
 */
public enum Family {
  RANDOM("uniformly random edges", new BlockModel(1, 1)),
  PLANTED("70% of the edges cross a planted cut", new BlockModel(2, 1, 7, 1, 1)),
  HIDDEN(
      "bipartite with edges both ways: optimum near 1/2, no bias", new BlockModel(2, 0, 1, 1, 0)),
  MUTUAL("skewed degrees, and every edge has its reverse; some edges repeat", Shapes::mutual),
  POWERLAW("skewed degrees, with sending and receiving hubs; some edges repeat", Shapes::powerLaw),
  DAG("random edges that all follow one order", Shapes::acyclic),
  CYCLE(
      "one directed cycle: optimum 1/2 if even",
      2,
      (size, edges, salt, sink) -> Shapes.cycle(size, salt, sink)),
  STAR(
      "one hub that sends 3/4 of its edges: optimum 3/4",
      2,
      (size, edges, salt, sink) -> Shapes.star(size, sink)),
  HUBS(
      "four stars that lean different ways: optimum 7/10",
      Shapes.HUBS + 1,
      (size, edges, salt, sink) -> Shapes.hubs(size, sink)),
  TRIANGLES(
      "separate directed triangles: optimum 1/3",
      3,
      (size, edges, salt, sink) -> Shapes.triangles(size, sink)),
  BIPARTITE(
      "every edge from one half to the other: optimum 1",
      2,
      (size, edges, salt, sink) -> Shapes.completeBipartite(size, sink)),
  TILTED("bipartite, 60% one way: optimum near 3/5, faint biases", new BlockModel(2, 0, 3, 2, 0)),
  DECOY(
      "four classes whose biases point away from the best cut: optimum near 17/32",
      new BlockModel(4, 0, 15, 0, 0, 9, 0, 16, 0, 0, 0, 0, 15, 0, 0, 9, 0));

  /** The most vertices: their ordered pairs must be countable in 62 bits. */
  public static final long MAX_VERTICES = 2_000_000_000L;

  private final String description;
  private final int leastVertices;
  private final boolean usesEdgeCount;

  @SuppressWarnings("ImmutableEnumChecker") // Shapes hold no changing state.
  private final Shape shape;

  /** Receives the edges of a graph. */
  @FunctionalInterface
  public interface Sink {
    void edge(long source, long target);
  }

  Family(String description, Shape shape) {
    this(description, 2, true, shape);
  }

  Family(String description, int leastVertices, Shape shape) {
    this(description, leastVertices, false, shape);
  }

  Family(String description, int leastVertices, boolean usesEdgeCount, Shape shape) {
    this.description = description;
    this.leastVertices = leastVertices;
    this.usesEdgeCount = usesEdgeCount;
    this.shape = shape;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String description() {
    return description;
  }

  /** Tells whether the number of edges can be chosen. If not, the number of vertices fixes it. */
  public boolean usesEdgeCount() {
    return usesEdgeCount;
  }

  /** Refuses sizes that no graph of this family has. */
  public void check(long vertices, long edges) {
    if (vertices < leastVertices || vertices > MAX_VERTICES) {
      throw new InvalidInputException(
          "%s takes from %s to %s vertices, not %s"
              .formatted(label(), leastVertices, MAX_VERTICES, vertices));
    }
    long most = shape.mostEdges(vertices);
    if (usesEdgeCount && (edges < 0 || edges > most)) {
      throw new InvalidInputException(
          "%s on %s vertices takes from 0 to %s edges, not %s"
              .formatted(label(), vertices, most, edges));
    }
  }

  /**
   * Streams a graph. Its vertices are numbered from 0, shuffled so as to hide the structure. The
   * arguments alone decide the edges and their order. {@link #MUTUAL} rounds an odd count up.
   */
  public void generate(long vertices, long edges, long seed, Sink sink) {
    check(vertices, edges);
    Permutation names = new Permutation(vertices, Ranks.salt(seed, "generated names"));
    shape.draw(
        vertices,
        edges,
        Ranks.salt(seed, "generated edges"),
        (source, target) -> sink.edge(names.at(source), names.at(target)));
  }
}
