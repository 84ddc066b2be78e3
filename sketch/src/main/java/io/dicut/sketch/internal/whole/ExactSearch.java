package io.dicut.sketch.internal.whole;

import java.util.Optional;

/**
 * Branch and bound for a small model, as a Russian-doll search: the couplings among the last
 * vertices are solved first, for ever more of them, and each optimum prunes the searches after it.
 */
final class ExactSearch {
  static final int MOST_VERTICES = 32;

  private final SpinModel model;
  private final int[] pulls;
  private final long[] tailOptima;
  private final byte[] spins;
  private final byte[] bestSpins;
  private long best;
  private long workLeft;

  private ExactSearch(SpinModel model, long work) {
    this.model = model;
    workLeft = work;
    pulls = new int[model.size()];
    tailOptima = new long[model.size() + 1];
    spins = new byte[model.size()];
    bestSpins = new byte[model.size()];
  }

  /** Returns optimal spins, or nothing if proving them takes more than {@code work} steps. */
  static Optional<byte[]> solve(SpinModel model, long work) {
    return new ExactSearch(model, work).run();
  }

  private Optional<byte[]> run() {
    for (int first = model.size() - 1; first > 0; first--) {
      best = Long.MIN_VALUE;
      // Without fields, turning every spin over changes nothing.
      choose(first, 1, 0);
      tailOptima[first] = best;
    }
    System.arraycopy(model.fields, 0, pulls, 0, pulls.length);
    best = Long.MIN_VALUE;
    search(0, 0);
    return workLeft < 0 ? Optional.empty() : Optional.of(bestSpins);
  }

  private void search(int vertex, long score) {
    workLeft -= 1 + model.size() - vertex;
    if (workLeft < 0) {
      return;
    }
    if (vertex == model.size()) {
      if (score > best) {
        best = score;
        System.arraycopy(spins, 0, bestSpins, 0, spins.length);
      }
      return;
    }
    long bound = score + tailOptima[vertex];
    for (int later = vertex; later < model.size(); later++) {
      bound += Math.abs(pulls[later]);
    }
    if (bound > best) {
      int favored = pulls[vertex] > 0 ? 1 : -1;
      choose(vertex, favored, score);
      choose(vertex, -favored, score);
    }
  }

  private void choose(int vertex, int spin, long score) {
    spins[vertex] = (byte) spin;
    pullLater(vertex, spin);
    search(vertex + 1, score + (long) spin * pulls[vertex]);
    pullLater(vertex, -spin);
  }

  private void pullLater(int vertex, int spin) {
    for (int slot = model.starts[vertex + 1] - 1;
        slot >= model.starts[vertex] && model.neighbors[slot] > vertex;
        slot--) {
      pulls[model.neighbors[slot]] += spin * model.couplings[slot];
    }
  }
}
