package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.CensusIndex;
import io.dicut.sketch.internal.sweep.PassSums;
import io.dicut.sketch.internal.sweep.SweepPlan;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds up a partition's live edges, in a sweep's passes after the census. */
final class SumAccumulator implements Accumulator {
  private static final int BATCH = 256;

  // Each accumulator holds sums for every vertex. This limits their total in one thread.
  private static final int MOST_VERTICES_IN_A_THREAD = 1 << 20;

  /** A pass after the census, whose index was fetched from the address {@code indexAt}. */
  record Work(long indexAt, CensusIndex index, SweepPlan plan) implements PassWork {
    @Override
    public Accumulator start(Partition partition, @Nullable ByteBuffer checkpoint) {
      PassSums sums = plan.newSums();
      if (checkpoint != null) {
        sums.merge(NumberInput.of(checkpoint));
      }
      return new SumAccumulator(partition.number(), index, sums);
    }

    @Override
    public int tasksAtOnce(long records) {
      return Math.max(1, MOST_VERTICES_IN_A_THREAD / Math.max(1, plan.vertices()));
    }
  }

  private final long[] ends = new long[2 * BATCH];
  private final double[] weights = new double[BATCH];
  private final int partition;
  private final CensusIndex index;
  private final PassSums sums;
  private int waiting;

  private SumAccumulator(int partition, CensusIndex index, PassSums sums) {
    this.partition = partition;
    this.index = index;
    this.sums = sums;
  }

  @Override
  public void upsert(long id, NamedEdge edge, long offset, boolean unique) {
    if (!edge.isLoop() && edge.weight() > 0 && !index.isDead(Census.position(partition, offset))) {
      ends[2 * waiting] = edge.source();
      ends[2 * waiting + 1] = edge.target();
      weights[waiting++] = edge.weight();
      if (waiting == BATCH) {
        flush();
      }
    }
  }

  /** Does nothing: the census marked the removed record as dead, so it was never added. */
  @Override
  public void remove(long id) {}

  @Override
  public Optional<byte[]> checkpoint() {
    flush();
    return Optional.of(NumberOutput.bytesOf(sums::write));
  }

  @Override
  public boolean finish(Output output) {
    flush();
    NumberOutput part = output.openStream();
    sums.write(part);
    part.close();
    return true;
  }

  private void flush() {
    index.number(ends, 2 * waiting);
    for (int at = 0; at < waiting; at++) {
      sums.add((int) ends[2 * at], (int) ends[2 * at + 1], weights[at]);
    }
    waiting = 0;
  }
}
