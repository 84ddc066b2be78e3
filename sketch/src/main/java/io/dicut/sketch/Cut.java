package io.dicut.sketch;

/** A side for every vertex. An edge is cut when it runs from the source side to the other. */
public interface Cut {
  /** Returns the number of vertices. */
  int size();

  /** Returns the name of the vertex numbered {@code vertex}, counting from 0. */
  String name(int vertex);

  /** Tells whether the vertex numbered {@code vertex} is on the source side. */
  boolean isSource(int vertex);
}
