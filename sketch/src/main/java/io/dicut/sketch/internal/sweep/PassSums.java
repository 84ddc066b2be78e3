package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;

/**
 * What a pass of a sweep adds up over the live edges of one partition, or of all. Each edge must be
 * added exactly once. The sums are integers, so they do not depend on the order of the edges or on
 * how they are partitioned.
 */
public abstract class PassSums implements Census.Live {
  private static final int VERSION = 1;
  private static final int BATCH = 512;

  final SweepPlan plan;
  final ExactSum totalWeight = new ExactSum();
  long edges;

  /**
   * A hash of the edges that can also be computed from the degrees, to check a pass against the
   * census.
   */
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

  /** Queues an edge. Adding edges in batches lets their cache misses overlap. */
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
    addBatch(waitingEnds, waitingWeights, waiting);
    edges += waiting;
    waiting = 0;
  }

  /** Returns the weight of the edges, or their number if they have none. */
  final double weight() {
    return plan.weighted() ? totalWeight.value() : (double) edges;
  }

  public final void write(NumberOutput out) {
    flush();
    out.varLong(VERSION);
    out.varLong(edges);
    out.fixed(checksum, Long.BYTES);
    totalWeight.write(out);
    writeSums(out);
  }

  /** Adds sums that were written under the same plan. */
  public final void merge(NumberInput in) {
    in.requireVersion(VERSION);
    edges += in.varLong();
    checksum += in.fixed(Long.BYTES);
    totalWeight.merge(in);
    mergeSums(in);
  }

  abstract void addBatch(long[] ends, double[] weights, int count);

  abstract void writeSums(NumberOutput out);

  abstract void mergeSums(NumberInput in);

  /**
   * Writes the sums of the vertices that have any, each after its distance from the previous such
   * vertex.
   */
  static void writeSparse(long[] sums, int width, NumberOutput out) {
    int last = -1;
    for (int vertex = 0; vertex < sums.length / width; vertex++) {
      long any = 0;
      for (int column = 0; column < width; column++) {
        any |= sums[width * vertex + column];
      }
      if (any != 0) {
        out.varLong((long) vertex - last);
        last = vertex;
        for (int column = 0; column < width; column++) {
          out.zigzag(sums[width * vertex + column]);
        }
      }
    }
    out.varLong(0);
  }

  static void mergeSparse(long[] sums, int width, NumberInput in) {
    int vertex = -1;
    for (int gap = in.varInt(); gap > 0; gap = in.varInt()) {
      vertex += gap;
      for (int column = 0; column < width; column++) {
        sums[width * vertex + column] += in.zigzag();
      }
    }
  }
}
