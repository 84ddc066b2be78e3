package io.dicut.sketch.internal.generate;

/** The edges of a family, on vertices numbered from 0, before their names are shuffled. */
@FunctionalInterface
interface Shape {
  void draw(long vertices, long edges, long salt, Family.Sink sink);

  default long mostEdges(long vertices) {
    return vertices * (vertices - 1) / 2;
  }
}
