package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.DRAINED;
import static io.dicut.sketch.internal.live.LiveVertices.DRAINED_AS_SOURCE;
import static io.dicut.sketch.internal.live.LiveVertices.SOURCE;

import io.dicut.sketch.internal.live.SideSink.Side;

/**
 * Tracks the vertices that are new, have switched side or are gone since they were last drained.
 */
final class SideJournal {
  private final LiveVertices vertices;
  private final WorkList changed;
  private long switches;

  SideJournal(LiveVertices vertices) {
    this.vertices = vertices;
    changed = vertices.newList();
  }

  void notice(int vertex) {
    if (side(vertex) != drainedSide(vertex)) {
      changed.add(vertex);
    }
  }

  /** Tells whether a drain would give nothing. */
  boolean isDrained() {
    // A vertex may have changed back since it was queued.
    while (!changed.isEmpty() && side(changed.get(0)) == drainedSide(changed.get(0))) {
      changed.take();
    }
    return changed.isEmpty();
  }

  int drain(int most, SideSink sink) {
    int count = 0;
    for (; count < most && !isDrained(); count++) {
      int vertex = changed.get(0);
      Side side = side(vertex);
      // The sink comes first, so that a vertex stays queued if it throws.
      sink.accept(vertices.nameBytes(vertex), side);
      switches += side != Side.GONE && vertices.has(vertex, DRAINED) ? 1 : 0;
      setDrained(changed.take(), side);
      vertices.forgetIfUnused(vertex);
    }
    return count;
  }

  void setDrained(int vertex, Side side) {
    vertices.setFlag(vertex, DRAINED, side != Side.GONE);
    vertices.setFlag(vertex, DRAINED_AS_SOURCE, side == Side.SOURCE);
  }

  long takeSwitches() {
    long taken = switches;
    switches = 0;
    return taken;
  }

  Side side(int vertex) {
    if (vertex < 0 || vertices.degree(vertex) == 0) {
      return Side.GONE;
    }
    return vertices.has(vertex, SOURCE) ? Side.SOURCE : Side.SINK;
  }

  private Side drainedSide(int vertex) {
    if (!vertices.has(vertex, DRAINED)) {
      return Side.GONE;
    }
    return vertices.has(vertex, DRAINED_AS_SOURCE) ? Side.SOURCE : Side.SINK;
  }
}
