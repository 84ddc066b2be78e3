package io.dicut.sketch.internal.probe;

import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.core.EdgeSample;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the leading sources and sinks in the guide, among those whose excess is beyond noise. */
final class Leaders {
  private static final int EACH_WAY = 10;
  private static final double DEVIATIONS = 3;

  private final List<Sampled> sources;
  private final List<Sampled> sinks;
  private final EdgeSample guide;

  private record Sampled(int vertex, double excess) {}

  Leaders(EdgeSample guide) {
    this.guide = guide;
    double[] excesses = new double[guide.vertices()];
    double[] variances = new double[guide.vertices()];
    for (int edge = 0; edge < guide.edges(); edge++) {
      double mass = guide.mass(edge);
      double variance = mass * mass * (1 - guide.chance(edge));
      excesses[guide.source(edge)] += mass;
      excesses[guide.target(edge)] -= mass;
      variances[guide.source(edge)] += variance;
      variances[guide.target(edge)] += variance;
    }
    List<Sampled> clear = new ArrayList<>();
    for (int vertex = 0; vertex < guide.vertices(); vertex++) {
      if (excesses[vertex] * excesses[vertex] > DEVIATIONS * DEVIATIONS * variances[vertex]) {
        clear.add(new Sampled(vertex, excesses[vertex]));
      }
    }
    sources = top(clear, 1);
    sinks = top(clear, -1);
  }

  long[] fingerprints() {
    return Stream.concat(sources.stream(), sinks.stream())
        .mapToLong(leader -> guide.fingerprint(leader.vertex()))
        .toArray();
  }

  /** Adds the leaders whose names the second pass kept. */
  void report(EstimateBuilder findings, Sketch second) {
    findings.withLeaders(named(sources, second), named(sinks, second));
  }

  private static List<Sampled> top(List<Sampled> clear, int sign) {
    return clear.stream()
        .filter(vertex -> sign * vertex.excess() > 0)
        .sorted(Comparator.comparingDouble(vertex -> -sign * vertex.excess()))
        .limit(EACH_WAY)
        .toList();
  }

  private List<Leader> named(List<Sampled> vertices, Sketch second) {
    List<Leader> leaders = new ArrayList<>();
    for (Sampled vertex : vertices) {
      String name = second.name(guide.fingerprint(vertex.vertex()));
      if (name != null) {
        leaders.add(describe(name, vertex.vertex()));
      }
    }
    return leaders;
  }

  private Leader describe(String name, int vertex) {
    if (!guide.weighted()) {
      return new Leader(
          name,
          Math.round((guide.degree(vertex) + guide.excess(vertex)) / (2 * guide.rate())),
          Math.round((guide.degree(vertex) - guide.excess(vertex)) / (2 * guide.rate())));
    }
    int[] out =
        IntStream.range(0, guide.edges()).filter(edge -> guide.source(edge) == vertex).toArray();
    int[] in =
        IntStream.range(0, guide.edges()).filter(edge -> guide.target(edge) == vertex).toArray();
    return new Leader(
        name,
        Math.round(sum(out, edge -> 1 / guide.chance(edge))),
        Math.round(sum(in, edge -> 1 / guide.chance(edge))),
        sum(out, guide::mass),
        sum(in, guide::mass));
  }

  private static double sum(int[] edges, IntToDoubleFunction term) {
    return Arrays.stream(edges).mapToDouble(term).sum();
  }
}
