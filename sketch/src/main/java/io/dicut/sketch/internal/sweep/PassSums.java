package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;

/**
 * What a pass gathers from the live edges of a partition, or of all. Each edge must be added once.
 * Its sums are whole numbers, so neither the order of the edges nor their split changes a bit.
 */
public abstract class PassSums implements Census.Live {
  private static final int VERSION = 1;
  private static final int BATCH = 512;

  final SweepPlan plan;
  final ExactSum totalWeight = new ExactSum();
  long edges;

  /** A sum over the edges that the degrees alone settle, so that the census knows it too. */
  long checksum;

  private final long[] waitingEnds = new long[BATCH];
  private final double[] waitingWeights = new double[BATCH];
  private int waiting;

  PassSums(SweepPlan plan) {
    this.plan = plan;
  }

  static long checksum(int vertex, long outDegree, long inDegree) {
    return Ranks.mix(vertex + 1L) * (outDegree - 3 * inDegree);
  }

  public final void add(int source, int target, double weight) {
    edge(Census.ends(source, target), weight);
  }

  /** Edges wait in a batch, in whose short loop the misses of the cache overlap. */
  @Override
  public final void edge(long ends, double weight) {
    waitingEnds[waiting] = ends;
    waitingWeights[waiting++] = weight;
    if (waiting == BATCH) {
      flush();
    }
  }

  final void flush() {
    for (int at = 0; at < waiting; at++) {
      checksum +=
          checksum(Census.source(waitingEnds[at]), 1, 0)
              + checksum(Census.target(waitingEnds[at]), 0, 1);
      if (plan.weighted()) {
        totalWeight.add(waitingWeights[at]);
      }
    }
    gather(waitingEnds, waitingWeights, waiting);
    edges += waiting;
    waiting = 0;
  }

  /** Returns the weight of the edges, or their number if they have none. */
  final double weight() {
    return plan.weighted() ? totalWeight.value() : (double) edges;
  }

  public final void write(NumberOutput out) {
    flush();
    out.count(VERSION);
    out.count(edges);
    out.fixed(checksum, Long.BYTES);
    totalWeight.write(out);
    writeOwn(out);
  }

  /** Adds what another gathered under the same plan. */
  public final void merge(NumberInput in) {
    in.requireVersion(VERSION);
    edges += in.count();
    checksum += in.fixed(Long.BYTES);
    totalWeight.merge(in);
    mergeOwn(in);
  }

  abstract void gather(long[] ends, double[] weights, int count);

  abstract void writeOwn(NumberOutput out);

  abstract void mergeOwn(NumberInput in);

  /** Writes only the vertices that have a sum, each as its distance from the one before. */
  static void writeSparse(long[] sums, int width, NumberOutput out) {
    int last = -1;
    for (int vertex = 0; vertex < sums.length / width; vertex++) {
      long any = 0;
      for (int column = 0; column < width; column++) {
        any |= sums[width * vertex + column];
      }
      if (any != 0) {
        out.count((long) vertex - last);
        last = vertex;
        for (int column = 0; column < width; column++) {
          out.signed(sums[width * vertex + column]);
        }
      }
    }
    out.count(0);
  }

  static void mergeSparse(long[] sums, int width, NumberInput in) {
    int vertex = -1;
    for (int gap = in.smallCount(); gap > 0; gap = in.smallCount()) {
      vertex += gap;
      for (int column = 0; column < width; column++) {
        sums[width * vertex + column] += in.signed();
      }
    }
  }
}
