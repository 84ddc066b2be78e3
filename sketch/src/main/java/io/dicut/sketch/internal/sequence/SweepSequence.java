package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Interval;
import io.dicut.sketch.internal.run.PassProgress;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.CensusIndex;
import io.dicut.sketch.internal.sweep.LocalSweep;
import io.dicut.sketch.internal.sweep.PassSums;
import io.dicut.sketch.internal.sweep.Sweep;
import io.dicut.sketch.internal.sweep.SweepPlan;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The passes of a sweep: a census of the vertices, and then passes that add up the live edges. */
final class SweepSequence implements Sequence {
  private final Options options;

  // The coordinator's state. Each is made when it is first needed.
  private @Nullable Census census;
  private @Nullable Sweep sweep;
  private @Nullable PassSums sums;
  private long indexAt = -1;

  SweepSequence(Options options) {
    Sweep.check(options);
    this.options = options;
  }

  @Override
  public EstimateBuilder run(LocalInput input, PassProgress progress) {
    boolean pairs = !input.isChangelog() && !input.hasMultiEdges();
    try (LocalSweep local =
        new LocalSweep(options, pairs ? Census.Input.PAIRS : Census.Input.CHANGES)) {
      input.read(() -> new CensusFeeder(local.census(), input), share -> progress.update(1, share));
      return local.finish(progress);
    }
  }

  @Override
  public PassWork work(ByteBuffer plan, Sequence.Fetcher fetcher, @Nullable PassWork earlier) {
    if (!plan.hasRemaining()) {
      return new CensusAccumulator.Work(options);
    }
    SweepPointer pointer = SweepPointer.decode(plan);
    CensusIndex index =
        earlier instanceof SumAccumulator.Work known && known.indexAt() == pointer.indexAt()
            ? known.index()
            : fetcher.fetch(pointer.indexAt(), CensusIndex::read);
    return new SumAccumulator.Work(
        pointer.indexAt(), index, fetcher.fetch(pointer.planAt(), SweepPlan::read));
  }

  @Override
  public void merge(int partition, NumberInput part) {
    if (sweep == null) {
      census().merge(partition, part);
    } else {
      sums = sums == null ? sweep.plan().newSums() : sums;
      sums.merge(part);
    }
  }

  @Override
  public Optional<EstimateBuilder> advance() {
    if (sweep == null) {
      census().deduplicate();
      sweep = new Sweep(options, census());
      return Optional.empty();
    }
    PassSums merged = Objects.requireNonNull(sums);
    sums = null;
    return sweep.advance(merged);
  }

  @Override
  public byte[] plan(Sequence.Publisher publisher) {
    SweepPlan plan = Objects.requireNonNull(sweep).plan();
    if (indexAt < 0) {
      indexAt = publisher.publish(out -> CensusIndex.write(census(), out));
    }
    return new SweepPointer(indexAt, publisher.publish(plan::write), plan.checksum()).encode();
  }

  @Override
  public boolean adopt(ByteBuffer plan) {
    if (sweep == null) {
      return !plan.hasRemaining();
    }
    SweepPointer pointer = SweepPointer.decode(plan);
    indexAt = pointer.indexAt();
    return pointer.checksum() == sweep.plan().checksum();
  }

  @Override
  public Optional<Interval> interval() {
    return Optional.ofNullable(sweep).flatMap(Sweep::interval);
  }

  @Override
  public void close() {
    if (census != null) {
      census.close();
    }
  }

  private Census census() {
    if (census == null) {
      census = new Census(options, Census.Input.PARTS, (ends, weight) -> {});
    }
    return census;
  }
}
