package io.dicut.sketch.internal.live;

import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Weights;

/**
 * Turns the puts, deletes and ageing of one graph's rows into changes of its arcs, within its
 * limits.
 */
record RowEditor(
    LiveGraph graph,
    LiveRowTable rows,
    LiveVertices vertices,
    PendingChanges pending,
    SolverRounds solver,
    HeapBudget.Account account,
    long maxEdges) {
  boolean put(long id, NamedEdge edge, Age age) {
    double weight = Weights.checked(edge.weight());
    if (weight == 0 || edge.isLoop()) {
      return remove(id);
    }
    vertices.prefetch(edge.source(), edge.target(), rows.table.peek(id));
    boolean replaces = rows.table.seek(id);
    int source = vertices.find(edge.source());
    int target = vertices.find(edge.target());
    long oldEnds = replaces ? rows.ends() : 0;
    Age oldAge = replaces ? rows.age() : age;
    double oldWeight = replaces ? rows.weight() : 0;
    boolean sameEnds = replaces && oldEnds == LiveRowTable.ends(source, target);
    if (sameEnds && oldWeight == weight && oldAge == age) {
      return false;
    }
    if (!sameEnds) {
      checkRoom(!replaces, source < 0 || target < 0);
    }
    source = source < 0 ? edge.numberSource(vertices) : source;
    target = target < 0 ? edge.numberTarget(vertices) : target;
    long ends = LiveRowTable.ends(source, target);
    rows.set(replaces, ends, weight, age);
    solver.noticeChange(sameEnds ? Math.nextUp(weight - oldWeight) : weight);
    // The new row goes in first, so that a vertex that both rows have keeps its side.
    change(ends, weight, age);
    if (replaces) {
      solver.noticeChange(sameEnds ? 0 : -oldWeight);
      change(oldEnds, -oldWeight, oldAge);
    }
    if (pending.isFull()) {
      graph.applyChanges();
    }
    return true;
  }

  boolean remove(long id) {
    if (!rows.table.seek(id)) {
      return false;
    }
    solver.noticeChange(-rows.weight());
    change(rows.ends(), -rows.weight(), rows.age());
    rows.table.delete();
    if (pending.isFull() || graph.edges() == 0) {
      graph.applyChanges();
    }
    return true;
  }

  void age(long id) {
    if (rows.table.seek(id) && rows.age() == Age.RECENT) {
      pending.add((int) (rows.ends() >>> 32), (int) rows.ends(), rows.weight(), Age.AGEING);
      rows.set(true, rows.ends(), rows.weight(), Age.OLDER);
      if (pending.isFull()) {
        graph.applyChanges();
      }
    }
  }

  void checkRoom(boolean isNewEdge, boolean hasNewVertex) {
    if (isNewEdge && graph.edges() >= maxEdges) {
      throw GraphFullException.ofEdges(maxEdges);
    }
    if (!account.hasRoomFor(vertices.bytesToGrow(hasNewVertex))) {
      throw GraphFullException.ofHeap(graph.edges(), graph.vertices(), account.limit());
    }
  }

  private void change(long ends, double weight, Age age) {
    graph.expectChange();
    pending.add((int) (ends >>> 32), (int) ends, weight, age);
  }
}
