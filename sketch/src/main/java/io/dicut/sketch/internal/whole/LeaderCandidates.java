package io.dicut.sketch.internal.whole;

import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.TopLeaders;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The vertices whose edges run most one way in a uniform sample. A later pass keeps the names of
 * these few, so that the leading sources and sinks can be shown without storing every name.
 */
public final class LeaderCandidates {
  private static final int CANDIDATES_EACH_WAY = 128;
  private static final int LEADERS_EACH_WAY = 10;

  private final long[] vertices;
  private final LongSet lookup;

  private LeaderCandidates(long[] vertices) {
    this.vertices = vertices;
    Arrays.sort(vertices);
    lookup = new LongOpenHashSet(vertices);
  }

  /** Picks the candidates from a cell that holds a uniform sample of the edges. */
  public static LeaderCandidates of(Sketch sketch, int cell) {
    return extremes(Graph.of(sketch, cell), CANDIDATES_EACH_WAY);
  }

  /** Picks just the leaders, for a run that will learn no more of their degrees than the sample. */
  public static LeaderCandidates leadersOf(Graph sample) {
    return extremes(sample, LEADERS_EACH_WAY);
  }

  private static LeaderCandidates extremes(Graph sample, int eachWay) {
    int[] excess = new int[sample.vertices()];
    for (int edge = 0; edge < sample.edges(); edge++) {
      excess[sample.source(edge)]++;
      excess[sample.target(edge)]--;
    }
    int[] order = IntStream.range(0, excess.length).toArray();
    IntArrays.mergeSort(order, (first, second) -> Integer.compare(excess[first], excess[second]));
    return new LeaderCandidates(
        IntStream.range(0, order.length)
            .filter(at -> at < eachWay || at >= order.length - eachWay)
            .mapToLong(at -> sample.fingerprint(order[at]))
            .toArray());
  }

  /** Reads what {@link #encode} wrote. */
  public static LeaderCandidates decode(ByteBuffer in) {
    long[] vertices = new long[in.getInt()];
    Arrays.setAll(vertices, at -> in.getLong());
    return new LeaderCandidates(vertices);
  }

  public int encodedSize() {
    return Integer.BYTES + Long.BYTES * vertices.length;
  }

  public void encode(ByteBuffer out) {
    out.putInt(vertices.length);
    for (long vertex : vertices) {
      out.putLong(vertex);
    }
  }

  public int size() {
    return vertices.length;
  }

  /**
   * Gives each candidate a cell, from {@code firstCell} on. With a quota of 1 there, a pass is sure
   * to see every name, where otherwise that would depend on the order of the records.
   */
  public void place(int firstCell, long id, long source, long target, CellRanks places) {
    if (contains(source)) {
      places.add(firstCell + indexOf(source), Ranks.of(source, id));
    }
    if (contains(target)) {
      places.add(firstCell + indexOf(target), Ranks.of(target, id));
    }
  }

  public boolean contains(long vertex) {
    return lookup.contains(vertex);
  }

  /**
   * Adds the leaders to {@code findings}. Their degrees are scaled up from a uniform {@code cell}
   * of {@code counted}, and so exact if it is complete. A candidate unknown to {@code named} is
   * left out.
   */
  public void report(EstimateBuilder findings, Sketch counted, int cell, Sketch named) {
    int[] outDegrees = new int[vertices.length];
    int[] inDegrees = new int[vertices.length];
    for (int at = 0; at < counted.size(cell); at++) {
      count(counted.source(cell, at), outDegrees);
      count(counted.target(cell, at), inDegrees);
    }
    double rate = Ranks.fraction(counted.limit(cell));
    TopLeaders sources = TopLeaders.ofSources();
    TopLeaders sinks = TopLeaders.ofSinks();
    for (int at = 0; at < vertices.length; at++) {
      String name = named.name(vertices[at]);
      if (name != null) {
        Leader leader =
            new Leader(name, Math.round(outDegrees[at] / rate), Math.round(inDegrees[at] / rate));
        sources.offer(leader);
        sinks.offer(leader);
      }
    }
    findings.withLeaders(sources.list(), sinks.list());
  }

  private int indexOf(long vertex) {
    return Arrays.binarySearch(vertices, vertex);
  }

  private void count(long vertex, int[] degrees) {
    if (contains(vertex)) {
      degrees[indexOf(vertex)]++;
    }
  }
}
