package io.dicut.sketch.internal.live;

import io.dicut.sketch.internal.pass.NamedEdge;
import java.util.function.ObjDoubleConsumer;

/**
 * The scores that vertices had at the baseline, for a caller that stores them. Only a vertex that
 * has changed since then has one. With them, a graph that is loaded again names the same drivers.
 * An instance holds until its graph next changes.
 */
public final class BaselineScores {

  private final LiveVertices vertices;
  private final Highlights highlights;

  BaselineScores(LiveVertices vertices, Highlights highlights) {
    this.vertices = vertices;
    this.highlights = highlights;
  }

  /** Returns how many vertices have a score. */
  public int size() {
    return highlights.touched.size();
  }

  /** Hands out the name and score of each vertex that is new since the last call. */
  public void drain(ObjDoubleConsumer<byte[]> sink) {
    while (!highlights.unsaved.isEmpty()) {
      int vertex = highlights.unsaved.take();
      if (vertices.isInUse(vertex)) {
        sink.accept(vertices.nameBytes(vertex), highlights.oldScore(vertex));
        highlights.release(vertex);
      }
    }
  }

  /** Has the next {@link #drain} hand out a vertex's score again, if it still has one. */
  public void repeat(long fingerprint) {
    int vertex = vertices.find(fingerprint);
    if (vertex >= 0 && highlights.touched.contains(vertex)) {
      highlights.unsaved.add(vertex);
    }
  }

  /** Takes back the score of an edge's source, before or after its edges are loaded. */
  public void restore(NamedEdge named, double score) {
    int known = vertices.find(named.source());
    int vertex = known < 0 ? named.numberSource(vertices) : known;
    highlights.touched.add(vertex);
    highlights.setOldScore(vertex, score);
  }

  /** Measures drivers from a stored baseline. Its edges, sides and scores must all be restored. */
  public void resume(double estimate) {
    highlights.measureFrom(estimate, 1 - estimate);
    for (int at = 0; at < size(); at++) {
      int vertex = highlights.touched.get(at);
      highlights.release(vertex);
      highlights.afterChange(vertex);
    }
  }
}
