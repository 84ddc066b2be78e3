package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.pass.Sketch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * Independent uniform edges, which are the arrivals that follow the guide. Their ends are numbered
 * as they first appear, after some given vertices.
 */
final class Probes {
  private final LongArrayList fingerprints = new LongArrayList();
  private final IntArrayList ends = new IntArrayList();
  private final int distinctWithGuide;

  /** Draws {@code wanted} probes, or as many as lie among the first {@code mostEdges} of cell 0. */
  Probes(Sketch first, int guideEdges, int mostEdges, int wanted, long[] given, long salt) {
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    for (long vertex : given) {
      number(vertex, numbers);
    }
    Arrivals arrivals = new Arrivals(first, 0, guideEdges, salt);
    while (size() < wanted && arrivals.seen() < mostEdges) {
      int position = arrivals.next();
      ends.add(number(first.source(0, position), numbers));
      ends.add(number(first.target(0, position), numbers));
    }
    distinctWithGuide = arrivals.seen();
  }

  private int number(long vertex, Long2IntOpenHashMap numbers) {
    int number = numbers.getOrDefault(vertex, fingerprints.size());
    if (number == fingerprints.size()) {
      numbers.put(vertex, number);
      fingerprints.add(vertex);
    }
    return number;
  }

  int size() {
    return ends.size() / 2;
  }

  int source(int probe) {
    return ends.getInt(2 * probe);
  }

  int target(int probe) {
    return ends.getInt(2 * probe + 1);
  }

  long[] fingerprints() {
    return fingerprints.toLongArray();
  }

  /** Returns how many of the first pass's edges the guide and the probes take up. */
  int distinctWithGuide() {
    return distinctWithGuide;
  }
}
