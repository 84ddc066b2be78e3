package io.dicut.sketch.internal.probe;

import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.core.EdgeSample;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.Findings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The vertices whose edges in the guide run most one way, and by more than chance would make. */
final class Leaders {
  private static final int EACH_WAY = 10;
  private static final double DEVIATIONS = 3;

  private final List<Sampled> sources;
  private final List<Sampled> sinks;
  private final double rate;

  private record Sampled(long fingerprint, int degree, int excess) {}

  Leaders(EdgeSample guide) {
    rate = guide.rate();
    List<Sampled> clear = new ArrayList<>();
    for (int vertex = 0; vertex < guide.vertices(); vertex++) {
      double noise = guide.degree(vertex) * (1 - rate);
      int excess = guide.excess(vertex);
      if ((double) excess * excess > DEVIATIONS * DEVIATIONS * noise) {
        clear.add(new Sampled(guide.fingerprint(vertex), guide.degree(vertex), excess));
      }
    }
    sources = top(clear, 1);
    sinks = top(clear, -1);
  }

  long[] fingerprints() {
    return Stream.concat(sources.stream(), sinks.stream())
        .mapToLong(Sampled::fingerprint)
        .toArray();
  }

  /** Adds the leaders whose names the second pass kept. */
  void report(Findings findings, Sketch second) {
    findings.withLeaders(named(sources, second), named(sinks, second));
  }

  private static List<Sampled> top(List<Sampled> clear, int sign) {
    return clear.stream()
        .filter(vertex -> sign * vertex.excess() > 0)
        .sorted(Comparator.comparingInt(vertex -> -sign * vertex.excess()))
        .limit(EACH_WAY)
        .toList();
  }

  private List<Leader> named(List<Sampled> vertices, Sketch second) {
    List<Leader> leaders = new ArrayList<>();
    for (Sampled vertex : vertices) {
      String name = second.name(vertex.fingerprint());
      if (name != null) {
        long outward = Math.round((vertex.degree() + vertex.excess()) / (2 * rate));
        long inward = Math.round((vertex.degree() - vertex.excess()) / (2 * rate));
        leaders.add(new Leader(name, outward, inward));
      }
    }
    return leaders;
  }
}
