package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.Sketch;
import java.util.Arrays;

/**
 * The loop that both streaming algorithms run on a stored edge: d times, draw a copy of each end.
 */
final class EdgeCopier {
  private final Parents parents;
  private final Constants constants;
  private final PaperRandomness draws;
  private final int budget;
  private final SampledGraph graph;

  EdgeCopier(Parents parents, Constants constants, long seed, int budget) {
    this.parents = parents;
    this.constants = constants;
    this.budget = budget;
    draws = new PaperRandomness(seed);
    int[] colors = new int[parents.copies()];
    for (int parent = 0; parent < parents.size(); parent++) {
      int first = parents.firstCopy(parent);
      Arrays.fill(colors, first, first + parents.count(parent), color(parents.vertex(parent)));
    }
    graph = new SampledGraph(colors);
  }

  void addCopies(Sketch sketch, int cell, int position) {
    long source = sketch.source(cell, position);
    long target = sketch.target(cell, position);
    int sourceParent = parents.find(source);
    int targetParent = parents.find(target);
    long sourceEnd = draws.end(sketch.id(cell, position), source);
    long targetEnd = draws.end(sketch.id(cell, position), target);
    int sourceColor = color(source);
    int targetColor = color(target);
    graph.beginOriginal();
    for (int round = 0; round < constants.copies(); round++) {
      int sourceCopy = parents.draw(sourceParent, sourceEnd, round);
      int targetCopy = parents.draw(targetParent, targetEnd, round);
      if (sourceCopy != Parents.NONE && targetCopy != Parents.NONE) {
        graph.addEdge(sourceCopy, targetCopy);
      } else if (sourceCopy != Parents.NONE) {
        graph.addLeavingEdge(sourceCopy, true, targetColor);
      } else if (targetCopy != Parents.NONE) {
        graph.addLeavingEdge(targetCopy, false, sourceColor);
      }
    }
    Termination.checkEdgeCopies(graph.edges(), budget);
  }

  SampledGraph graph() {
    return graph;
  }

  private int color(long vertex) {
    return draws.color(vertex, constants.colors());
  }
}
