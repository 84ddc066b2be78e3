package io.dicut.sketch.internal.live;

/**
 * A queue that holds each vertex at most once. A flag of the vertex marks it as queued. A vertex
 * stays queued when its last edge goes, so the taker must allow for one with no edges.
 */
final class WorkList {
  private static final int[] NONE = {};

  private final LiveVertices vertices;
  private final int flag;
  private int[] ring = NONE;
  private int head;
  private int size;

  WorkList(LiveVertices vertices, int flag) {
    this.vertices = vertices;
    this.flag = flag;
  }

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean contains(int vertex) {
    return vertices.has(vertex, flag);
  }

  int get(int index) {
    return ring[(head + index) & (ring.length - 1)];
  }

  /** Copies the first vertices into {@code firsts}, and returns how many there were. */
  int peek(int[] firsts) {
    int count = Math.min(size, firsts.length);
    for (int index = 0; index < count; index++) {
      firsts[index] = get(index);
    }
    return count;
  }

  void add(int vertex) {
    if (!contains(vertex)) {
      vertices.toggle(vertex, flag);
      if (size == ring.length) {
        grow();
      }
      ring[(head + size++) & (ring.length - 1)] = vertex;
    }
  }

  int take() {
    int vertex = ring[head];
    head = (head + 1) & (ring.length - 1);
    size--;
    vertices.toggle(vertex, flag);
    return vertex;
  }

  /** Finds its vertices again by their flag, after they were renumbered. */
  void rebuild() {
    ring = NONE;
    head = 0;
    size = 0;
    for (int vertex = 0; vertex < vertices.end(); vertex++) {
      if (contains(vertex)) {
        vertices.toggle(vertex, flag);
        add(vertex);
      }
    }
  }

  private void grow() {
    int[] larger = new int[Math.max(4, 2 * size)];
    for (int index = 0; index < size; index++) {
      larger[index] = get(index);
    }
    ring = larger;
    head = 0;
  }
}
