package io.dicut.sketch.internal.whole;

import java.util.Arrays;

/**
 * The linear programme max Σ min(x(u), 1 - x(v)), known as the roof dual, as a maximum flow.
 *
 * <p>The network has a node for each spin of each vertex. A field supplies the spin that it favours
 * and drains the other; a coupling joins the two pairs of spins that it favours. Any choice of
 * spins cuts this network by just what it loses against satisfying every term, so every flow,
 * maximum or not, bounds the score.
 */
final class FlowBound {
  private static final int UNREACHED = -1;

  final int[] mirrors;

  private final SpinModel model;
  // Node 2v is spin +1 of vertex v, and node 2v + 1 its spin -1. Arcs double the slots likewise.
  private final int[] supplies;
  private final int[] residuals;
  private final int[] levels;
  private final int[] cursors;
  private final int[] nodes;
  private long bound;
  private long workLeft;
  private boolean maximum;

  /** Pushes flow until it is maximum, or about {@code work} arcs have been looked at. */
  FlowBound(SpinModel model, long work) {
    this.model = model;
    workLeft = work;
    mirrors = model.mirrors();
    supplies = new int[2 * model.size()];
    residuals = new int[2 * model.slots()];
    levels = new int[supplies.length];
    cursors = new int[supplies.length];
    nodes = new int[supplies.length];
    for (int slot = 0; slot < model.slots(); slot++) {
      residuals[2 * slot] = Math.abs(model.couplings[slot]);
      residuals[2 * slot + 1] = residuals[2 * slot];
      bound += slot < mirrors[slot] ? residuals[2 * slot] : 0;
    }
    for (int vertex = 0; vertex < model.size(); vertex++) {
      supplies[2 * vertex] = model.fields[vertex];
      supplies[2 * vertex + 1] = -model.fields[vertex];
      bound += Math.abs(model.fields[vertex]);
    }
    while (workLeft > 0 && !maximum) {
      maximum = !level();
      for (int node = 0; node < supplies.length && !maximum; node++) {
        drain(node);
      }
    }
  }

  /** Returns a score that no spins exceed. */
  long bound() {
    return bound;
  }

  /** Returns, for each slot, what violating its coupling loses beyond the flow that it carries. */
  int[] spareCapacities() {
    int[] spare = new int[model.slots()];
    for (int arc = 0; arc < residuals.length; arc++) {
      int capacity = Math.abs(model.couplings[arc / 2]);
      spare[arc / 2] += capacity - Math.abs(residuals[arc] - capacity);
    }
    return spare;
  }

  /**
   * Returns spins that some optimum shares, and 0 for the other vertices: those that unused supply
   * still reaches (the persistency of Hammer, Hansen and Simeone).
   */
  byte[] persistentSpins() {
    byte[] spins = new byte[model.size()];
    for (int node = 0; node < levels.length && maximum; node++) {
      if (levels[node] != UNREACHED) {
        spins[node / 2] = (byte) (node % 2 == 0 ? 1 : -1);
      }
    }
    return spins;
  }

  /**
   * Finds each node's distance from the supplies, and tells whether a drain is in reach. Unlike
   * Dinic's algorithm it goes on past the nearest drain, which saves most iterations on long
   * graphs.
   */
  private boolean level() {
    Arrays.fill(levels, UNREACHED);
    int count = 0;
    for (int node = 0; node < supplies.length; node++) {
      if (supplies[node] > 0) {
        levels[node] = 0;
        nodes[count++] = node;
      }
    }
    workLeft -= supplies.length / 8;
    boolean reachesDrain = false;
    for (int at = 0; at < count; at++) {
      int node = nodes[at];
      reachesDrain |= supplies[node] < 0;
      cursors[node] = 2 * model.starts[node / 2] + node % 2;
      int end = 2 * model.starts[node / 2 + 1];
      workLeft -= end - cursors[node];
      for (int arc = cursors[node]; arc < end; arc += 2) {
        if (residuals[arc] > 0 && levels[head(arc)] == UNREACHED) {
          levels[head(arc)] = levels[node] + 1;
          nodes[count++] = head(arc);
        }
      }
    }
    return reachesDrain;
  }

  /** Sends the supply of {@code origin} along rising levels, with {@link #nodes} as the path. */
  private void drain(int origin) {
    int depth = 0;
    nodes[0] = origin;
    while (depth >= 0 && supplies[origin] > 0 && workLeft > 0) {
      int node = nodes[depth];
      if (supplies[node] < 0) {
        augment(depth);
        depth = 0;
      } else if (advanceCursor(node)) {
        nodes[++depth] = head(cursors[node]);
      } else {
        levels[node] = UNREACHED;
        depth--;
      }
    }
  }

  private boolean advanceCursor(int node) {
    int end = 2 * model.starts[node / 2 + 1];
    int arc = cursors[node];
    while (arc < end && (residuals[arc] == 0 || levels[head(arc)] != levels[node] + 1)) {
      arc += 2;
    }
    cursors[node] = arc;
    return arc < end;
  }

  private void augment(int depth) {
    int amount = Math.min(supplies[nodes[0]], -supplies[nodes[depth]]);
    for (int at = 0; at < depth; at++) {
      amount = Math.min(amount, residuals[cursors[nodes[at]]]);
    }
    for (int at = 0; at < depth; at++) {
      int arc = cursors[nodes[at]];
      residuals[arc] -= amount;
      residuals[2 * mirrors[arc / 2] + nodes[at + 1] % 2] += amount;
    }
    supplies[nodes[0]] -= amount;
    supplies[nodes[depth]] += amount;
    bound -= amount;
    workLeft -= depth;
  }

  private int head(int arc) {
    int slot = arc >> 1;
    return 2 * model.neighbors[slot] + ((arc & 1) ^ (model.couplings[slot] < 0 ? 1 : 0));
  }
}
