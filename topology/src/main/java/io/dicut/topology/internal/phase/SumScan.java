package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.sketch.internal.sweep.CensusIndex;
import io.dicut.sketch.internal.sweep.PassSums;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Adds up a partition's live edges. A checkpoint holds the sums with their offset, so each is added
 * once.
 */
final class SumScan extends SweepScan {
  private static final int BATCH = 256;

  private final long[] ends = new long[2 * BATCH];
  private final double[] weights = new double[BATCH];
  private final CensusIndex index;
  private final PassSums sums;
  private int waiting;

  SumScan(
      PassSpec spec,
      PassWork.Sum work,
      OffsetRange range,
      boolean screened,
      @Nullable PartitionSketch saved) {
    super(spec, range, screened, saved);
    index = work.index();
    sums = work.plan().newSums();
    if (saved != null) {
      sums.merge(NumberInput.of(saved.getSketch()));
    }
  }

  @Override
  void take(long position) {
    NamedEdge edge = reader.edge();
    if (reader.puts() && !edge.isLoop() && edge.weight() > 0 && !index.isDead(position)) {
      ends[2 * waiting] = edge.source();
      ends[2 * waiting + 1] = edge.target();
      weights[waiting++] = edge.weight();
      if (waiting == BATCH) {
        flush();
      }
    }
  }

  private PassSums flush() {
    index.number(ends, 2 * waiting);
    for (int at = 0; at < waiting; at++) {
      sums.add((int) ends[2 * at], (int) ends[2 * at + 1], weights[at]);
    }
    waiting = 0;
    return sums;
  }

  /** The census has marked what a bad record replaces as dead. */
  @Override
  void remove(long id) {}

  @Override
  Optional<PartitionSketch> snapshot() {
    return Optional.of(counted(NumberOutput.bytesOf(flush()::write)));
  }

  @Override
  boolean report(Consumer<SketchPage> parts, Consumer<List<SketchPage>> store) {
    NumberOutput report = openReport(parts);
    flush().write(report);
    report.close();
    return true;
  }
}
