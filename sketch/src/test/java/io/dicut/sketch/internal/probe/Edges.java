package io.dicut.sketch.internal.probe;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.sequence.SketchSequence;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.Solution;
import io.dicut.sketch.internal.whole.Solver;
import java.util.ArrayList;
import java.util.List;

/** A generated graph in memory. */
public record Edges(List<Edge> list) {
  record Edge(long id, long source, long target) {}

  static Edges of(Family family, int vertices, int edges) {
    List<Edge> list = new ArrayList<>();
    family.generate(
        vertices,
        edges,
        1,
        (from, to) -> {
          long source = Ranks.mix(from + 1);
          long target = Ranks.mix(to + 1);
          list.add(new Edge(Fingerprints.ofPair(source, target), source, target));
        });
    return new Edges(list.stream().distinct().toList());
  }

  static Options options(int budget, long seed) {
    return Options.builder().budget(budget).seed(seed).build();
  }

  Sketch scan(Selector selector) {
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    list.forEach(edge -> Offers.offer(pass, edge.id(), edge.source(), edge.target()));
    return pass.finish();
  }

  Estimate estimate(Options options) {
    return SketchSequence.trusting(options).run(this::scan);
  }

  Estimate estimate(int budget, long seed) {
    return estimate(options(budget, seed));
  }

  /** Brackets the optimum with the in-memory solver, which samples nothing. */
  Solution solve() {
    Graph graph = Graph.of(list.size(), at -> list.get(at).source(), at -> list.get(at).target());
    return Solver.solve(graph, 1, Solver.QUICK);
  }
}
